"""One cell of a table: its kinds, and what it looks like."""

import re
from collections.abc import Sequence
from typing import TypeGuard

from ..inputs.units import find_unit
from ..inputs.values import is_number, number_and_unit, ungarbled

LONGEST_HEADER = 60
NO_UNIT = ("", "-", "–", "—", "1", 1, "n/a", "none")  # as tables say it
AROUND_UNITS = " \xa0#()[]{}"
SHEET_ERROR = re.compile(r"#[A-ZÀ-Ý][\w/]*[!?]|#N/?[AV]|#{3,}")  # such as #DIV/0!

Cell = str | float


class Alone(str):
    """A line of text that is not parted into cells, such as a footer."""


class Percentage(float):
    """A number that its spreadsheet shows with %. It holds the share: 0.35 for 35%."""


class Formatted(float):
    """A number that its spreadsheet shows with a unit, or scaled. `str` gives what is shown."""

    shown: str

    def __str__(self) -> str:
        return self.shown


def unit_text(cell: Cell) -> str:
    """What stands behind a cell's number."""
    return number_and_unit(str(cell))[1]


def is_quantity(cell: Cell, own_unit: str = "") -> bool:
    """Whether a cell is a number: bare, with a known unit, or with `own_unit` in any case."""
    if not isinstance(cell, str):
        return True
    digits, unit = number_and_unit(cell)
    if not is_number(digits):
        return False
    return unit.lower() in ("", own_unit.lower()) or find_unit(unit) is not None


def quantities(cells: Sequence[Cell]) -> list[Cell]:
    return list(filter(is_quantity, cells))


def may_be_header(cell: Cell) -> TypeGuard[str]:
    return isinstance(cell, str) and len(cell) <= LONGEST_HEADER


def is_unit(cell: Cell) -> bool:
    return may_be_header(cell) and find_unit(ungarbled(cell).strip(AROUND_UNITS)) is not None


def is_marked(cells: list[Cell]) -> bool:
    """Whether a row starts with #, as comments do."""
    return isinstance(cells[0], str) and cells[0].startswith("#")
