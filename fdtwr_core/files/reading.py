"""From a table in any format to its values. The content decides the format, not the file's name."""

import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any, TypeAlias

from ..errors import InputError, size_text
from ..inputs.key_table import BUILT_IN_KEYS, KeyTable
from .formats.delimited import refuse_torn_header
from .formats.frames import frame_rows
from .formats.json_text import holds_objects, json_grid
from .formats.plain_text import text_grid
from .formats.row_names import with_row_names_headed
from .formats.workbooks import is_workbook, read_sheet
from .grid import Limits
from .header.keys import ScenarioHeaders
from .header.search import find_header
from .header.vocabulary import Vocabulary
from .text import decode, read_bytes
from .values.interruptions import without_interruptions
from .values.table import Table
from .values.totals import without_totals

if TYPE_CHECKING:
    from pandas import DataFrame

Source: TypeAlias = "str | os.PathLike[str] | bytes | DataFrame | Mapping[str, Iterable[Any]]"


def read_table(
    source: Source,
    limits: Limits,
    key_table: KeyTable = BUILT_IN_KEYS,
    *,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Table:
    """A table of scenarios."""
    headers = ScenarioHeaders(key_table)
    return only_data(find_table(source, limits, headers, encoding, sheet), headers)


def find_table(
    source: Source, limits: Limits, vocabulary: Vocabulary, encoding: str | None, sheet: str | None
) -> Table:
    """A table's header, and all that stands below it."""
    if isinstance(source, str | os.PathLike):
        source = read_bytes(os.fspath(source), limits.file_bytes)
    if not isinstance(source, bytes):
        return find_header(frame_rows(source), vocabulary, limits)
    if len(source) > limits.file_bytes:
        raise InputError(f"the file is larger than the limit of {size_text(limits.file_bytes)}")
    if is_workbook(source):
        rows, notes = read_sheet(source, limits, sheet, vocabulary)
        table = find_header(rows, vocabulary, limits)
    else:
        text, notes = decode(source, encoding)
        if text.startswith("```"):  # pasted from a chat or from Markdown
            text = re.sub(r"\A```\w*", "", text.rstrip()).removesuffix("```")
        read = _json_table if holds_objects(text) else _text_table
        table = read(text, vocabulary, limits)
    return replace(table, notes=notes + table.notes)


def only_data(table: Table, vocabulary: Vocabulary) -> Table:
    """The table without marks for missing values, comments, repeated headers and totals."""
    table = table.without_missing_marks()
    return table if table.all_data else without_totals(without_interruptions(table, vocabulary))


def _text_table(text: str, vocabulary: Vocabulary, limits: Limits) -> Table:
    text = vocabulary.prepared(with_row_names_headed(text, vocabulary))
    grid, separator = text_grid(text, vocabulary)
    table = replace(find_header(grid, vocabulary, limits), separator=separator)
    if separator == ",":
        refuse_torn_header([column.header for column in table.columns], table.rows, text)
    return table


def _json_table(text: str, vocabulary: Vocabulary, limits: Limits) -> Table:
    header, rows, place = json_grid(text, limits)
    columns = vocabulary.settle(vocabulary.columns([header]), rows, partial(place, 0))
    if not any(column.parameter or vocabulary.optional for column in columns):
        raise InputError(f"the list must hold objects that name {vocabulary.wanted}")
    return Table(columns, rows, place, [], all_data=True)
