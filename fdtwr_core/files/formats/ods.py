"""The sheets of an OpenDocument spreadsheet.

No library serves here. A few bytes may stand for a million rows, so the rows are counted as they
are read: odfpy and odfdo build the whole document first, and calamine does not tell 35% from 0.35.
"""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cache
from typing import IO, NamedTuple
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import iterparse

from ...errors import InputError
from ..cells import Cell, Percentage
from ..grid import MAX_COLUMNS, ROWS_SEARCHED, Limits, Row, trimmed
from .empty_rows import ods_without_empty_rows
from .number_formats import as_shown
from .package import Package
from .sheet import Sheet, Span

_NUMBER, _OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("datastyle", "office", "style", "table", "text")
)
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
# Such as #DIV/0! and Err:502, in any language. Older programs store one as the number 0.
_ERROR = re.compile(r"#\S*[^\W\d_]\S*|[^\W\d_]+ ?: ?[57]\d\d")
_WHITE_SPACE = {f"{_TEXT}s": " ", f"{_TEXT}tab": "\t", f"{_TEXT}line-break": "\n"}
_PIECE_BYTES = 200_000  # far more than an empty row, as one that is cut must be parsed
_MOST_SPACES = 100  # in one run
_MOST_IN_A_ROW = 100_000  # elements, all of which are held until their row ends


def ods_sheets(package: Package, limits: Limits, is_wanted: Callable[[Sheet], bool]) -> list[Sheet]:
    """All sheets. One that is too long is refused at once if it `is_wanted`, or else cut short."""
    sheets: list[Sheet] = []
    styles = _Styles()
    sheet = _OdsSheet("", visible=False)  # for what stands before the first sheet
    most_rows = limits.rows + ROWS_SEARCHED
    cells_left, text_size = limits.rows * MAX_COLUMNS, 0  # in all sheets together
    for element in _elements(package):
        if element.tag == f"{_TABLE}table":
            visible = not styles.hides(element.get(f"{_TABLE}style-name"))
            sheet = _OdsSheet(element.get(f"{_TABLE}name", ""), visible)
            sheets.append(sheet)
        elif element.tag == f"{_TABLE}table-row" and sheet.length <= most_rows:
            cells = sheet.cells(element, styles)
            filled = _count(element, "rows-repeated") if cells else 0
            sheet.length += filled
            is_too_long = sheet.length > most_rows
            kept = min(filled, ROWS_SEARCHED) if is_too_long else filled
            text_size += sum(len(cell) for cell in set(cells) if isinstance(cell, str))
            limits.check_unpacked(text_size)
            cells_left -= kept * len(cells)
            if cells_left < 0:
                raise InputError("the workbook's sheets are too large; copy the table to a new one")
            sheet.add_row(element, cells, kept)
            if is_too_long and is_wanted(sheet):
                limits.check_size(sheet.length - ROWS_SEARCHED)
        elif element.tag == f"{_TABLE}table-column":
            sheet.add_column(element)
        elif element.tag == f"{_STYLE}style" or element.tag.startswith(_NUMBER):
            styles.by_name[element.get(f"{_STYLE}name", "")] = element
    return sheets


def _elements(package: Package) -> Iterator[Element]:
    """A table as it begins, and any other element once it is whole."""
    for part in ("styles.xml", "content.xml"):
        if part not in package:
            continue
        events_in_row, is_in_row = 0, False
        for event, element in iterparse(_Shortened(package.open(part)), ("start", "end")):
            events_in_row = events_in_row + 1 if is_in_row else 0
            if events_in_row > 2 * _MOST_IN_A_ROW:
                question = "is there a cell with a very long note?"
                raise InputError(f"a row holds too much text; {question}")
            awaited = "start" if element.tag == f"{_TABLE}table" else "end"
            if event == awaited:
                yield element
            if element.tag == f"{_TABLE}table-row":
                is_in_row = event == "start"
                if not is_in_row:
                    element.clear()


class _Shortened(NamedTuple):
    """A stream of XML without its empty rows."""

    file: IO[bytes]

    def read(self, _size: int) -> bytes:
        return ods_without_empty_rows(self.file.read(_PIECE_BYTES))


def _is_hidden(element: Element) -> bool:
    return element.get(f"{_TABLE}visibility", "visible") != "visible"


class _Styles:
    def __init__(self) -> None:
        self.by_name: dict[str | None, Element] = defaultdict(lambda: Element(""))
        self.code = cache(self._code)

    def hides(self, name: str | None) -> bool:
        return any(each.get(f"{_TABLE}display") == "false" for each in self.by_name[name])

    def _code(self, name: str | None) -> str:
        """A cell style's number format as Excel writes it, as far as that bears on the meaning."""
        style = self.by_name[name]
        inherited = style.get(f"{_STYLE}data-style-name") or style.get(f"{_STYLE}parent-style-name")
        if inherited:
            return self.code(inherited)
        cases = style.findall(f"{_STYLE}map")[:3] if style.tag.startswith(_NUMBER) else []
        sections = []
        for case in cases:
            condition = case.get(f"{_STYLE}condition", "").removeprefix("value()")
            applied = self.by_name[case.get(f"{_STYLE}apply-style-name")]
            sections.append(f"[{condition.replace('!=', '<>')}]{_section(applied)}")
        return ";".join([*sections, _section(style)])


