"""From a file to its text, whatever the encoding."""

import codecs
import sys
from pathlib import Path

from ..errors import InputError, quoted, size_text

_ENCODINGS = ["utf-8", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
# One control character makes chardet take a short table for binary data, so it is shown other bytes
# in their place. With DEL, a letter in UTF-16 stays a letter. But UTF-32 stores the Unicode planes
# 1, 2 and 14 as those bytes, and has no plane 127, so they become form feeds.
_CONTROLS = bytes([1, 2, 14, *range(3, 9), *range(15, 32)])
_WITHOUT_CONTROLS = bytes.maketrans(_CONTROLS, b"\f" * 3 + b"\x7f" * 23)
_NOT_TEXT = "the file is not text; save it as CSV, xlsx or JSON"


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
    """The text, and a note if its code page was assumed. Keys and numbers read alike in any."""
    data = data.removeprefix(codecs.BOM_UTF8)
    name = encoding
    if not name:
        from chardet import detect  # it takes a while, and a site has it only for uploads

        sample = data.translate(_WITHOUT_CONTROLS)
        name = detect(sample, max_bytes=sys.maxsize, include_encodings=_ENCODINGS)["encoding"]
    if not name:
        raise InputError(_NOT_TEXT)
    try:
        text = data.decode(name, "strict" if encoding else "replace")
    except (LookupError, UnicodeError):
        cause = f"{quoted(encoding)} is unknown or is not the file's"
        raise InputError(f"encoding: {cause}; give a name such as cp1250") from None
    if "\0" in text:
        raise InputError(_NOT_TEXT)
    text = text.lstrip("\ufeff").rstrip("\x1a")  # the marks of a file's start and end
    if encoding or text.isascii() or name.lower().startswith("utf"):
        return text, []
    advice = "if names look wrong, save it as UTF-8"
    return text, [f"the file is not UTF-8 and was read as Windows-1252; {advice}"]
