"""One sheet of plain values as an xlsx workbook.

The rows go straight into the archive. That needs no temporary file, keeps every digit, and is several
times as fast as the general libraries, which build an object or an XML element for each cell.
"""

import html
import math
import re
import zipfile
from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from typing import IO, Any

from ..errors import InputError
from .rows import EXCEL_ROWS

_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN, _RELATIONS = f"{_SCHEMAS}/spreadsheetml/2006/main", f"{_SCHEMAS}/officeDocument/2006/relationships"
_TYPE = "application/vnd.openxmlformats-"
_SHEET = "xl/worksheets/sheet1.xml"
_POINTER = (
    f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">'
    f'<Relationship Id="rId1" Type="{_RELATIONS}/{{}}" Target="{{}}"/></Relationships>'
)
_FIXED_PARTS = {
    "[Content_Types].xml": f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
    f'<Default Extension="rels" ContentType="{_TYPE}package.relationships+xml"/>'
    '<Default Extension="xml" ContentType="application/xml"/>'
    f'<Override PartName="/xl/workbook.xml" ContentType="{_TYPE}officedocument.spreadsheetml.sheet.main+xml"/>'
    f'<Override PartName="/{_SHEET}" ContentType="{_TYPE}officedocument.spreadsheetml.worksheet+xml"/></Types>',
    "_rels/.rels": _POINTER.format("officeDocument", "xl/workbook.xml"),
    "xl/_rels/workbook.xml.rels": _POINTER.format("worksheet", _SHEET.removeprefix("xl/")),
    "xl/workbook.xml": f'<workbook xmlns="{_MAIN}" xmlns:r="{_RELATIONS}">'
    '<sheets><sheet name="results" sheetId="1" r:id="rId1"/></sheets></workbook>',
}
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_CELL_CHARACTERS = 32_767  # the most that Excel takes
_SHEET_BYTES = 2_000_000_000  # the most that a plain zip archive takes


def write_workbook(rows: Iterable[Sequence[Any]], file: IO[bytes]) -> None:
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
        for name, content in _FIXED_PARTS.items():
            archive.writestr(name, _DECLARATION + content)
        with archive.open(_SHEET, "w") as sheet:
            size = sheet.write(f'{_DECLARATION}<worksheet xmlns="{_MAIN}"><sheetData>'.encode())
            for line, row in enumerate(rows, 1):
                cells = [f'<c r="{_letters(at)}{line}"{rest}' for at, rest in enumerate(map(_cell, row)) if rest]
                size += sheet.write(f'<row r="{line}">{"".join(cells)}</row>'.encode())
                if line > EXCEL_ROWS or size > _SHEET_BYTES:
                    raise InputError(f"a workbook holds at most {EXCEL_ROWS:,} rows and 2 GB; write CSV instead")
            sheet.write(b"</sheetData></worksheet>")


@cache
def _letters(at: int) -> str:
    return (_letters(at // 26 - 1) if at >= 26 else "") + chr(ord("A") + at % 26)


def _cell(value: Any) -> str:
    """A cell's XML after its address; nothing for an empty one."""
    if isinstance(value, float):
        return f"><v>{value}</v></c>" if math.isfinite(value) else ""
    if isinstance(value, bool):
        return f' t="b"><v>{value:d}</v></c>'
    if isinstance(value, int) and abs(value) < 10**15:  # a longer one would lose digits
        return f"><v>{value}</v></c>"
    return _text_cell(str(value))


@lru_cache(maxsize=64)  # a scenario's texts come again for each strategy
def _text_cell(text: str) -> str:
    """An inline string is never a formula."""
    safe = html.escape(_NOT_IN_XML.sub(" ", text[:_CELL_CHARACTERS]), quote=False).replace("\r", "&#13;")
    return text and f' t="inlineStr"><is><t xml:space="preserve">{safe}</t></is></c>'