def _section(style: Element) -> str:
    """One number style as a section of Excel's format."""
    code = "%" if style.tag == f"{_NUMBER}percentage-style" else ""
    for part in style[:20]:
        if part.tag in (f"{_NUMBER}text", f"{_NUMBER}currency-symbol"):
            text = (part.text or "")[:100].replace('"', "")
            code += f'"{text}"'
        elif part.tag in (f"{_NUMBER}number", f"{_NUMBER}scientific-number", f"{_NUMBER}fraction"):
            divisor = float(part.get(f"{_NUMBER}display-factor", 1))
            code += "0" + "," * round(math.log(divisor, 1000))
    return code


class _OdsSheet(Sheet):
    """One sheet, as far as it has been read."""

    def __init__(self, name: str, visible: bool) -> None:
        self._rows: list[Row] = []
        self._line = 1
        self._column_styles: dict[int, str | None] = {}
        super().__init__(name, visible, self._rows.copy)

    def add_column(self, column: Element) -> None:
        first = len(self._column_styles)
        for at in range(first, min(first + _count(column, "columns-repeated"), MAX_COLUMNS)):
            self._column_styles[at] = column.get(f"{_TABLE}default-cell-style-name")
            if _is_hidden(column):
                self.hidden_columns.add(at)

    def add_row(self, row: Element, cells: list[Cell], kept: int) -> None:
        """Keep that many of a row's repeats, and pass over the others."""
        lines = range(self._line, self._line + kept)
        self._rows += [(line, cells) for line in lines]
        if _is_hidden(row):
            self.hidden_lines.update(lines)
        self._line += _count(row, "rows-repeated")

    def cells(self, row: Element, styles: _Styles) -> list[Cell]:
        """A row's cells. Any merged ones are added to the sheet's spans."""
        line, row_style = self._line, row.get(f"{_TABLE}default-cell-style-name")
        cells: list[Cell] = []
        for element in row:
            shown, at = _shown(element), len(cells)
            high, wide = _count(element, "rows-spanned"), _count(element, "columns-spanned")
            if high > 1 or wide > 1:
                self.spans.append(Span(line, at, line + high - 1, at + wide - 1))
            value = _value(element, shown)
            # Past the last column that is allowed, it only matters whether there is anything.
            least = 0 if value == "" else 1
            count = min(_count(element, "columns-repeated"), max(MAX_COLUMNS + 1 - at, least))
            if type(value) is float:
                style = element.get(f"{_TABLE}style-name") or row_style
                for column in range(at, at + count):
                    code = styles.code(style or self._column_styles.get(column))
                    cells.append(as_shown(value, code or _code_like(shown)))
            else:  # stripped first, so that its repeats share one text
                cells += [value.strip() if isinstance(value, str) else value] * count
        return trimmed(line, cells)[1]


def _count(element: Element, what: str) -> int:
    return max(int(element.get(f"{_TABLE}number-{what}", 1)), 1)


def _code_like(shown: str) -> str:
    """The format that would show this text. A program that writes no styles may show a unit."""
    behind_the_number = re.split(r'[\d"%]', shown)[-1]
    return f'0"{behind_the_number}"'


def _shown(cell: Element) -> str:
    """The text that a cell shows."""
    for each in cell.iter():
        if each.tag in _WHITE_SPACE:
            each.text = _WHITE_SPACE[each.tag] * min(int(each.get(f"{_TEXT}c", 1)), _MOST_SPACES)
    # A comment's paragraphs lie deeper.
    return "\n".join("".join(paragraph.itertext()) for paragraph in cell.findall(f"{_TEXT}p"))


def _value(cell: Element, shown: str) -> Cell:
    kind = cell.get(f"{_OFFICE}value-type")
    formula = cell.get(f"{_TABLE}formula", "").removeprefix("of:")
    if cell.get(_CALC_TYPE) == "error" or _ERROR.fullmatch(shown[:100]):
        return shown or "#VALUE!"
    numeric = kind in ("float", "currency", "percentage")
    if_missing = "0" if formula else ""  # only a formula may lack its number
    number = float(cell.get(f"{_OFFICE}value", if_missing)) if numeric else 0
    lacks_number = not number and (numeric or kind is None)
    if formula and lacks_number and cell.find(f"{_TEXT}p") is None:
        return formula  # it was never calculated, and must not pass for empty or 0
    if numeric:
        return Percentage(number) if kind == "percentage" else number
    if kind == "date":
        return cell.attrib[f"{_OFFICE}date-value"].replace("T", " ").removesuffix(" 00:00:00")
    return shown or cell.get(f"{_OFFICE}string-value", "")
