"""A table as every reader gives it: columns that are understood, above rows of data."""

import re
from dataclasses import dataclass, replace
from functools import cached_property

from ...errors import InputError
from ...inputs.parameters import Number
from ...inputs.values import MARK_MAY_GROUP, number_and_unit
from ..cells import Cell
from ..grid import Place, Row, cell_at, cells_under, note_on
from ..header.columns import Column, misfit

# As R, pandas, MATLAB and databases write it.
_MISSING = {"NA", "<NA>", "N/A", "n/a", "NaN", "nan", "NAN", "NULL"}
_DECIMAL_MARK = re.compile(r"([.,])\d[^.,]*+$")


def _sure_decimal_mark(cell: str) -> str | None:
    """A number's decimal mark, if it has one that cannot be a mark between thousands."""
    digits, _ = number_and_unit(cell)
    found = _DECIMAL_MARK.search(digits)
    if found and digits.count(found[1]) == 1 and not MARK_MAY_GROUP.fullmatch(digits):
        return found[1]
    return None


@dataclass(frozen=True)
class Table:
    columns: list[Column]
    rows: list[Row]
    place: Place
    notes: list[str]  # on what was assumed
    separator: str = ""  # of a text file
    all_data: bool = False  # the format has no room for comments and totals

    @cached_property
    def keys(self) -> list[tuple[int, Column]]:
        """The columns that stand for a parameter, with their index."""
        return [(at, column) for at, column in enumerate(self.columns) if column.parameter]

    @cached_property
    def decimal_mark(self) -> str | None:
        """The mark that the table's unmistakable numbers use; None if they use both.

        With no such number the separator decides: semicolons come with a decimal comma.
        """
        numeric = [at for at, column in self.keys if isinstance(column.parameter, Number)]
        cells = {cell for at in numeric for cell in cells_under(self.rows, at)}
        marks = {_sure_decimal_mark(cell) for cell in cells if isinstance(cell, str)} - {None}
        if not marks:
            return "," if self.separator == ";" and len(self.columns) > 1 else "."
        if len(marks) == 1:
            return marks.pop()
        # In a comma-separated file a point is the rule, whatever a few quoted cells hold.
        return "." if self.separator == "," else None

    def keeping(self, rows: list[Row], notes: list[str]) -> "Table":
        """The table with only these rows, and with these further notes."""
        return replace(self, rows=rows, notes=self.notes + notes)

    def without_missing_marks(self) -> "Table":
        """The table with an empty cell for each mark, such as NA, under a parameter."""
        places = {at for at, _ in self.keys}
        rows, marked = [], []
        for number, (line, cells) in enumerate(self.rows, 1):
            if not _MISSING.isdisjoint(cells):
                missing = {at for at in places if cell_at(cells, at) in _MISSING}
                cells = ["" if at in missing else cell for at, cell in enumerate(cells)]
                if missing:
                    marked.append(number)
            rows.append((line, cells))
        notes = note_on("row", marked, "a missing value, such as NA, was read as an empty cell")
        return self.keeping(rows, notes)

    def values(self, cells: list[Cell]) -> tuple[list[Cell], list[tuple[int, str]]]:
        """A row at full width with its values checked; and each cell at fault, with the cause."""
        if fault := misfit(self.columns, cells):
            return cells, [fault]
        values = cells + [""] * (len(self.columns) - len(cells))
        faults = []
        for at, column in self.keys:
            if values[at] != "":
                try:
                    values[at] = column.value(values[at], self.decimal_mark)
                except InputError as error:
                    faults.append((at, str(error)))
        return values, faults
