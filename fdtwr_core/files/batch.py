"""Solve a table with one scenario a row."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..errors import InputError, quoted
from ..inputs.parameters import NODES, NUMBERS, leaf_keys
from ..inputs.scenario import Scenario
from ..inputs.values import MARK_MAY_GROUP, checked, without_unit
from ..optimum.result import FIELDS
from ..optimum.solver import CHUNK, solve
from .headers import COLUMNS
from .output import result_rows
from .rows import Cell
from .tables import Table

TEMPLATE = (
    ("name", "preset", "total_rate_mbps", "forward_share", "cancellation_db", "pa_model", "notes"),
    ("default", "paper", "", "", "", "", "an empty cell takes the preset's value"),
    ("poor canceller", "paper", 65, 0.5, 35, "etpa", ""),
    ("mostly downloads", "indoor-wifi", 40, 0.9, "", "", ""),
)
_OWN_COLUMNS = ("row", "strategy", *FIELDS)
_TEXT_COLUMNS = ("name", "notes", "id")
_NUMBER_LIKE = re.compile(r"[-−+]?[\d.,]+(e[-+]?\d+)? ?(%|dBm?)?")
_ROWS_SAMPLED = 100
_DECIMAL_MARK = re.compile(r"([.,])\d+[^.,]*$")


@dataclass(frozen=True)
class Batch:
    columns: list[str]
    scenarios: list[tuple[int, list[Cell]]]  # the good rows: their number, and their cleaned cells
    problems: list[str]  # of the others
    notes: list[str]  # on what was assumed

    @classmethod
    def check(cls, table: Table) -> "Batch":
        cleaner = _Cleaner(table)
        scenarios, problems = [], []
        for number, (line, cells) in enumerate(table.rows, 1):
            cleaned, faults = cleaner.clean(line, cells)
            problems += [f"row {number} (line {line}, column {column + 1}): {fault}" for column, fault in faults]
            if not faults:
                scenarios.append((number, cleaned))
        return cls(table.columns, scenarios, problems, table.notes + _unused_numbers(table))

    def rows(self) -> Iterator[list[Any]]:
        """The header, then a row for each scenario and strategy, in the input's order."""
        passed = [f"input_{name}" if name.lower() in _OWN_COLUMNS else name for name in self.columns]
        yield ["row", *passed, "strategy", *FIELDS]
        for start in range(0, len(self.scenarios), CHUNK):
            block = self.scenarios[start : start + CHUNK]
            for (number, cells), outcomes in zip(block, self._solve([cells for _, cells in block]), strict=True):
                for outcome in outcomes:
                    yield [number, *cells, *outcome]

    def _solve(self, rows: list[list[Cell]]) -> list[Any]:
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
            for index, outcome in zip(members, result_rows(solve(base.replace(**arrays))), strict=True):
                outcomes[index] = outcome
        return outcomes


class _Cleaner:
    """Checks rows, and brings keys' cells to one spelling."""

    def __init__(self, table: Table) -> None:
        self.columns = table.columns
        self.unseparated_lines = table.unseparated_lines
        self.keys = [(at, COLUMNS[name]) for at, name in enumerate(table.columns) if name in COLUMNS]
        self.decimal_mark = _decimal_mark(table)
        coupled = {f"{kind}_power{node}_mw" for kind in ("idle", "base") for node in ("", *(f"_{n}" for n in NODES))}
        self.coupled = {name: at for at, name in enumerate(table.columns) if name in coupled}
        self.preset_at = {"preset": table.columns.index("preset")} if "preset" in table.columns else {}

    def clean(self, line: int, cells: list[Cell]) -> tuple[list[Cell], list[tuple[int, str]]]:
        width = len(self.columns)
        if len(cells) > width:
            cause = "has no header; is there a stray separator, or a decimal comma without quotes?"
            return cells, [(len(cells) - 1, f"{quoted(cells[-1])} {cause}")]
        if width > 1 and line in self.unseparated_lines:  # a footer would pass for the default scenario
            return cells, [(0, f"{quoted(cells[0])} stands alone on its line, under {width} headers")]
        cleaned, faults = cells + [""] * (width - len(cells)), []
        for at, parameter in self.keys:
            if cleaned[at] != "":
                try:
                    cleaned[at] = checked(parameter, cleaned[at], self.decimal_mark)
                except InputError as error:
                    faults.append((at, str(error)))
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
        quoted(name)
        for at, name in enumerate(table.columns)
        if name not in COLUMNS
        and name.lower() not in _TEXT_COLUMNS
        and any(at < len(cells) and _NUMBER_LIKE.fullmatch(str(cells[at])) for cells in sample)
    ]
    return [f"not keys, so passed through without effect on the results: {', '.join(names)}"] * bool(names)


def _decimal_mark(table: Table) -> str | None:
    """The mark that the table's unmistakable numbers use; None if they use both.

    With no such number the separator decides: semicolons come from locales with a decimal comma.
    """
    marks = set()
    for at, name in enumerate(table.columns):
        cells = {row[at] for _, row in table.rows if at < len(row)} if name in NUMBERS else ()
        for text in (without_unit(NUMBERS[name], cell) for cell in cells if isinstance(cell, str)):
            found = _DECIMAL_MARK.search(text)
            if found and text.count(found[1]) == 1 and not MARK_MAY_GROUP.fullmatch(text):
                marks.add(found[1])
    if not marks:
        return "," if table.delimiter == ";" and len(table.columns) > 1 else "."
    # In a comma-separated file a point is the rule, whatever a few quoted cells hold.
    return marks.pop() if len(marks) == 1 else "." if table.delimiter == "," else None
