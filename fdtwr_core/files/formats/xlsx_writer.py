"""One sheet of plain values as an Excel workbook (ECMA-376), compressed as it is written.

XlsxWriter and openpyxl either hold all rows in memory, or keep them in named files, which outlive
a killed process.
"""

import math
import re
import zipfile
from collections.abc import Sequence
from html import escape
from itertools import product
from string import ascii_uppercase
from typing import IO, Any

from ...errors import InputError
from ..grid import EXCEL_ROWS
from .columnwise import Rows, blocks_of_columns, float_texts, holds_floats, texts_of

_LONGEST_TEXT = 32_767  # that a cell holds
_QUICK_LEVEL = 2  # of compression
_COLUMNS = [
    "".join(letters) for count in (1, 2) for letters in product(ascii_uppercase, repeat=count)
]
NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_READ_AS_AN_ESCAPE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)|\r")
_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f'xmlns="{_SCHEMAS}/spreadsheetml/2006/main"'
_KINDS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_TYPE = "application/vnd.openxmlformats-"
_SPREADSHEET = f"{_TYPE}officedocument.spreadsheetml"
_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'


def _relationship(kind: str, part: str) -> str:
    link = f'<Relationship Id="rId1" Type="{_KINDS}/{kind}" Target="{part}"/>'
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{link}</Relationships>'


_SHEET = "xl/worksheets/sheet1.xml"
_OTHER_PARTS = {
    "[Content_Types].xml": f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
    f'<Default Extension="rels" ContentType="{_TYPE}package.relationships+xml"/>'
    '<Default Extension="xml" ContentType="application/xml"/>'
    f'<Override PartName="/xl/workbook.xml" ContentType="{_SPREADSHEET}.sheet.main+xml"/>'
    f'<Override PartName="/{_SHEET}" ContentType="{_SPREADSHEET}.worksheet+xml"/></Types>',
    "_rels/.rels": _relationship("officeDocument", "xl/workbook.xml"),
    "xl/workbook.xml": f'<workbook {_MAIN} xmlns:r="{_KINDS}">'
    '<sheets><sheet name="results" sheetId="1" r:id="rId1"/></sheets></workbook>',
    "xl/_rels/workbook.xml.rels": _relationship("worksheet", _SHEET.removeprefix("xl/")),
}


def write_workbook(rows: Rows, file: IO[bytes]) -> None:
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=_QUICK_LEVEL) as book:
        for name, content in _OTHER_PARTS.items():
            book.writestr(name, _DECLARATION + content)
        with book.open(_SHEET, "w") as sheet:
            size = sheet.write(f"{_DECLARATION}<worksheet {_MAIN}><sheetData>".encode())
            last_line = 0
            for columns in blocks_of_columns(rows):
                lines = range(last_line + 1, last_line + 1 + len(columns[0]))
                last_line = lines[-1]
                block = _rows_xml(columns, list(map(str, lines))).encode()
                if last_line > EXCEL_ROWS or size + len(block) > 0.95 * zipfile.ZIP64_LIMIT:
                    raise InputError(
                        f"a workbook holds at most {EXCEL_ROWS:,} rows and 2 GB; write CSV instead"
                    )
                size += sheet.write(block)
            sheet.write(b"</sheetData></worksheet>")


def _rows_xml(columns: list[Sequence[Any]], lines: list[str]) -> str:
    parts = [[f'<row r="{line}">' for line in lines]]
    for letters, cells in zip(_COLUMNS, columns, strict=False):
        placed = zip(lines, _contents(cells), strict=True)
        parts.append([f'<c r="{letters}{line}"{rest}' if rest else "" for line, rest in placed])
    return "</row>".join(map("".join, zip(*parts, strict=True))) + "</row>"


def _contents(cells: Sequence[Any]) -> list[str]:
    if not holds_floats(cells) or math.inf in cells or -math.inf in cells:
        return texts_of(cells, _content)
    return [f"><v>{text}</v></c>" if text else "" for text in float_texts(cells)]


def _content(value: Any) -> str:
    """The XML of a cell, from after its place; nothing for an empty one."""
    if isinstance(value, float):
        return f"><v>{float(value)!r}</v></c>" if math.isfinite(value) else ""
    if isinstance(value, bool):
        return f' t="b"><v>{value:d}</v></c>'
    if isinstance(value, int) and abs(value) < 10**15:  # a longer one would lose digits
        return f"><v>{value}</v></c>"
    text = NOT_IN_XML.sub(" ", str(value)[:_LONGEST_TEXT])
    text = _READ_AS_AN_ESCAPE.sub(lambda found: f"_x{ord(found[0]):04X}_", text)
    if not text:
        return ""
    return f' t="inlineStr"><is><t xml:space="preserve">{escape(text, quote=False)}</t></is></c>'
