"""A sheet's XML without its empty rows. Colouring a column may store a million of them.

A pattern passes over them many times faster than a parser. It takes only what is surely empty,
and leaves any other row to the parser.
"""

import re


def _run_of(row: str, inside: str) -> re.Pattern[bytes]:
    """The pattern of one or more rows that hold no text, and no tag but those `inside`."""
    rest = rf">(?:\s*+</?(?:{inside})>)*+\s*+</{row}>"
    one = rf"<{row}(?=[\s/>])[^<>]*+(?:(?<=/)>|{rest})\s*+"
    return re.compile(f"{one}(?:{one})*+".encode())


_PREFIX = r"(?:\w++:)?"
_XLSX_CELL = rf"{_PREFIX}[cv](?=[\s/>])[^<>]*+"  # or its value
_XLSX_ROWS = _run_of(f"{_PREFIX}row", _XLSX_CELL)
_NUMBERED_ROW_OR_END = re.compile(rf"<{_PREFIX}row\b[^<>]*\sr=|</{_PREFIX}sheetData>".encode())

# Other attributes may hold a value, a formula or a merge.
_ODS_LOOKS = r'\s++table:(?:style-name|number-columns-repeated|content-validation-name)="[^"]*+"'
_ODS_ROWS = _run_of("table:table-row", rf"(?:table:table-cell(?:{_ODS_LOOKS})*+|text:p)\s*+/?")
_REPEATS = re.compile(rb"table:number-rows-repeated\s*=\s*.0*([1-9]\d*)")


def xlsx_without_empty_rows(xml: bytes) -> bytes:
    """The sheet without them. Before a row that states no number, they only lose their cells."""

    def shortened(run: re.Match[bytes]) -> bytes:
        if _NUMBERED_ROW_OR_END.match(xml, run.end()):
            return b""
        return re.sub(f"</?{_XLSX_CELL}>".encode(), b"", run[0])

    return _XLSX_ROWS.sub(shortened, xml)


def ods_without_empty_rows(xml: bytes) -> bytes:
    """Any piece of the XML, with one repeated row for each run: later rows keep their line."""

    def shortened(run: re.Match[bytes]) -> bytes:
        written = xml.count(b"<table:table-row", *run.span())
        repeats = sum(int(count) - 1 for count in _REPEATS.findall(xml, *run.span()))
        return b'<table:table-row table:number-rows-repeated="%d"/>' % (written + repeats)

    return _ODS_ROWS.sub(shortened, xml)
