"""Tables that open correctly in a spreadsheet, written whole or not at all."""

import codecs
import csv
import io
import math
import os
import re
import shutil
import tempfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice
from pathlib import Path
from typing import IO, Any

import numpy as np

from ..errors import InputError
from ..optimum.result import Result
from .rows import EXCEL_ROWS

Rows = Iterable[Sequence[Any]]  # the header first
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_CONTROL_CHARACTERS = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f]")


def result_rows(results: Mapping[str, Result]) -> Iterator[list[tuple[Any, ...]]]:
    """For each point of one-dimensional results: a row per strategy, of its id and fields."""
    tables = []
    for id, result in results.items():
        columns = [np.ravel(column).tolist() for column in result.to_dict().values()]
        tables.append(zip([id] * len(columns[0]), *columns, strict=True))
    return map(list, zip(*tables, strict=True))


def write_csv(rows: Rows, file: IO[bytes]) -> bool:
    """UTF-8 without a mark. Returns whether all of it is ASCII."""
    remaining, only_ascii = iter(rows), True
    while block := list(islice(remaining, 5000)):
        buffer = io.StringIO()
        csv.writer(buffer).writerows([map(_csv_cell, row) for row in block])
        text = buffer.getvalue()
        only_ascii = only_ascii and text.isascii()
        file.write(text.encode(errors="replace"))
    return only_ascii


def write_table(rows: Rows, file: IO[bytes], suffix: str = ".csv") -> None:
    """An xlsx workbook, or CSV. Excel needs a byte-order mark to read anything but ASCII."""
    if suffix.lower() == ".xlsx":
        _write_workbook(rows, file)
        return
    with tempfile.SpooledTemporaryFile(max_size=50_000_000) as body:
        if not write_csv(rows, body):
            file.write(codecs.BOM_UTF8)
        body.seek(0)
        shutil.copyfileobj(body, file)


def table_bytes(rows: Rows, suffix: str = ".csv") -> bytes:
    file = io.BytesIO()
    write_table(rows, file, suffix)
    return file.getvalue()


def save_table(rows: Rows, path: Path) -> None:
    """The old file stays as it is until the new one is complete."""
    try:
        if path.exists() and not path.is_file():  # a device or a pipe must not be replaced
            with path.open("wb") as file:
                write_table(rows, file, path.suffix)
            return
        target = path.resolve()
        draft = target.with_name(f".{target.name}.{os.getpid()}.part")
        try:
            with draft.open("wb") as file:
                write_table(rows, file, path.suffix)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None


def _csv_cell(value: Any) -> Any:
    if isinstance(value, float):
        return "" if math.isnan(value) else repr(value).removesuffix(".0")
    if isinstance(value, str):
        # A leading apostrophe keeps a spreadsheet from running the text as a formula.
        return "'" + value if value.lstrip(" ").startswith(_FORMULA_STARTS) else value
    return str(value).lower() if isinstance(value, bool) else value


def _write_workbook(rows: Rows, file: IO[bytes]) -> None:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell

    book = Workbook(write_only=True)
    sheet = book.create_sheet("results")

    def cell(value: Any) -> Any:
        if not isinstance(value, str):
            return None if isinstance(value, float) and math.isnan(value) else value
        text = WriteOnlyCell(sheet, _CONTROL_CHARACTERS.sub(" ", value))
        text.data_type = "s"  # never a formula
        return text if value else None

    for count, row in enumerate(rows, 1):
        if count > EXCEL_ROWS:
            raise InputError(f"a workbook holds at most {EXCEL_ROWS:,} rows; write CSV instead")
        sheet.append([cell(value) for value in row])
    book.save(file)
