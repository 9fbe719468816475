"""What a header says of a column, and how the cells under it are read."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass

from ...errors import InputError, quoted
from ...inputs.parameters import Choice, Number, Parameter
from ...inputs.units import find_unit
from ...inputs.values import checked_choice, checked_number, conversion, parse_number, plain
from ..cells import SHEET_ERROR, Alone, Cell, Formatted, Percentage, is_marked, is_quantity

TEXT_HEADERS = ("name", "notes", "id")


@dataclass(frozen=True)
class Column:
    header: str  # as it is written
    parameter: Parameter | None = None  # None where the column only passes through
    unit: str = ""  # of its bare numbers, if the header gives one

    @property
    def name(self) -> str:
        return self.parameter.key if self.parameter else self.header

    def holds(self, cell: Cell) -> bool:
        """Whether the cell has the form of a value, be it in range or not."""
        if isinstance(self.parameter, Choice):
            return _option(self.parameter, cell) is not None
        return is_quantity(cell, self.parameter.unit if self.parameter else "")

    def suits(self, cells: Iterable[Cell], *, within_range: bool = False) -> bool:
        """Whether any of the cells is meant as a value: a number in a unit of the right kind."""
        read = checked_number if within_range else parse_number
        if not isinstance(self.parameter, Number):
            return self.parameter is not None and any(map(self.holds, cells))
        for text in filter(None, map(str, cells)):
            with suppress(InputError):
                conversion(self.parameter, self.unit)
                if not (text.startswith("=") or SHEET_ERROR.fullmatch(text)):
                    read(self.parameter, text, "," if "," in text else ".", self.unit)
                return True
        return False

    def value(self, cell: Cell, decimal_mark: str | None) -> Cell:
        """A cell's checked value, in the parameter's own unit. Its unit wins over its header's."""
        if self.parameter is None:
            return cell
        if not isinstance(self.parameter, Number):
            return checked_choice(self.parameter, _option(self.parameter, cell) or cell)
        if isinstance(cell, Percentage):
            return checked_number(self.parameter, float(cell))
        if isinstance(cell, str) and cell.startswith("="):
            cause = "is not a number, but a formula that was never calculated"
            advice = "recalculate the sheet in a spreadsheet program, and save it"
            raise InputError(f"{self.name}: {quoted(cell)} {cause}; {advice}", (self.name,))
        if isinstance(cell, Formatted) or (self.unit and not isinstance(cell, str)):
            cell, decimal_mark = str(cell), "."
        return checked_number(self.parameter, cell, decimal_mark, self.unit)


def _option(choice: Choice, cell: Cell) -> str | None:
    """The option that a cell names, by its id or its label."""
    text = plain(str(cell))
    if text in choice.options:
        return text
    return next((id for id, label in choice.options.items() if plain(label) == text), None)


def as_first_written(header: str) -> str:
    """A header as it was before R or MATLAB turned its punctuation into dots or underscores.

    >>> as_first_written("Total.rate..kbit.s."), as_first_written("TotalRate_kbps_")
    ('Total rate (kbit/s)', 'Total Rate (kbps)')
    >>> as_first_written("Efficiency...."), as_first_written("No.")
    ('Efficiency (%)', 'No.')
    """
    if not re.fullmatch(r"[\w.]+[._]", header):
        return header
    words = re.split(r"[._]+", header.strip("._"))
    if header.endswith(("...", "___")):
        ways = [(words, "%")]
    else:  # the unit is the last two words, or the last one
        ways = [(words[:-count], "/".join(words[-count:])) for count in (2, 1)]
    for name, unit in ways:
        if name and find_unit(unit):
            spaced = re.sub("(?<=[a-z])(?=[A-Z])", " ", " ".join(name))
            return f"{spaced} ({unit})"
    return header


def stray(cell: Cell) -> str:
    """The message for a cell beyond the last header."""
    question = "is there a stray separator, or a decimal comma without quotes?"
    return f"{quoted(cell)} has no header; {question}"


def unparted(line: Cell) -> str:
    """The message for a line with no separator."""
    return f"{quoted(line)} stands alone on its line, and is not parted into the table's columns"


def misfit(columns: Sequence[Column], cells: list[Cell]) -> tuple[int, str] | None:
    """The cell at fault and the cause, if a row does not fit under the header."""
    if len(cells) > len(columns):
        return len(cells) - 1, stray(cells[-1])
    if len(columns) > 1 and cells and isinstance(cells[0], Alone):
        return 0, unparted(cells[0])  # or else a footer would pass for the default scenario
    return None


def fits(columns: Sequence[Column], cells: list[Cell]) -> bool:
    """Whether a row could be data."""
    for column, cell in zip(columns, cells, strict=False):
        if not column.parameter:
            continue
        starts_as_number = not isinstance(cell, str) or cell[:1].isdigit()
        if starts_as_number and not is_marked(cells):
            return True  # the usual case, quickly; any faults are reported later
        if cell != "" and not column.holds(cell):
            return False
    return not misfit(columns, cells)


def two_units(in_header: str, below: str) -> str:
    """The message for a header that its row of units contradicts."""
    return f"the header says {quoted(in_header)}, but its unit is {quoted(below)}; keep one"
