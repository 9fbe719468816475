"""What every format is read into: rows of cells, within limits."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest

from ..errors import InputError, size_text
from .cells import Cell

MAX_COLUMNS = 200
ROWS_SEARCHED = 50  # for the header, below titles and notes
EXCEL_ROWS = 2**20  # the most that a sheet holds
CELLS_SEARCHED = 100  # of a row, for headers or numbers
_MOST_LISTED = 5

Row = tuple[int, list[Cell]]  # its line, and its cells without the empty ones at the end
Place = Callable[[int, int], str]  # from a row's line and a column's index to the file's own terms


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

    def check_unpacked(self, size: int) -> None:
        if size > self.unpacked_bytes:
            limit = size_text(self.unpacked_bytes)
            raise InputError(f"the workbook unpacks to more than the limit of {limit}")


COMMAND_LINE_LIMITS = Limits(
    file_bytes=200_000_000, unpacked_bytes=500_000_000, rows=500_000, cells=20_000_000
)
UPLOAD_LIMITS = Limits(file_bytes=5_000_000, unpacked_bytes=40_000_000, rows=10_000, cells=150_000)


def cell_at(cells: list[Cell], at: int) -> Cell:
    return cells[at] if at < len(cells) else ""


def cells_under(rows: Iterable[Row], at: int) -> Iterator[Cell]:
    """The cells of one column."""
    return (cell_at(cells, at) for _, cells in rows)


def trimmed(line: int, cells: Iterable[Cell]) -> Row:
    """A row with no space around its cells, and no empty ones at its end."""
    kept = [cell.strip() if isinstance(cell, str) else cell for cell in cells]
    while kept and kept[-1] == "":
        kept.pop()
    if len(kept) > MAX_COLUMNS:
        raise InputError(f"line {line} is wider than the limit of {MAX_COLUMNS} columns")
    return line, kept


def by_line(line: int, at: int) -> str:
    return f"line {line}, column {at + 1}"


def transposed(rows: Sequence[Row]) -> tuple[list[Row], Place]:
    """A row for each column, at full width and numbered from 0; and where its cells stood."""
    columns = zip_longest(*(cells for _, cells in rows), fillvalue="")

    def place(column: int, index: int) -> str:
        line, _ = rows[index]
        return by_line(line, column)

    return list(enumerate(map(list, columns))), place


def note_on(noun: str, numbers: Sequence[int], words: str) -> list[str]:
    """The one note `lines 2, 7: words`; or none, if there are no numbers."""
    if not numbers:
        return []
    nouns = noun if len(numbers) == 1 else f"{noun}s"
    listed = ", ".join(map(str, numbers[:_MOST_LISTED]))
    if len(numbers) > _MOST_LISTED:
        listed += f" and {len(numbers) - _MOST_LISTED:,} more"
    return [f"{nouns} {listed}: {words}"]
