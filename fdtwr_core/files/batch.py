"""Solve a table with one scenario a row."""

import math
import warnings
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from ..errors import InputError, first_few, import_extra, quoted
from ..inputs.key_table import BUILT_IN_KEYS, KeyTable
from ..inputs.parameters import NUMBERS, Number, leaf_keys
from ..inputs.scenario import ORDERED_KEYS, Scenario
from ..inputs.values import plain_key
from ..optimum.result import result_fields, result_rows
from ..optimum.solver import CHUNK, solve
from ..physics.channels import cautions, links_of
from ..physics.strategies import Chosen, strategies_of
from .cells import Cell, is_quantity, unit_text
from .grid import COMMAND_LINE_LIMITS, cells_under, note_on
from .header.columns import TEXT_HEADERS
from .header.keys import ScenarioHeaders, respelt
from .reading import Source, read_table
from .values.table import Table

if TYPE_CHECKING:
    from pandas import DataFrame

# The keys that bound each other, such as a least and a greatest, with their general keys.
_ORDERED = {key for pair in ORDERED_KEYS for key in pair}
_COUPLED = _ORDERED | {NUMBERS[key].general_key or key for key in _ORDERED}
_ROWS_SAMPLED = 100
_PROBLEMS_SHOWN = 10


@dataclass(frozen=True)
class Batch:
    """A table whose rows are checked, and ready to be solved."""

    columns: list[str]
    scenarios: list[tuple[int, list[Cell]]]  # the good rows: their number, and their cleaned cells
    problems: list[str]  # of the others
    notes: list[str]  # on what was assumed
    key_table: KeyTable  # with which the table was read

    @classmethod
    def check(
        cls, table: Table, strategies: Chosen = None, key_table: KeyTable = BUILT_IN_KEYS
    ) -> "Batch":
        """The table's good rows as scenarios, and what is wrong with the others."""
        places = {column.name: at for at, column in table.keys}
        coupled = {key: at for key, at in places.items() if key == "preset" or key in _COUPLED}
        scenarios, problems, unset = [], [], []
        for number, (line, cells) in enumerate(table.rows, 1):
            cleaned, faults = table.values(cells)
            if not faults and _COUPLED.intersection(coupled):
                faults = _crossed_limits(coupled, cleaned)
            problems += [f"row {number} ({table.place(line, at)}): {fault}" for at, fault in faults]
            if faults:
                continue
            scenarios.append((number, cleaned))
            if all(cleaned[at] == "" for at, _ in table.keys):
                unset.append(number)

        notes = table.notes + _assumed_units(table) + _unused_columns(table, key_table)
        for _, column in table.keys:
            if respelt(column.header) != column.header:
                notes.append(f"{quoted(column.header)} was read as {column.name}")
        notes += note_on("row", unset, "no key is set, so the default scenario was solved")
        names = [column.name for column in table.columns]
        batch = cls(names, scenarios, problems, notes, key_table)
        return replace(batch, notes=notes + batch._channel_notes(strategies))

    def rows(self, strategies: Chosen = None) -> Iterator[list[Any]]:
        """The header, then a row for each scenario and strategy, in the input's order."""
        own = ["strategy", *result_fields(strategies)]
        taken = ("row", *own)
        given = [f"input_{name}" if name.lower() in taken else name for name in self.columns]
        yield ["row", *given, *own]
        for start in range(0, len(self.scenarios), CHUNK):
            block = self.scenarios[start : start + CHUNK]
            solved: dict[int, Iterable[Any]] = {}
            for members, scenario in self._groups([cells for _, cells in block]):
                points = result_rows(solve(scenario, strategies=strategies))
                solved.update(zip(members, points, strict=True))
            for index, (number, cells) in enumerate(block):
                for outcome in solved[index]:
                    yield [number, *cells, *outcome]

    def _groups(self, rows: list[list[Cell]]) -> Iterator[tuple[list[int], Scenario]]:
        """The indices of rows that share a preset and all choices, and their scenario of arrays."""
        places = {key: at for at, key in enumerate(self.columns) if key in self.key_table.columns}
        numbers = [key for key in self.key_table.numbers if key in places]  # general keys first
        choices = {key: at for key, at in places.items() if key not in numbers}
        groups = defaultdict(list)
        for index, cells in enumerate(rows):
            groups[tuple(str(cells[at]) for at in choices.values())].append(index)
        for words, members in groups.items():
            chosen = {key: word for key, word in zip(choices, words, strict=True) if word}
            base = Scenario.from_keys(chosen, self.key_table)
            arrays = {"frame_ms": np.full(len(members), base["frame_ms"])}
            for key in numbers:
                given = np.array(_gaps_as_nan(rows[index][places[key]] for index in members))
                for leaf in leaf_keys(key):
                    arrays[leaf] = np.where(np.isnan(given), arrays.get(leaf, base[leaf]), given)
            yield members, base.replace(**arrays)

    def _channel_notes(self, strategies: Chosen) -> list[str]:
        """Notes on the rows that lie outside what their path-loss models hold for."""
        if not any(name == "preset" or name.startswith("path_loss_model") for name in self.columns):
            return []
        numbers = np.array([number for number, _ in self.scenarios])
        noted: dict[str, list[int]] = defaultdict(list)
        for members, scenario in self._groups([cells for _, cells in self.scenarios]):
            for note, applies in cautions(scenario.resolved(), links_of(strategies)):
                is_affected = np.broadcast_to(applies, len(members))
                noted[note] += numbers[members][is_affected].tolist()
        return [line for note, rows in noted.items() for line in note_on("row", sorted(rows), note)]


