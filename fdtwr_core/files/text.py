"""From a file to its text, whatever the encoding."""

import codecs
import sys
from pathlib import Path

from ..errors import InputError, quoted

# UTF-32 first: its little-endian mark begins like that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_WINDOWS_1252 = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(0x80, 0x100)}


def size_text(size: int) -> str:
    return f"{size / 1e6:g} MB" if size >= 1e6 else f"{size / 1e3:g} kB"


def read_bytes(path: str, limit: int) -> bytes:
    """A file's content, or standard input's for `-`. No more than the limit is ever read."""
    try:
        if path == "-":
            data = sys.stdin.buffer.read(limit + 1)
        else:
            with Path(path).open("rb") as file:
                data = file.read(limit + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    if len(data) > limit:
        raise InputError(f"{path} is larger than the limit of {size_text(limit)}")
    return data


def decode(data: bytes, encoding: str | None = None) -> tuple[str, list[str]]:
    """The text, and a note if its code page had to be assumed. Keys and numbers read alike in any."""
    encoding = encoding or next((name for mark, name in _MARKS if data.startswith(mark)), _unmarked_utf16(data))
    notes = []
    try:
        text = data.decode(encoding or "utf-8")
    except LookupError:
        raise InputError(f"encoding: {quoted(encoding)} is unknown; give a name such as cp1250") from None
    except UnicodeError:
        if encoding:
            raise InputError(f"the file is not valid {encoding} text; save it again as UTF-8") from None
        # Byte by byte, so that a file pasted together from both encodings reads right too.
        text = data.decode("utf-8", "surrogateescape").translate(_WINDOWS_1252)
        notes.append("the file is not UTF-8 and was read as Windows-1252; if names look wrong, save it as UTF-8")
    if "\0" in text:
        raise InputError("the file is not text; save it as CSV, xlsx or JSON")
    return text.lstrip("\ufeff").rstrip("\x1a"), notes


def _unmarked_utf16(data: bytes) -> str | None:
    """Mostly ASCII text in UTF-16 has a zero in every other byte."""
    head = data[:400]
    for name, zeros in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
        if zeros.count(0) > len(zeros) / 2:
            return name
    return None
