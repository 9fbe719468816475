"""Rows out of an xlsx workbook."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from itertools import repeat
from typing import Any

from ..errors import InputError, quoted
from .headers import ROWS_SEARCHED
from .rows import EXCEL_ROWS, MAX_COLUMNS, Cell, Limits, Row, best_header_score, trimmed
from .text import size_text

_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_ROW_END = re.compile(rb"</(?:\w+:)?c></(?:\w+:)?row>")


def read_sheet(data: bytes, limits: Limits, name: str | None) -> Iterator[Row]:
    """The named sheet, or else the only visible one that has a header of keys."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions that do not concern us
            return iter(_read(data, limits, name))
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML parsers raise
        raise InputError("the file is not a readable xlsx workbook; save it again as xlsx or CSV") from error


def _read(data: bytes, limits: Limits, name: str | None) -> list[Row]:
    has_formulas = _inspect(data, limits)
    with closing(_open(data, values=True)) as book:
        sheet = _choose(book, name, limits)
        if not has_formulas:
            return list(_rows(sheet, None, limits))
        with closing(_open(data, values=False)) as written:
            return list(_rows(sheet, written[sheet.title], limits))


def _inspect(data: bytes, limits: Limits) -> bool:
    """Refuse what is too large before any XML is parsed. Returns whether there are formulas."""
    has_formulas = False
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        # zipfile never unpacks a member past its declared size, so the declaration can be trusted.
        if sum(member.file_size for member in archive.infolist()) > limits.unpacked_bytes:
            raise InputError(f"the workbook unpacks to more than the limit of {size_text(limits.unpacked_bytes)}")
        for member in archive.namelist():
            if "worksheets/" in member:
                content = archive.read(member)
                limits.check_rows(len(_ROW_END.findall(content)) - ROWS_SEARCHED)
                has_formulas = has_formulas or bool(_FORMULA.search(content))
    return has_formulas


def _open(data: bytes, *, values: bool) -> Any:
    import openpyxl  # it takes a while, and most tables are text

    return openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=values, keep_links=False)


def _choose(book: Any, name: str | None, limits: Limits) -> Any:
    if name is not None:
        if name not in book.sheetnames:
            raise InputError(f"sheet: there is no {quoted(name)}; give one of {', '.join(book.sheetnames)}")
        return book[name]
    visible = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
    scores = [best_header_score(_rows(sheet, None, limits)) for sheet in visible]
    with_keys = [sheet.title for sheet, (keys, _) in zip(visible, scores, strict=True) if keys]
    if len(with_keys) > 1:
        listed = ", ".join(map(quoted, with_keys))
        raise InputError(f"several sheets hold scenarios ({listed}); keep one, or name one with --sheet")
    return visible[scores.index(max(scores))]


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
        return float(value)
    return str(value).removesuffix(" 00:00:00")
