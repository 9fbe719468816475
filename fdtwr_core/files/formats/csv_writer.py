"""Rows as CSV, in which no text can run as a formula."""

import csv
import io
import math
from typing import IO, Any

from .columnwise import Rows, blocks_of_columns, float_texts, holds_floats, texts_of

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def write_csv(rows: Rows, file: IO[bytes]) -> bool:
    """Writes UTF-8 without a byte-order mark, and returns whether all of it is ASCII."""
    only_ascii = True
    for columns in blocks_of_columns(rows):
        texts = [
            float_texts(cells) if holds_floats(cells) else texts_of(cells, _cell)
            for cells in columns
        ]
        lines = io.StringIO()
        csv.writer(lines).writerows(zip(*texts, strict=True))
        block = lines.getvalue()
        only_ascii = only_ascii and block.isascii()
        file.write(block.encode(errors="replace"))
    return only_ascii


def _cell(value: Any) -> str:
    if isinstance(value, float):
        return "" if math.isnan(value) else repr(float(value)).removesuffix(".0")
    if isinstance(value, bool):
        return "true" if value else "false"
    if not isinstance(value, str):
        return str(value)
    if value.lstrip(" ").startswith(_FORMULA_STARTS):
        return f"'{value}"  # or a spreadsheet would run the text as a formula
    return value
