"""Tables that open correctly in a spreadsheet, written whole or not at all."""

import codecs
import io
import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from ..errors import InputError
from .formats.columnwise import Rows
from .formats.csv_writer import write_csv
from .formats.xlsx_writer import write_workbook


def table_bytes(rows: Rows, suffix: str = ".csv") -> bytes:
    file = io.BytesIO()
    _write(rows, file, suffix, None)
    return file.getvalue()


def save_table(rows: Rows, path: Path) -> None:
    with whole_file(path) as (file, scratch):
        _write(rows, file, path.suffix, scratch)


@contextmanager
def whole_file(path: Path) -> Iterator[tuple[IO[bytes], str | None]]:
    """A file to write, and any folder for scratch. The old file stays until the new is whole."""
    try:
        if path.exists() and not path.is_file():  # a device or a pipe must not be replaced
            with path.open("wb") as device:
                memory = io.BytesIO()
                yield memory, None
                device.write(memory.getvalue())
            return
        target = path.resolve()
        # Replacing a file asks only for its folder's permission.
        if target.exists() and not (os.access(target, os.W_OK) and target.stat().st_mode & 0o222):
            raise InputError(f"cannot write {path}: it is write-protected")
        with tempfile.TemporaryDirectory(prefix=f".{target.name}.", dir=target.parent) as scratch:
            draft = Path(scratch, "draft")
            with draft.open("wb") as file:
                yield file, scratch
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None


def _write(rows: Rows, file: IO[bytes], suffix: str, scratch: str | None) -> None:
    """Write an xlsx workbook, or CSV."""
    if suffix.lower() == ".xlsx":
        write_workbook(rows, file)
        return
    # Excel needs a byte-order mark to read anything but ASCII, so CSV is spooled first.
    with tempfile.TemporaryFile(dir=scratch) if scratch else io.BytesIO() as body:
        is_ascii = write_csv(rows, body)
        if not is_ascii:
            file.write(codecs.BOM_UTF8)
        body.seek(0)
        shutil.copyfileobj(body, file)
