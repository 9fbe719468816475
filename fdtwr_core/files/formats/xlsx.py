"""The sheets of an Excel workbook, read with openpyxl."""

import io
import re
import zipfile
from collections.abc import Iterator
from functools import partial
from itertools import repeat
from typing import Any

from defusedxml.ElementTree import iterparse

from ...errors import InputError
from ..grid import EXCEL_ROWS, MAX_COLUMNS, ROWS_SEARCHED, Cell, Limits, Row, Sheet, Span, trimmed
from .number_formats import as_shown

_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_ROW_END = re.compile(rb"</(?:\w+:)?c></(?:\w+:)?row>")
# openpyxl's streaming reader gives no merged cells, and takes a missing fullCalcOnLoad for true.
_MERGED = re.compile(rb"<(?:\w+:)?mergeCell\s+ref\s*=\s*.([A-Z$\d]+:[A-Z$\d]+)")
_NOT_CALCULATED = re.compile(rb"fullCalcOnLoad=.(1|true)|calc(OnSave|Completed)=.(0|false)")
_STRICT = b"http://purl.oclc.org/ooxml/"
_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
_FAILING = re.compile(r"#REF!|#NAME\?|#N/A|#DIV/0!|#VALUE!|#NUM!|\bNA\(\)")


def xlsx_sheets(data: bytes, archive: zipfile.ZipFile, limits: Limits) -> list[Sheet]:
    if _STRICT in archive.read("_rels/.rels"):
        raise InputError("this is a Strict Open XML workbook; save it as an ordinary Excel workbook, or as CSV")
    has_formulas, merged = False, {}
    for member in archive.namelist():
        if "worksheets/" in member:  # what is too long is refused before any XML is parsed
            content = archive.read(member)
            limits.check_size(len(_ROW_END.findall(content)) - ROWS_SEARCHED)
            has_formulas = has_formulas or bool(_FORMULA.search(content))
            merged[member] = _MERGED.findall(content)
    book = _opened(data, values=True)
    written = _opened(data, values=False).wb if has_formulas else None
    calculated = not _NOT_CALCULATED.search(archive.read(book.parser.workbook_part_name))
    members = {sheet.name: relation.target for sheet, relation in book.parser.find_sheets()}
    sheets = []
    for each in book.wb.worksheets:
        spans = [_span(cells.decode()) for cells in merged.get(members[each.title], [])]
        rows = partial(_rows, each, written and written[each.title], calculated, spans, limits)
        sheets.append(Sheet(each.title, each.sheet_state == "visible", rows, spans))
    return sheets


def _opened(data: bytes, *, values: bool) -> Any:
    from openpyxl.cell.text import Text  # it takes a while, and most tables are text
    from openpyxl.reader.excel import ExcelReader
    from openpyxl.xml.constants import SHARED_STRINGS

    class Reader(ExcelReader):
        def read_strings(self) -> None:
            """openpyxl's own drops the escape of an underscore, and so turns text into escapes."""
            part = self.package.find(SHARED_STRINGS)
            for _, node in iterparse(self.archive.open(part.PartName[1:])) if part else ():
                if node.tag.endswith("}si"):
                    self.shared_strings.append(Text.from_tree(node).content)
                    node.clear()

    reader = Reader(io.BytesIO(data), read_only=True, data_only=values, keep_links=False)
    reader.read()
    return reader


def _span(cells: str) -> Span:
    from openpyxl.utils import range_boundaries

    left, top, right, bottom = range_boundaries(cells)
    return Span(top or 1, (left or 1) - 1, bottom or EXCEL_ROWS, (right or MAX_COLUMNS) - 1)


def _rows(sheet: Any, written: Any, calculated: bool, spans: list[Span], limits: Limits) -> Iterator[Row]:
    """`written` is the same sheet with its formulas."""
    for each in filter(None, (sheet, written)):
        each.reset_dimensions()  # some programs declare them wrongly
    formulas = written.iter_rows(values_only=True) if written else repeat(None)
    budget = limits.rows * MAX_COLUMNS + EXCEL_ROWS

    def read(cell: Any, source: Any) -> Cell:
        formula = str(getattr(source, "text", source))
        # One that gave empty text has a string type. Programs that calculate nothing store nothing, or 0.
        if formula.startswith("=") and cell.data_type == "n" and not cell.value:
            if cell.value is None or not calculated:
                if hasattr(source, "ref"):  # an array's other cells hold no formula of their own
                    spans.append(_span(source.ref))
                return formula
            if (error := _FAILING.search(formula)) and "IF" not in formula.upper():
                return error[0]
        return _cell(cell)

    for line, (cells, sources) in enumerate(zip(sheet.iter_rows(), formulas, strict=False), 1):
        budget -= len(cells) + 1
        if budget < 0 or line > EXCEL_ROWS:
            raise InputError(f"line {line}: the sheet's used area is too large; copy the table to a new one")
        # Each cell gets its own copy of a shared text, so even one row may be too large.
        limits.check_unpacked(sum(len(cell.value) for cell in cells if isinstance(cell.value, str)))
        if cells and (row := trimmed(line, map(read, cells, sources) if sources else map(_cell, cells)))[1]:
            yield row


def _cell(cell: Any) -> Cell:
    value = cell.value
    if cell.data_type == "e":  # older programs store it as 0
        return value if str(value).startswith("#") else "#VALUE!"
    if isinstance(value, str):
        text = _ESCAPE.sub(lambda found: chr(int(found[1], 16)), value)
        return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")  # two escapes may be one character
    if type(value) in (int, float):
        return as_shown(value, cell.number_format)
    return "" if value is None else str(value).removesuffix(" 00:00:00")
