"""The sheets of an Excel workbook, read with openpyxl's parsers.

Its `load_workbook` does not serve: it refuses any fill, font or date that it finds odd, and as a
stream it gives no merged or hidden cells, and either values or formulas.
"""

import io
import re
from collections.abc import Iterator
from functools import partial
from typing import Any
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import fromstring, iterparse
from openpyxl.reader.workbook import WorkbookParser
from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format, is_timedelta_format
from openpyxl.utils import range_boundaries
from openpyxl.utils.escape import unescape
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

from ...errors import InputError
from ..cells import Cell
from ..grid import EXCEL_ROWS, MAX_COLUMNS, Limits, Row, trimmed
from .empty_rows import xlsx_without_empty_rows
from .number_formats import as_shown
from .package import Package
from .sheet import Sheet, Span

_ROW_END = re.compile(rb"</(?:\w+:)?c></(?:\w+:)?row>")
# openpyxl takes a missing fullCalcOnLoad for true.
_NOT_CALCULATED = re.compile(
    rb"fullCalcOnLoad=.(1|true)|calcCompleted=.(0|false)"
    rb"|calcPr(?=[^>]*calcMode=.manual)[^>]*calcOnSave=.(0|false)"
)
_STRICT = b"http://purl.oclc.org/ooxml/"
_FAILING = re.compile(r"#REF!|#NAME\?|#N/A|#DIV/0!|#VALUE!|#NUM!|\bNA\(\)")
_TRUE = ("1", "true")


def xlsx_sheets(package: Package, limits: Limits) -> list[Sheet]:
    if _STRICT in package.read("_rels/.rels"):
        advice = "save it as an ordinary Excel workbook, or as CSV"
        raise InputError(f"this is a Strict Open XML workbook; {advice}")
    book, sheets = _Book(package), []
    for entry, relation in book.find_sheets():
        if relation.target in package and "chartsheet" not in relation.Type:
            xml = xlsx_without_empty_rows(package.read(relation.target))
            sheet = Sheet(entry.name, entry.state == "visible", list, len(_ROW_END.findall(xml)))
            sheet.rows = partial(_rows, xml, book, sheet, limits)
            sheets.append(sheet)
    return sheets


class _Book(WorkbookParser):
    """The list of sheets, and what they share: texts, and each style's number format."""

    def __init__(self, package: Package) -> None:
        workbook = package.related()["officeDocument"]
        super().__init__(package, workbook, keep_links=False)
        self.parse()
        self.is_calculated = not _NOT_CALCULATED.search(package.read(workbook))
        parts = package.related(workbook)
        texts = parts.get("sharedStrings", "xl/sharedStrings.xml")
        styles = parts.get("styles", "xl/styles.xml")
        self.texts = list(_shared_texts(package, texts)) if texts in package else []
        self.formats = _number_formats(package.read(styles)) if styles in package else {}


def _shared_texts(package: Package, part: str) -> Iterator[str]:
    """The texts without their fonts. openpyxl's own reader would turn some text into escapes."""
    for _, node in iterparse(package.open(part)):
        if node.tag.endswith("}si"):
            pieces = node.findall("{*}t") + node.findall("{*}r/{*}t")
            yield "".join(piece.text or "" for piece in pieces)
            node.clear()


def _number_formats(stylesheet: bytes) -> dict[int, str]:
    """The number format of each cell style, by the style's index."""
    root = fromstring(stylesheet)
    own = root.findall("{*}numFmts/{*}numFmt")
    codes = BUILTIN_FORMATS | {int(each.get("numFmtId")): each.get("formatCode") for each in own}
    ids = [int(style.get("numFmtId") or 0) for style in root.findall("{*}cellXfs/{*}xf")]
    return {index: codes[id] for index, id in enumerate(ids) if id in codes}


def _rows(xml: bytes, book: _Book, sheet: Sheet, limits: Limits) -> Iterator[Row]:
    """The rows that are not empty. After the last, the sheet has its merged and hidden cells."""
    parser = _SheetParser(xml, book)
    for line, cells in parser.parse():
        # Each cell gets its own copy of a shared text, so even one row may be too large.
        texts = [cell["value"] for cell in cells if isinstance(cell["value"], str)]
        limits.check_unpacked(sum(map(len, texts)))
        values = {cell["column"]: parser.shown(cell) for cell in cells}
        width = max((column for column, value in values.items() if value != ""), default=0)
        if width:
            yield trimmed(line, [values.get(column, "") for column in range(1, width + 1)])

    merged = parser.merged_cells.mergeCell if parser.merged_cells else []
    sheet.spans = [_span(each.ref) for each in merged] + parser.uncalculated_arrays
    rows = parser.row_dimensions.items()
    sheet.hidden_lines = {int(line) for line, row in rows if row.get("hidden") in _TRUE}
    for columns in parser.column_dimensions.values():
        if columns.get("hidden") in _TRUE:
            first, last = int(columns["min"]), min(int(columns.get("max", 0)), MAX_COLUMNS)
            sheet.hidden_columns.update(range(first - 1, last))


class _SheetParser(WorkSheetParser):
    """openpyxl's parser of a sheet. It gives each cell as a dict, here with any formula too."""

    def __init__(self, xml: bytes, book: _Book) -> None:
        formats = book.formats.items()
        super().__init__(
            io.BytesIO(xml),
            book.texts,
            data_only=True,
            epoch=book.wb.epoch,
            date_formats={style for style, code in formats if is_date_format(code)},
            timedelta_formats={style for style, code in formats if is_timedelta_format(code)},
        )
        self.book = book
        self.uncalculated_arrays: list[Span] = []

    def parse_cell(self, element: Element) -> dict[str, Any]:
        cell = super().parse_cell(element)
        if element.find(FORMULA_TAG) is not None:
            cell["formula"] = self.parse_formula(element)
        return cell

    def shown(self, cell: dict[str, Any]) -> Cell:
        """A cell as its author sees it."""
        value = cell["value"]
        # Programs that calculate nothing store nothing, or 0. Empty text has another type.
        lacks_result = "formula" in cell and cell["data_type"] == "n" and not value
        if lacks_result and (fault := self._fault(cell["formula"], value)):
            return fault
        if cell["data_type"] == "e":  # older programs store an error as 0
            return value if str(value).startswith("#") else "#VALUE!"
        if isinstance(value, str):
            units = unescape(value).encode("utf-16", "surrogatepass")  # two may be one character
            return units.decode("utf-16", "replace").strip()
        if type(value) in (int, float):
            return as_shown(value, self.book.formats.get(cell["style_id"], "General"))
        return "" if value is None else str(value).removesuffix(" 00:00:00")

    def _fault(self, formula: Any, stored: float | None) -> str:
        """A formula that was never calculated, or the error that it must give; or else nothing."""
        text = str(getattr(formula, "text", formula))
        if not text.startswith("="):
            return ""
        if stored is None or not self.book.is_calculated:
            if hasattr(formula, "ref"):  # an array's other cells hold no formula of their own
                self.uncalculated_arrays.append(_span(formula.ref))
            return text
        error = _FAILING.search(text)
        return error[0] if error and "IF" not in text.upper() else ""


def _span(cells: str) -> Span:
    left, top, right, bottom = range_boundaries(cells)
    return Span(top or 1, (left or 1) - 1, bottom or EXCEL_ROWS, (right or MAX_COLUMNS) - 1)
