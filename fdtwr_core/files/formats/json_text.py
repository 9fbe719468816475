"""JSON as people type it: with comments, and with a comma after the last entry."""

import json
import re
from typing import Any

from ...errors import InputError, errors_at, quoted
from ...inputs.values import plain_key
from ..cells import Cell
from ..grid import MAX_COLUMNS, Limits, Place, Row, trimmed

FORMAT_VERSION = 1
_STRING = r'"(?:[^"\\]++|\\.)*+"?'
_COMMENT = r"(?://|#)[^\r\n]*+|/\*.*?(?:\*/|\Z)"
_GAP = rf"(?:\s++|(?>{_COMMENT}))*+"
_OBJECTS = re.compile(rf'{_GAP}(?:\[{_GAP}[{{\]]|\{{{_GAP}")', re.DOTALL)
_TRAILING_COMMA = rf",(?={_GAP}[}}\]])"
# A string is matched too, so that nothing is found inside it.
_IGNORED = re.compile(rf"{_STRING}|({_COMMENT}|{_TRAILING_COMMA})", re.DOTALL)


def holds_objects(text: str) -> bool:
    """Whether a text begins as a JSON object does, or a list of them."""
    return bool(_OBJECTS.match(text))


def read_json(text: str) -> Any:
    try:
        return json.loads(_IGNORED.sub(_blanked, text), object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"not valid JSON at {place}: {error.msg}") from None
    except InputError:
        raise
    except (ValueError, RecursionError):
        message = "not a scenario: it nests too deeply, or holds an endless number"
        raise InputError(message) from None


def _blanked(found: re.Match[str]) -> str:
    """Spaces in place of what is ignored, so that an error keeps its line and column."""
    return re.sub(".", " ", found[0]) if found[1] else found[0]


def unwrapped(keys: Any) -> dict[str, Any]:
    """The keys of one scenario in JSON. What `--json` prints is such a scenario too."""
    if not isinstance(keys, dict):
        raise InputError('a scenario is one JSON object, such as {"cancellation_db": 45}')
    version = keys.pop("version", FORMAT_VERSION)
    if isinstance(version, bool) or version not in (FORMAT_VERSION, str(FORMAT_VERSION), None):
        cause = f"is not known to this release, which reads version {FORMAT_VERSION}"
        raise InputError(f"version: {quoted(version)} {cause}", ("version",))
    if "results" in keys and isinstance(keys.get("scenario"), dict):
        keys = keys["scenario"]
    if isinstance(keys.get("strategies"), list):
        keys["strategies"] = ",".join(map(str, keys["strategies"]))
    for key, value in keys.items():
        if isinstance(value, list | dict):
            raise InputError(f"{quoted(key)} holds several values; give one", (key,))
    return keys


def json_grid(text: str, limits: Limits) -> tuple[Row, list[Row], Place]:
    """A header of all keys, a row for each object of the list, and where their cells stood."""
    document = read_json(text)
    items = document if isinstance(document, list) else [document]
    limits.check_size(len(items))
    objects = []
    for number, item in enumerate(items, 1):
        with errors_at(f"item {number}"):
            objects.append(unwrapped(item))
    headers = list(dict.fromkeys(key for keys in objects for key in keys))
    if len(headers) > MAX_COLUMNS:
        raise InputError(f"the list has more keys than the limit of {MAX_COLUMNS}")
    limits.check_size(len(objects), len(headers))
    rows = [
        trimmed(number, (_cell(keys.get(key)) for key in headers))
        for number, keys in enumerate(objects, 1)
    ]

    def place(item: int, at: int) -> str:
        key = f"key {quoted(headers[at])}"
        return f"item {item}, {key}" if item else key

    return (0, list(headers)), rows, place


def _cell(value: Any) -> Cell:
    if isinstance(value, bool):
        return str(value).lower()
    return "" if value is None else value


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """An object's keys in their plain spelling. One that stands twice is refused."""
    keys: dict[str, Any] = {}
    for written, value in pairs:
        has_unit = re.search(r"[(\[/]", written)  # whose letter case may tell MB/s from Mb/s
        key = written if has_unit else plain_key(written)
        if key in keys:
            raise InputError(f"the key {quoted(key)} stands twice; keep one", (key,))
        keys[key] = value
    return keys
