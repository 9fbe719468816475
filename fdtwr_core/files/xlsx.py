"""The sheets of an xlsx workbook."""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import ExitStack, closing
from functools import partial
from itertools import repeat
from typing import Any

from ..errors import InputError
from .rows import EXCEL_ROWS, MAX_COLUMNS, ROWS_SEARCHED, Cell, Limits, Percentage, Row, Sheet, trimmed

_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_ROW_END = re.compile(rb"</(?:\w+:)?c></(?:\w+:)?row>")
_PERCENT_FORMAT = re.compile(r"[0#?] ?%")  # a % that is quoted is only text


def xlsx_sheets(data: bytes, archive: zipfile.ZipFile, limits: Limits, stack: ExitStack) -> list[Sheet]:
    """They can be read until the stack is closed."""
    import openpyxl  # it takes a while, and most tables are text

    has_formulas = False
    for member in archive.namelist():
        if "worksheets/" in member:  # what is too long is refused before any XML is parsed
            content = archive.read(member)
            limits.check_size(len(_ROW_END.findall(content)) - ROWS_SEARCHED)
            has_formulas = has_formulas or bool(_FORMULA.search(content))

    def opened(*, values: bool) -> Any:
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=values, keep_links=False)
        return stack.enter_context(closing(book))

    book, written = opened(values=True), opened(values=False) if has_formulas else None
    return [
        Sheet(each.title, each.sheet_state == "visible", partial(_rows, each, written and written[each.title], limits))
        for each in book.worksheets
    ]


def _rows(sheet: Any, written: Any, limits: Limits) -> Iterator[Row]:
    """`written` is the same sheet with its formulas: one with no stored result must not pass for empty."""
    for each in filter(None, (sheet, written)):
        each.reset_dimensions()  # some programs declare them wrongly
    formulas = written.iter_rows(values_only=True) if written else repeat(None)
    budget = limits.rows * MAX_COLUMNS + EXCEL_ROWS
    for line, (cells, sources) in enumerate(zip(sheet.iter_rows(), formulas, strict=False), 1):
        budget -= len(cells) + 1
        if budget < 0 or line > EXCEL_ROWS:
            raise InputError(f"line {line}: the sheet's used area is too large; copy the table to a new one")
        if cells and (row := trimmed(line, map(_cell, cells, sources or repeat(None))))[1]:
            yield row


def _cell(cell: Any, source: Any) -> Cell:
    value = cell.value
    if value is None:
        # A formula that gave empty text has a string type; one never calculated has none.
        return "" if source is None or cell.data_type != "n" else str(getattr(source, "text", source))
    if type(value) in (int, float):
        return Percentage(value) if _PERCENT_FORMAT.search(cell.number_format) else float(value)
    return str(value).removesuffix(" 00:00:00")
