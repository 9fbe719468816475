"""One sheet of plain values as an Excel workbook, written with XlsxWriter."""

import math
import re
from typing import IO, Any

from ...errors import InputError
from ..grid import EXCEL_ROWS, Rows

_UNPRINTABLE = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# XlsxWriter takes the first for its own markup, and escapes only half of the second. Parted into runs, both stay text.
_MISWRITTEN = re.compile(r"\A<r>|_x\w{4}_x\w{4}_")


class _AllDigits(float):
    def __format__(self, spec: str) -> str:
        return repr(self)  # XlsxWriter asks for 16 digits, and a float may need 17


def write_workbook(rows: Rows, file: IO[bytes], scratch: str | None) -> None:
    """One sheet of plain values. They wait in the `scratch` folder, or else in memory."""
    import xlsxwriter

    where = {"constant_memory": True, "tmpdir": scratch} if scratch else {"in_memory": True}
    try:
        with xlsxwriter.Workbook(file, where | {"use_zip64": True}) as book:
            sheet = book.add_worksheet("results")
            for line, row in enumerate(rows):
                if line == EXCEL_ROWS:
                    raise InputError(f"a workbook holds at most {EXCEL_ROWS:,} rows; write CSV instead")
                for at, value in enumerate(row):
                    _write_cell(sheet, line, at, value)
    except xlsxwriter.exceptions.FileCreateError as error:
        raise error.args[0] from None  # the OSError behind it, such as a full disk


def _write_cell(sheet: Any, line: int, at: int, value: Any) -> None:
    if isinstance(value, float):
        if math.isfinite(value):
            sheet.write_number(line, at, _AllDigits(value))
    elif isinstance(value, int) and abs(value) < 10**15:  # a longer one would lose digits
        sheet.write(line, at, value)
    elif _MISWRITTEN.search(text := _UNPRINTABLE.sub(" ", str(value))):
        sheet.write_rich_string(line, at, *text[:2], *re.split("(?<=_)(?=x)", text[2:5000], maxsplit=100))
    elif text:
        sheet.write_string(line, at, text)
