"""Tables that open correctly in a spreadsheet, written whole or not at all."""

import codecs
import csv
import io
import math
import os
import shutil
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import islice
from pathlib import Path
from typing import IO, Any

import numpy as np

from ..errors import InputError
from ..optimum.result import Result
from .xlsx_output import write_workbook

Rows = Iterable[Sequence[Any]]  # the header first
_SPOOL = partial(tempfile.SpooledTemporaryFile, max_size=50_000_000)
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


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


def write_table(rows: Rows, file: IO[bytes], suffix: str, spool: Callable[[], IO[bytes]] = _SPOOL) -> None:
    """An xlsx workbook, or CSV. Excel needs a byte-order mark to read anything but ASCII, so CSV is spooled first."""
    if suffix.lower() == ".xlsx":
        write_workbook(rows, file)
        return
    with spool() as body:
        if not write_csv(rows, body):
            file.write(codecs.BOM_UTF8)
        body.seek(0)
        shutil.copyfileobj(body, file)


def table_bytes(rows: Rows, suffix: str = ".csv") -> bytes:
    """All in memory: a server may have next to no room for temporary files."""
    file = io.BytesIO()
    write_table(rows, file, suffix, io.BytesIO)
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
