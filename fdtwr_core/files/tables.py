"""One reader for CSV, TSV and xlsx tables of scenarios."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice

from ..errors import InputError
from .headers import ROWS_SEARCHED, column_names, header_score
from .text import decode, size_text

MAX_COLUMNS = 200
EXCEL_ROWS = 2**20  # the most that a sheet holds
_DELIMITERS = ";\t,|"  # on a tie the first wins, so a lone column may hold decimal commas
_OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"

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


@dataclass(frozen=True)
class Table:
    columns: list[str]
    rows: list[Row]
    delimiter: str = ""
    notes: list[str] = field(default_factory=list)
    unseparated_lines: set[int] = field(default_factory=set)  # of a text file: those with one cell only


def read_table(data: bytes, limits: Limits, *, encoding: str | None = None, sheet: str | None = None) -> Table:
    """The content decides the format, not the file's name."""
    if len(data) > limits.file_bytes:
        raise InputError(f"the file is larger than the limit of {size_text(limits.file_bytes)}")
    if data.startswith(_OLD_WORKBOOK):
        raise InputError("this is an old .xls or a password-protected workbook; save it as plain xlsx or CSV")
    if data.startswith(b"PK\x03\x04"):
        from .workbooks import read_sheet  # openpyxl takes a while to import

        return Table(*_below_header(read_sheet(data, limits, sheet), limits))
    text, notes = decode(data, encoding)
    if declared := re.match(r'"?sep=(.)"?(?=[\r\n])', text, re.IGNORECASE):  # Excel's own hint
        text, delimiter = text[declared.end() :], declared[1]
    else:
        delimiter = max(_DELIMITERS, key=lambda candidate: _score_with(text[:200_000], candidate))
    unseparated: set[int] = set()
    return Table(*_below_header(_text_rows(text, delimiter, unseparated), limits), delimiter, notes, unseparated)


def trimmed(line: int, cells: Iterable[Cell]) -> Row:
    kept = [cell.strip() if isinstance(cell, str) else cell for cell in cells]
    while kept and kept[-1] == "":
        kept.pop()
    if len(kept) > MAX_COLUMNS:
        raise InputError(f"line {line} is wider than the limit of {MAX_COLUMNS} columns")
    return line, kept


def best_header_score(rows: Iterable[Row]) -> tuple[int, int]:
    return max((header_score(cells) for _, cells in islice(rows, ROWS_SEARCHED)), default=(0, 0))


def _score_with(text: str, delimiter: str) -> tuple[int, int]:
    rows = csv.reader(io.StringIO(text[: csv.field_size_limit()], newline=""), delimiter=delimiter)
    return best_header_score((0, list(cells)) for cells in rows if any(cells))


def _text_rows(text: str, delimiter: str, unseparated: set[int]) -> Iterator[Row]:
    # The sentinel line shows a quote left open, which would otherwise swallow the rest unnoticed.
    reader = csv.reader(io.StringIO(text + "\n\0", newline=""), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if cells == ["\0"]:
                return
            if cells and cells[-1].endswith("\0"):
                raise InputError(f"line {line}: a quotation mark is opened and never closed")
            if cells and (row := trimmed(line, cells))[1]:
                if len(cells) == 1:
                    unseparated.add(line)
                yield row
            line = reader.line_num + 1
    except csv.Error:
        raise InputError(f"line {line}: a cell is too long; is a quotation mark left open?") from None


def _below_header(rows: Iterator[Row], limits: Limits) -> tuple[list[str], list[Row]]:
    top = list(islice(rows, ROWS_SEARCHED))
    if not top:
        raise InputError("the file is empty")
    scores = [header_score(cells) for _, cells in top]
    if max(scores) == (0, 0):
        raise InputError("no header found: a row near the top must name keys, such as total_rate_mbps")
    at = scores.index(max(scores))
    columns = column_names(top[at][1], top[at][0])
    body = top[at + 1 :] + list(islice(rows, limits.rows + 1))
    limits.check_rows(len(body))
    if len(body) * len(columns) > limits.cells:
        raise InputError(f"the table has more cells than the limit of {limits.cells:,}; split it")
    if not body:
        raise InputError(f"there are no rows below the header on line {top[at][0]}")
    return columns, body
