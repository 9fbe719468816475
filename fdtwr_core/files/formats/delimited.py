"""CSV and its kin: text whose cells are parted by one character."""

import csv
import io
import math
from collections.abc import Iterator
from itertools import islice
from typing import IO, Any

from ...errors import InputError
from ..grid import Alone, Row, Rows, trimmed

SEPARATORS = ";\t,|"  # on a tie the first wins, so a lone column may hold decimal commas
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def sample(head: str, separator: str) -> Iterator[Row]:
    return ((0, list(cells)) for cells in csv.reader(io.StringIO(head, newline=""), delimiter=separator) if any(cells))


def separated(text: str, separator: str) -> Iterator[Row]:
    # The sentinel line shows a quote left open, which would otherwise swallow the rest unnoticed.
    reader = csv.reader(io.StringIO(text + "\n\0", newline=""), delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if cells == ["\0"]:
                return
            if cells and cells[-1].endswith("\0"):
                raise InputError(f"line {line}: a quotation mark is opened and never closed")
            if cells and (row := trimmed(line, cells))[1]:
                yield (line, [Alone(row[1][0])]) if len(cells) == 1 else row
            line = reader.line_num + 1
    except csv.Error:
        raise InputError(f"line {line}: a cell is too long; is a quotation mark left open?") from None


def write_csv(rows: Rows, file: IO[bytes]) -> bool:
    """UTF-8 without a mark. Returns whether all of it is ASCII."""
    remaining, only_ascii = iter(rows), True
    while block := list(islice(remaining, 5000)):
        buffer = io.StringIO()
        csv.writer(buffer).writerows([map(_csv_cell, row) for row in block])
        text = buffer.getvalue()
        only_ascii = only_ascii and text.isascii()
        file.write(text.encode(errors="replace"))
    return only_ascii


def _csv_cell(value: Any) -> Any:
    if isinstance(value, float):
        return "" if math.isnan(value) else repr(value).removesuffix(".0")
    if isinstance(value, str):
        # A leading apostrophe keeps a spreadsheet from running the text as a formula.
        return "'" + value if value.lstrip(" ").startswith(_FORMULA_STARTS) else value
    return str(value).lower() if isinstance(value, bool) else value
