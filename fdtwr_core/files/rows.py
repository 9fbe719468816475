"""What every reader of tables gives and obeys: rows of cells, within limits."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice

from ..errors import InputError
from .headers import ROWS_SEARCHED, header_score

MAX_COLUMNS = 200
EXCEL_ROWS = 2**20  # the most that a sheet holds

Cell = str | float
Row = tuple[int, list[Cell]]  # its line, and its cells without the empty ones at the end


@dataclass(frozen=True)
class Limits:
    file_bytes: int
    unpacked_bytes: int  # of a workbook
    rows: int
    cells: int  # rows times columns

    def check_rows(self, count: int) -> None:
        if count > self.rows:
            raise InputError(f"the table is longer than the limit of {self.rows:,} rows; split it")


COMMAND_LINE_LIMITS = Limits(file_bytes=200_000_000, unpacked_bytes=500_000_000, rows=500_000, cells=20_000_000)
UPLOAD_LIMITS = Limits(file_bytes=5_000_000, unpacked_bytes=40_000_000, rows=10_000, cells=150_000)


def trimmed(line: int, cells: Iterable[Cell]) -> Row:
    kept = [cell.strip() if isinstance(cell, str) else cell for cell in cells]
    while kept and kept[-1] == "":
        kept.pop()
    if len(kept) > MAX_COLUMNS:
        raise InputError(f"line {line} is wider than the limit of {MAX_COLUMNS} columns")
    return line, kept


def best_header_score(rows: Iterable[Row]) -> tuple[int, int]:
    return max((header_score(cells) for _, cells in islice(rows, ROWS_SEARCHED)), default=(0, 0))
