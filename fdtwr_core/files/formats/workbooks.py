"""Rows out of a workbook, xlsx or OpenDocument."""

import warnings
from collections.abc import Iterable, Iterator

from ...errors import InputError, quoted
from ..cells import Formatted
from ..grid import ROWS_SEARCHED, Limits, Row, cells_under, note_on
from ..header.vocabulary import Vocabulary
from .merges import unmerged
from .ods import ods_sheets
from .package import Package
from .sheet import Sheet

_ZIP, _OLD_WORKBOOK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(data: bytes) -> bool:
    """Whether a file is a workbook. A kind that cannot be read is refused."""
    if data.startswith(_OLD_WORKBOOK):
        advice = "save it as plain xlsx or CSV"
        raise InputError(f"this is an old .xls or a password-protected workbook; {advice}")
    return data.startswith(_ZIP)


def read_sheet(
    data: bytes, limits: Limits, name: str | None, vocabulary: Vocabulary
) -> tuple[list[Row], list[str]]:
    """The rows of the named sheet, or else of the only visible one with a header; and notes.

    The other sheets may have any length.
    """
    from .xlsx import xlsx_sheets  # openpyxl takes a while, and most tables are text

    def is_wanted(sheet: Sheet) -> bool:
        if name:
            return sheet.name == name
        return sheet.visible and vocabulary.best_score(sheet.rows()).known > 0

    try:
        with warnings.catch_warnings(), Package(data) as package:
            warnings.simplefilter("ignore")  # about styles and extensions that do not concern us
            # zipfile never unpacks a member past its declared size, so that can be trusted.
            limits.check_unpacked(sum(member.file_size for member in package.infolist()))
            if "content.xml" in package:
                sheets = ods_sheets(package, limits, is_wanted)
            else:
                sheets = xlsx_sheets(package, limits)
            sheet = _choose(sheets, name, vocabulary, limits)
            limits.check_size(sheet.length - ROWS_SEARCHED)
            rows = list(_counted(sheet.rows(), limits))
            rows = unmerged(rows, sheet.spans, vocabulary, limits)
            return list(_counted(rows, limits)), _on_hidden(sheet, rows)
    except InputError:
        raise
    except Exception as error:  # whatever the zip and XML parsers raise
        advice = "save it again, without a password, or as CSV"
        raise InputError(f"the file is not a readable xlsx or ods workbook; {advice}") from error


def _on_hidden(sheet: Sheet, rows: list[Row]) -> list[str]:
    """Notes on the hidden rows and columns that hold anything."""
    lines = [line for line, _ in rows if line in sheet.hidden_lines]
    hidden = sorted(sheet.hidden_columns)
    columns = [at + 1 for at in hidden if any(cell != "" for cell in cells_under(rows, at))]
    words = "hidden in the sheet, but read like any other"
    return note_on("line", lines, words) + note_on("column", columns, words)


def _counted(rows: Iterable[Row], limits: Limits) -> Iterator[Row]:
    """The same rows, within the limits. A shared text counts in each cell that shows it."""
    size = 0
    for count, (line, cells) in enumerate(rows, 1):
        limits.check_size(count - ROWS_SEARCHED)
        size += sum(len(str(cell)) for cell in cells if isinstance(cell, str | Formatted))
        limits.check_unpacked(size)
        yield line, cells


def _choose(sheets: list[Sheet], name: str | None, vocabulary: Vocabulary, limits: Limits) -> Sheet:
    if name is not None:
        by_name = {sheet.name: sheet for sheet in sheets}
        if name not in by_name:
            raise InputError(f"sheet: there is no {quoted(name)}; give one of {', '.join(by_name)}")
        return by_name[name]
    visible = [sheet for sheet in sheets if sheet.visible]
    scored = [(vocabulary.best_score(_counted(sheet.rows(), limits)), sheet) for sheet in visible]
    with_keys = [sheet for score, sheet in scored if score.exact]
    tables = with_keys or [sheet for score, sheet in scored if score.known]
    if len(tables) > 1:
        listed = ", ".join(quoted(sheet.name) for sheet in tables)
        advice = "keep one, or name one with --sheet"
        raise InputError(f"several sheets hold such a table ({listed}); {advice}")
    _, best = max(scored, key=lambda each: each[0])
    return best