def solve_table(
    table: Source,
    *,
    strategies: Chosen = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> "DataFrame":
    """What `fdtwr batch` gives for a path or a DataFrame: a row for each scenario and strategy.

    It needs pandas. What `batch` notes is a warning here, and any bad row raises `InputError`.

    >>> results = solve_table({"Total rate (kbps)": [42_500, 20_000], "cancellation_db": [45, 55]})
    >>> results.query("strategy == 'fd-1ts'").ee_mbit_per_j.round(2).tolist()
    [49.31, 48.32]
    """
    pandas = import_extra("pandas", "pandas", "solve_table")
    strategies = strategies_of(strategies)
    own_keys = [number for strategy in strategies for number in strategy.own_keys]
    key_table = BUILT_IN_KEYS.extended(own_keys)
    read = read_table(table, COMMAND_LINE_LIMITS, key_table, encoding=encoding, sheet=sheet)
    batch = Batch.check(read, strategies, key_table)
    if batch.problems:
        raise InputError("\n".join(first_few(batch.problems, _PROBLEMS_SHOWN)))
    for note in batch.notes:
        warnings.warn(note, stacklevel=2)
    header, *rows = batch.rows(strategies)
    given = slice(1, 1 + len(batch.columns))
    for row in rows:  # so that a column of numbers with gaps stays one of numbers
        row[given] = _gaps_as_nan(row[given])
    return pandas.DataFrame(rows, columns=header)


def _gaps_as_nan(cells: Iterable[Cell]) -> list[Cell]:
    return [math.nan if cell == "" else cell for cell in cells]


def _crossed_limits(places: Mapping[str, int], values: Sequence[Any]) -> list[tuple[int, str]]:
    """The cell at fault and the cause, if keys that bound each other do not fit."""
    try:
        Scenario(**{key: values[at] for key, at in places.items() if values[at] != ""})
    except InputError as error:
        key_at_fault = next(key for key in error.keys if key in places)
        return [(places[key_at_fault], str(error))]
    return []


def _unused_columns(table: Table, key_table: KeyTable) -> list[str]:
    """A note on unused columns that may be meant as parameters.

    They resemble a key, or hold numbers, as one headed `SIC` would.
    """
    sample = table.rows[:_ROWS_SAMPLED]
    headers = ScenarioHeaders(key_table)
    used_keys = {column.name for _, column in table.keys}
    names = []
    for at, column in enumerate(table.columns):
        if column.parameter or column.header.lower() in TEXT_HEADERS:
            continue
        name, key = quoted(column.header), headers.key(column.header)
        if key in used_keys:
            names.append(f"{name} ({key} has another column)")
        elif key:
            names.append(f"{name} ({key} takes {key_table.columns[key].accepts})")
        elif guess := headers.near_key(column.header):
            names.append(f"{name} (did you mean {guess}?)")
        elif any(map(is_quantity, cells_under(sample, at))):
            names.append(name)
    if not names:
        return []
    return [f"not keys, so passed through without effect on the results: {', '.join(names)}"]


def _assumed_units(table: Table) -> list[str]:
    """A note on each column that has bare numbers, and no unit in its header."""
    notes = []
    for at, column in table.keys:
        unit = column.parameter.unit if isinstance(column.parameter, Number) else ""
        is_key = column.name in plain_key(respelt(column.header))  # which ends in its unit
        if not unit or column.unit or is_key:
            continue
        cell_units = (unit_text(cell) for cell in cells_under(table.rows, at) if cell != "")
        if not all(cell_units):
            name = quoted(column.header)
            notes.append(f"{name} names no unit, so its numbers were read in {unit}")
    return notes
