"""From a table in any format to its values. The content decides the format, not the file's name."""

import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import pairwise
from typing import TYPE_CHECKING, Any, TypeAlias

from ..errors import InputError, quoted
from .formats.frames import frame_rows
from .formats.json_text import holds_objects, read_json
from .formats.plain_text import text_grid
from .formats.workbooks import read_sheet
from .grid import MAX_COLUMNS, Cell, Limits, is_unit, trimmed
from .header.keys import SCENARIO_HEADERS
from .header.search import find_header
from .header.vocabulary import Vocabulary
from .scenarios import unwrapped
from .text import decode, read_bytes, size_text
from .values.interruptions import without_interruptions
from .values.table import Table
from .values.totals import without_totals

if TYPE_CHECKING:
    from pandas import DataFrame

Source: TypeAlias = "str | os.PathLike[str] | bytes | DataFrame | Mapping[str, Iterable[Any]]"
_OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"


def read_table(
    source: Source,
    limits: Limits,
    vocabulary: Vocabulary = SCENARIO_HEADERS,
    *,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Table:
    return only_data(find_table(source, limits, vocabulary, encoding, sheet), vocabulary)


def find_table(
    source: Source, limits: Limits, vocabulary: Vocabulary, encoding: str | None, sheet: str | None
) -> Table:
    """Its header, and all that stands below it."""
    data = read_bytes(os.fspath(source), limits.file_bytes) if isinstance(source, str | os.PathLike) else source
    if not isinstance(data, bytes):
        return Table(*find_header(frame_rows(data), vocabulary, limits))
    if len(data) > limits.file_bytes:
        raise InputError(f"the file is larger than the limit of {size_text(limits.file_bytes)}")
    if data.startswith(_OLD_WORKBOOK):
        raise InputError("this is an old .xls or a password-protected workbook; save it as plain xlsx or CSV")
    if data.startswith(b"PK\x03\x04"):
        return Table(*find_header(read_sheet(data, limits, sheet, vocabulary), vocabulary, limits))
    text, notes = decode(data, encoding)
    if text.startswith("```"):  # pasted from a chat or from Markdown
        text = re.sub(r"\A```\w*", "", text.rstrip()).removesuffix("```")
    if holds_objects(text):
        table = _json_table(read_json(text), vocabulary, limits)
    else:
        grid, separator = text_grid(text, vocabulary)
        table = Table(*find_header(grid, vocabulary, limits), separator)
        if separator == ",":
            _refuse_torn_header(table, text)
    return replace(table, notes=notes + table.notes)


def only_data(table: Table, vocabulary: Vocabulary) -> Table:
    return table if table.all_data else without_totals(without_interruptions(table, vocabulary))


def _refuse_torn_header(table: Table, text: str) -> None:
    """A header such as `Rate, kbps` without quotes would move every later header off its column."""
    if any(len(cells) >= len(table.columns) for _, cells in table.rows):
        return
    pairs = list(pairwise(column.header for column in table.columns))
    spaced = [(name, rest) for name, rest in pairs if name and rest and f"{name}, {rest}" in text]
    for name, rest in spaced:
        if is_unit(rest) or len(spaced) < len(pairs):  # or else a space follows every comma
            torn = quoted(f"{name}, {rest}")
            raise InputError(f"the header has more cells than any row; if {torn} is one, put it in quotes")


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
    if not any(column.parameter or vocabulary.optional for column in columns):
        raise InputError(f"the list must hold objects that name {vocabulary.wanted}")
    rows = [trimmed(number, (_cell(keys.get(key)) for key in headers)) for number, keys in enumerate(objects, 1)]
    return Table(columns, rows, place, notes, all_data=True)


def _cell(value: Any) -> Cell:
    return "" if value is None else str(value).lower() if isinstance(value, bool) else value
