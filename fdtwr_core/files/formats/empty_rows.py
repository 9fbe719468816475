"""A sheet's XML without its empty rows. Colouring a column may store a million of them.

A pattern passes over them many times faster than a parser. It takes only what is surely empty,
and leaves any other row to the parser.
"""

import re

_NOTHING = "(?!)"


def _element(name: str, child: str, attributes: str = "[^<>]*+") -> str:
    """The pattern of an element that holds only such children, or nothing."""
    start = rf"<{name}(?=[\s/>]){attributes}"
    return rf"{start}(?:(?<=/)>|>\s*+(?:{child})*+</{name}>)\s*+"


def _run_of(row: str) -> re.Pattern[bytes]:
    return re.compile(f"{row}(?:{row})*+".encode())


_PREFIX = r"(?:\w++:)?"
_XLSX_CELL = _element(f"{_PREFIX}c", _element(f"{_PREFIX}v", _NOTHING))
_XLSX_ROWS = _run_of(_element(f"{_PREFIX}row", _XLSX_CELL))
_NUMBERED_ROW_OR_END = re.compile(rf"<{_PREFIX}row\b[^<>]*\sr=|</{_PREFIX}sheetData>".encode())

# Other attributes may hold a value, a formula or a merge.
_ODS_LOOKS = (
    r'(?:\s++table:(?:style-name|number-columns-repeated|content-validation-name)="[^"]*+")*+'
)
_ODS_CELL = _element("table:table-cell", _element("text:p", _NOTHING), rf"{_ODS_LOOKS}\s*+/?")
_ODS_ROWS = _run_of(_element("table:table-row", _ODS_CELL))
_REPEATS = re.compile(rb"table:number-rows-repeated\s*=\s*.0*([1-9]\d*)")


def xlsx_without_empty_rows(xml: bytes) -> bytes:
    """The sheet without them. Before a row that states no number, they only lose their cells."""

    def shortened(run: re.Match[bytes]) -> bytes:
        if _NUMBERED_ROW_OR_END.match(xml, run.end()):
            return b""
        return re.sub(_XLSX_CELL.encode(), b"", run[0])

    return _XLSX_ROWS.sub(shortened, xml)


def ods_without_empty_rows(xml: bytes) -> bytes:
    """Any piece of the XML, with one repeated row for each run: later rows keep their line."""

    def shortened(run: re.Match[bytes]) -> bytes:
        written = xml.count(b"<table:table-row", *run.span())
        repeats = sum(int(count) - 1 for count in _REPEATS.findall(xml, *run.span()))
        return b'<table:table-row table:number-rows-repeated="%d"/>' % (written + repeats)

    return _ODS_ROWS.sub(shortened, xml)
