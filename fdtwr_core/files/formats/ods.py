"""The sheets of an OpenDocument spreadsheet.

No library serves here. A few bytes may stand for a million rows, so the file is read as a stream and counted
as it goes: odfpy and odfdo build the whole document first, and calamine does not tell 35% from 0.35.
"""

import zipfile
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import iterparse

from ...errors import InputError
from ..grid import MAX_COLUMNS, ROWS_SEARCHED, Cell, Limits, Percentage, Row, Sheet, trimmed

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "style", "table", "text")
)
_WHITE_SPACE = {f"{_TEXT}s": " ", f"{_TEXT}tab": "\t", f"{_TEXT}line-break": "\n"}
_MOST_SPACES = 100  # in one run


def ods_sheets(archive: zipfile.ZipFile, limits: Limits) -> list[Sheet]:
    sheets, hidden_styles = [], set()
    rows: list[Row] = []
    line, budget = 1, limits.rows * MAX_COLUMNS  # cells, in all sheets together
    with archive.open("content.xml") as content:
        for _, element in iterparse(content):
            if element.tag == f"{_TABLE}table-row":
                cells, count = _cells(line, element), _repeats(element, "rows")
                if cells:
                    limits.check_size(len(rows) + count - ROWS_SEARCHED)
                    if (budget := budget - count * len(cells)) < 0:
                        raise InputError("the workbook's sheets are too large; copy the table to a new one")
                    rows += [(line + each, cells) for each in range(count)]
                line += count
                element.clear()
            elif element.tag == f"{_TABLE}table":
                visible = element.get(f"{_TABLE}style-name") not in hidden_styles
                sheets.append(Sheet(element.get(f"{_TABLE}name", ""), visible, rows.copy))
                rows, line = [], 1
            elif element.tag == f"{_STYLE}style" and any(each.get(f"{_TABLE}display") == "false" for each in element):
                hidden_styles.add(element.get(f"{_STYLE}name"))
    return sheets


def _repeats(element: Element, what: str) -> int:
    return max(int(element.get(f"{_TABLE}number-{what}-repeated", 1)), 1)


def _cells(line: int, row: Element) -> list[Cell]:
    cells: list[Cell] = []
    for element in row:
        value = _value(element)
        # Past the last column that is allowed, it only matters whether there is anything.
        cells += [value] * min(_repeats(element, "columns"), max(MAX_COLUMNS + 1 - len(cells), value != ""))
    return trimmed(line, cells)[1]


def _value(cell: Element) -> Cell:
    kind = cell.get(f"{_OFFICE}value-type")
    paragraphs = cell.findall(f"{_TEXT}p")  # a comment's paragraphs lie deeper
    for each in cell.iter():
        if each.tag in _WHITE_SPACE:
            each.text = _WHITE_SPACE[each.tag] * min(int(each.get(f"{_TEXT}c", 1)), _MOST_SPACES)
    shown = "\n".join("".join(paragraph.itertext()) for paragraph in paragraphs)
    if kind in ("float", "currency", "percentage") and not shown.startswith("Err:"):
        return (Percentage if kind == "percentage" else float)(cell.attrib[f"{_OFFICE}value"])
    if kind == "date":
        return cell.attrib[f"{_OFFICE}date-value"].replace("T", " ").removesuffix(" 00:00:00")
    if kind is None and not paragraphs:  # a formula that was never calculated must not pass for empty
        return cell.get(f"{_TABLE}formula", "").removeprefix("of:")
    return shown or cell.get(f"{_OFFICE}string-value", "")
