"""From a table in any format to its values. The content decides the format, not the file's name."""

import csv
import os
import re
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias

from ..errors import InputError, quoted
from .formats.delimited import SEPARATORS, sample, separated
from .formats.frames import frame_rows
from .formats.json_text import holds_objects, read_json
from .formats.spaced import spaced_rows
from .formats.workbooks import read_sheet
from .grid import MAX_COLUMNS, Cell, Limits, Row, trimmed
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
    def table_of(grid: Iterable[Row], separator: str = "") -> Table:
        table = Table(*find_header(grid, vocabulary, limits), separator)
        return without_totals(without_interruptions(table, vocabulary))

    data = read_bytes(os.fspath(source), limits.file_bytes) if isinstance(source, str | os.PathLike) else source
    if not isinstance(data, bytes):
        return table_of(frame_rows(data))
    if len(data) > limits.file_bytes:
        raise InputError(f"the file is larger than the limit of {size_text(limits.file_bytes)}")
    if data.startswith(_OLD_WORKBOOK):
        raise InputError("this is an old .xls or a password-protected workbook; save it as plain xlsx or CSV")
    if data.startswith(b"PK\x03\x04"):
        return table_of(read_sheet(data, limits, sheet, vocabulary))
    text, notes = decode(data, encoding)
    if text.startswith("```"):  # pasted from a chat or from Markdown
        text = re.sub(r"\A```\w*", "", text.rstrip()).removesuffix("```")
    is_json = holds_objects(text)
    table = _json_table(read_json(text), vocabulary, limits) if is_json else table_of(*_text_grid(text, vocabulary))
    table.notes[:0] = notes
    return table


def _text_grid(text: str, vocabulary: Vocabulary) -> tuple[Iterable[Row], str]:
    """The rows, split in the way that finds the best header; and the separator, if that is one."""
    if declared := re.match(r'"?sep=(.)"?(?=[\r\n])', text, re.IGNORECASE):  # Excel's own hint
        return separated(text[declared.end() :], declared[1]), declared[1]
    head = text[: csv.field_size_limit()]
    scores = {each: vocabulary.best_score(sample(head, each)) for each in SEPARATORS}
    separator = max(scores, key=scores.__getitem__)
    spaced = spaced_rows(text, head, vocabulary, scores[separator])
    return (spaced, "") if spaced else (separated(text, separator), separator)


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
