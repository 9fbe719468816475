"""Rows as CSV (RFC 4180). The `csv` module works cell by cell, which is far slower."""

import math
import re
from typing import IO, Any

from ..grid import Rows
from .columnwise import blocks_of_columns, float_texts, holds_floats, texts_of

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_NEEDS_QUOTES = re.compile(r'[",\r\n]')


def write_csv(rows: Rows, file: IO[bytes]) -> bool:
    """Writes UTF-8 without a byte-order mark, and returns whether all of it is ASCII."""
    only_ascii = True
    for columns in blocks_of_columns(rows):
        texts = [
            float_texts(cells) if holds_floats(cells) else texts_of(cells, _cell)
            for cells in columns
        ]
        lines = map(",".join, zip(*texts, strict=True))
        block = "\r\n".join(lines) + "\r\n"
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
        value = f"'{value}"  # or a spreadsheet would run the text as a formula
    if _NEEDS_QUOTES.search(value):
        return '"' + value.replace('"', '""') + '"'
    return value
