"""One reader for CSV, TSV and xlsx tables of scenarios."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice

from ..errors import InputError
from .headers import ROWS_SEARCHED, column_names, header_score
from .rows import Limits, Row, best_header_score, trimmed
from .text import decode, size_text
from .workbooks import read_sheet

_DELIMITERS = ";\t,|"  # on a tie the first wins, so a lone column may hold decimal commas
_OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"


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
        return Table(*_below_header(read_sheet(data, limits, sheet), limits))
    text, notes = decode(data, encoding)
    if declared := re.match(r'"?sep=(.)"?(?=[\r\n])', text, re.IGNORECASE):  # Excel's own hint
        text, delimiter = text[declared.end() :], declared[1]
    else:
        delimiter = max(_DELIMITERS, key=lambda candidate: _score_with(text[:200_000], candidate))
    unseparated: set[int] = set()
    return Table(*_below_header(_text_rows(text, delimiter, unseparated), limits), delimiter, notes, unseparated)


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
