"""One reader for tables in text, in workbooks and in JSON."""

import re
from dataclasses import replace
from typing import Any

from ..errors import InputError, quoted
from .columns import Vocabulary
from .headers import SCENARIO_HEADERS
from .json_text import holds_objects, read_json
from .layout import lay_out
from .rows import MAX_COLUMNS, Cell, Limits, trimmed
from .scenarios import unwrapped
from .separators import text_rows
from .table import Table
from .text import decode, size_text
from .workbooks import read_sheet

_OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"


def read_table(
    data: bytes,
    limits: Limits,
    vocabulary: Vocabulary = SCENARIO_HEADERS,
    *,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Table:
    """The content decides the format, not the file's name."""
    if len(data) > limits.file_bytes:
        raise InputError(f"the file is larger than the limit of {size_text(limits.file_bytes)}")
    if data.startswith(_OLD_WORKBOOK):
        raise InputError("this is an old .xls or a password-protected workbook; save it as plain xlsx or CSV")
    if data.startswith(b"PK\x03\x04"):
        return lay_out(read_sheet(data, limits, sheet, vocabulary), vocabulary, limits)
    text, notes = decode(data, encoding)
    if text.startswith("```"):  # pasted from a chat or from Markdown
        text = re.sub(r"\A```\w*", "", text.rstrip()).removesuffix("```")
    if holds_objects(text):
        table = _json_table(read_json(text), vocabulary, limits)
    else:
        rows, separator = text_rows(text, vocabulary)
        table = lay_out(rows, vocabulary, limits, separator)
    return replace(table, notes=notes + table.notes)


def _json_table(document: Any, vocabulary: Vocabulary, limits: Limits) -> Table:
    """Each object of a list is a row, and its keys are the headers."""
    items = document if isinstance(document, list) else [document]
    limits.check_size(len(items))
    objects = []
    for number, item in enumerate(items, 1):
        try:
            objects.append(unwrapped(item))
        except InputError as error:
            raise InputError(f"item {number}: {error}") from None
    headers = list(dict.fromkeys(key for keys in objects for key in keys))
    if len(headers) > MAX_COLUMNS:
        raise InputError(f"the list has more keys than the limit of {MAX_COLUMNS}")
    limits.check_size(len(objects), len(headers))

    def place(item: int, at: int) -> str:
        return f"item {item}, " * bool(item) + f"key {quoted(headers[at])}"

    columns, notes = vocabulary.read_header([(0, list(headers))], place, plain=False)
    if not any(column.parameter for column in columns):
        raise InputError(f"the list must hold objects that name {vocabulary.wanted}")
    rows = [trimmed(number, (_cell(keys.get(key)) for key in headers)) for number, keys in enumerate(objects, 1)]
    return Table(columns, rows, place, notes)


def _cell(value: Any) -> Cell:
    return "" if value is None else str(value).lower() if isinstance(value, bool) else value
