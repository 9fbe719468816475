"""Solve a table with one scenario a row."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..errors import InputError, quoted
from ..inputs.parameters import NUMBERS, Number, leaf_keys
from ..inputs.scenario import Scenario
from ..inputs.values import number_and_unit, plain_key
from ..optimum.result import result_fields
from ..optimum.solver import CHUNK, solve
from ..physics.strategies import DEFAULT_STRATEGIES
from .columns import TEXT_HEADERS, is_quantity
from .headers import COLUMNS, near_key
from .output import result_rows
from .rows import Cell, cell_at
from .table import Table, note_on

TEMPLATE = (
    ("name", "preset", "total_rate_mbps", "forward_share", "cancellation_db", "pa_model", "notes"),
    ("default", "paper", "", "", "", "", "an empty cell takes the preset's value"),
    ("poor canceller", "paper", 65, 0.5, 35, "etpa", ""),
    ("mostly downloads", "indoor-wifi", 40, 0.9, "", "", ""),
)
_COUPLED = {key for general in ("idle_power_mw", "base_power_mw") for key in (general, *leaf_keys(general))}
_ROWS_SAMPLED = 100


@dataclass(frozen=True)
class Batch:
    columns: list[str]
    scenarios: list[tuple[int, list[Cell]]]  # the good rows: their number, and their cleaned cells
    problems: list[str]  # of the others
    notes: list[str]  # on what was assumed

    @classmethod
    def check(cls, table: Table) -> "Batch":
        cleaner = _Cleaner(table)
        scenarios, problems, unset = [], [], []
        for number, (line, cells) in enumerate(table.rows, 1):
            cleaned, faults = cleaner.clean(cells)
            problems += [f"row {number} ({table.place(line, at)}): {fault}" for at, fault in faults]
            if not faults:
                scenarios.append((number, cleaned))
                unset += [number] * all(cleaned[at] == "" for at, _ in table.keys)
        notes = table.notes + _assumed_units(table) + _unused_numbers(table)
        notes += note_on("row", unset, "no key is set, so the default scenario was solved")
        return cls([column.name for column in table.columns], scenarios, problems, notes)

    def rows(self, strategies: Sequence[str] = DEFAULT_STRATEGIES) -> Iterator[list[Any]]:
        """The header, then a row for each scenario and strategy, in the input's order."""
        own = ["strategy", *result_fields(strategies)]
        yield ["row", *(f"input_{name}" if name.lower() in ("row", *own) else name for name in self.columns), *own]
        for start in range(0, len(self.scenarios), CHUNK):
            block = self.scenarios[start : start + CHUNK]
            solved = self._solve([cells for _, cells in block], strategies)
            for (number, cells), outcomes in zip(block, solved, strict=True):
                for outcome in outcomes:
                    yield [number, *cells, *outcome]

    def _solve(self, rows: list[list[Cell]], strategies: Sequence[str]) -> list[Any]:
        """Rows that share their preset and other choices are one array call."""
        choices = {key: at for at, key in enumerate(self.columns) if key in COLUMNS and key not in NUMBERS}
        groups = defaultdict(list)
        for index, cells in enumerate(rows):
            groups[tuple(str(cells[at]) for at in choices.values())].append(index)
        outcomes: list[Any] = [None] * len(rows)
        for words, members in groups.items():
            base = Scenario(**{key: word for key, word in zip(choices, words, strict=True) if word})
            arrays = {"frame_ms": np.full(len(members), base["frame_ms"])}
            for key in (key for key in NUMBERS if key in self.columns):  # general keys come first
                at = self.columns.index(key)
                given = np.array([math.nan if rows[index][at] == "" else rows[index][at] for index in members])
                for leaf in leaf_keys(key):
                    arrays[leaf] = np.where(np.isnan(given), arrays.get(leaf, base[leaf]), given)
            results = solve(base.replace(**arrays), strategies=strategies)
            for index, outcome in zip(members, result_rows(results), strict=True):
                outcomes[index] = outcome
        return outcomes


class _Cleaner:
    """Checks rows, and brings keys' cells to one spelling and unit."""

    def __init__(self, table: Table) -> None:
        self.table = table
        places = {column.name: at for at, column in table.keys}
        self.coupled = {key: at for key, at in places.items() if key in _COUPLED}
        self.preset_at = {"preset": places["preset"]} if "preset" in places else {}

    def clean(self, cells: list[Cell]) -> tuple[list[Cell], list[tuple[int, str]]]:
        cleaned, faults = self.table.values(cells)
        if self.coupled and not faults:
            try:  # idle and base power must also fit each other
                given: dict[str, Any] = {k: cleaned[at] for k, at in (self.preset_at | self.coupled).items()}
                Scenario(**{key: value for key, value in given.items() if value != ""})
            except InputError as error:
                faults.append((next(self.coupled[key] for key in error.keys if key in self.coupled), str(error)))
        return cleaned, faults


def _unused_numbers(table: Table) -> list[str]:
    """A column of numbers under a header such as `SIC` may well be meant as a parameter."""
    sample = [cells for _, cells in table.rows[:_ROWS_SAMPLED]]
    names = [
        quoted(column.header) + (f" (did you mean {guess}?)" if (guess := near_key(column.header)) else "")
        for at, column in enumerate(table.columns)
        if not column.parameter
        and column.header.lower() not in TEXT_HEADERS
        and any(is_quantity(cell_at(cells, at)) for cells in sample)
    ]
    return [f"not keys, so passed through without effect on the results: {', '.join(names)}"] * bool(names)


def _assumed_units(table: Table) -> list[str]:
    return [
        f"{quoted(column.header)} names no unit, so its numbers were read in {column.parameter.unit}"
        for at, column in table.keys
        if isinstance(column.parameter, Number) and column.parameter.unit
        if not column.unit and not plain_key(column.header).endswith(column.name)
        if any(cell != "" and not number_and_unit(str(cell))[1] for cell in table.cells(at))
    ]
