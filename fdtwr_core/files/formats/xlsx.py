"""Excel's workbooks: read with openpyxl, and written with XlsxWriter."""

import io
import math
import re
import zipfile
from collections.abc import Iterator
from contextlib import ExitStack, closing
from functools import partial
from itertools import repeat
from typing import IO, Any

from ...errors import InputError
from ..grid import EXCEL_ROWS, MAX_COLUMNS, ROWS_SEARCHED, Cell, Limits, Percentage, Row, Rows, Sheet, trimmed

_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_ROW_END = re.compile(rb"</(?:\w+:)?c></(?:\w+:)?row>")
_PERCENT_FORMAT = re.compile(r"[0#?] ?%")  # a % that is quoted is only text
_UNPRINTABLE = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# XlsxWriter takes the first for its own markup, and escapes only half of the second. Parted into runs, both stay text.
_MISWRITTEN = re.compile(r"\A<r>|_x\w{4}_x\w{4}_")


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


class _AllDigits(float):
    def __format__(self, spec: str) -> str:
        return repr(self)  # XlsxWriter asks for 16 digits, and a float may need 17


def write_workbook(rows: Rows, file: IO[bytes], scratch: str | None) -> None:
    """One sheet of plain values. They wait in the `scratch` folder, or else in memory."""
    import xlsxwriter

    where = {"constant_memory": True, "tmpdir": scratch} if scratch else {"in_memory": True}
    try:
        with xlsxwriter.Workbook(file, where | {"use_zip64": True}) as book:
            sheet = book.add_worksheet("results")
            for line, row in enumerate(rows):
                if line == EXCEL_ROWS:
                    raise InputError(f"a workbook holds at most {EXCEL_ROWS:,} rows; write CSV instead")
                for at, value in enumerate(row):
                    _write_cell(sheet, line, at, value)
    except xlsxwriter.exceptions.FileCreateError as error:
        raise error.args[0] from None  # the OSError behind it, such as a full disk


def _write_cell(sheet: Any, line: int, at: int, value: Any) -> None:
    if isinstance(value, float):
        if math.isfinite(value):
            sheet.write_number(line, at, _AllDigits(value))
    elif isinstance(value, int) and abs(value) < 10**15:  # a longer one would lose digits
        sheet.write(line, at, value)
    elif _MISWRITTEN.search(text := _UNPRINTABLE.sub(" ", str(value))):
        sheet.write_rich_string(line, at, *text[:2], *re.split("(?<=_)(?=x)", text[2:5000], maxsplit=100))
    elif text:
        sheet.write_string(line, at, text)
