"""JSON as people type it: with comments, and with a comma after the last entry."""

import json
import re
from typing import Any

from ...errors import InputError, quoted
from ...inputs.values import plain_key

_STRING = r'"(?:[^"\\]++|\\.)*+"?'
_COMMENT = r"(?://|#)[^\r\n]*+|/\*.*?(?:\*/|\Z)"
_GAP = rf"(?:\s++|(?>{_COMMENT}))*+"
_OBJECTS = re.compile(rf'{_GAP}(?:\[{_GAP}[{{\]]|\{{{_GAP}")', re.DOTALL)
_IGNORED = [re.compile(rf"{_STRING}|({part})", re.DOTALL) for part in (_COMMENT, r",(?=\s*+[}\]])")]


def holds_objects(text: str) -> bool:
    """Whether it begins as a JSON object does, or a list of them."""
    return bool(_OBJECTS.match(text))


def read_json(text: str) -> Any:
    for pattern in _IGNORED:  # blanked, so that an error keeps its line and column
        text = pattern.sub(lambda found: re.sub(".", " ", found[0]) if found[1] else found[0], text)
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise InputError(f"not valid JSON at line {error.lineno}, column {error.colno}: {error.msg}") from None
    except InputError:
        raise
    except (ValueError, RecursionError):
        raise InputError("not a scenario: it nests too deeply, or holds an endless number") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Keys that are plain words get their plain spelling. In others, letter case may tell MB/s from Mb/s."""
    keys: dict[str, Any] = {}
    for written, value in pairs:
        key = written if re.search(r"[(\[/]", written) else plain_key(written)
        if key in keys:
            raise InputError(f"the key {quoted(key)} stands twice; keep one", (key,))
        keys[key] = value
    return keys
