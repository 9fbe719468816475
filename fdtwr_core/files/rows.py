"""What every reader of tables gives and obeys: rows of cells, within limits."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import NamedTuple

from ..errors import InputError

MAX_COLUMNS = 200
ROWS_SEARCHED = 50  # for the header, below titles and notes
EXCEL_ROWS = 2**20  # the most that a sheet holds

Cell = str | float
Row = tuple[int, list[Cell]]  # its line, and its cells without the empty ones at the end


class Sheet(NamedTuple):
    name: str
    visible: bool
    rows: Callable[[], Iterable[Row]]


class Alone(str):
    """A line of text that is not parted into cells, such as a footer."""


class Percentage(float):
    """A number that its spreadsheet shows with %. It holds the share: 0.35 for 35%."""


@dataclass(frozen=True)
class Limits:
    file_bytes: int
    unpacked_bytes: int  # of a workbook
    rows: int
    cells: int  # rows times columns

    def check_size(self, rows: int, columns: int = 0) -> None:
        if rows > self.rows:
            raise InputError(f"the table is longer than the limit of {self.rows:,} rows; split it")
        if rows * columns > self.cells:
            raise InputError(f"the table has more cells than the limit of {self.cells:,}; split it")


COMMAND_LINE_LIMITS = Limits(file_bytes=200_000_000, unpacked_bytes=500_000_000, rows=500_000, cells=20_000_000)
UPLOAD_LIMITS = Limits(file_bytes=5_000_000, unpacked_bytes=40_000_000, rows=10_000, cells=150_000)


def cell_at(cells: list[Cell], at: int) -> Cell:
    return cells[at] if at < len(cells) else ""


def is_marked(cells: list[Cell]) -> bool:
    """Whether a row starts with #, as comments do."""
    return isinstance(cells[0], str) and cells[0].startswith("#")


def trimmed(line: int, cells: Iterable[Cell]) -> Row:
    kept = [cell.strip() if isinstance(cell, str) else cell for cell in cells]
    while kept and kept[-1] == "":
        kept.pop()
    if len(kept) > MAX_COLUMNS:
        raise InputError(f"line {line} is wider than the limit of {MAX_COLUMNS} columns")
    return line, kept
