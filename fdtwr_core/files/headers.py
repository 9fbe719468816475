"""Find a table's header, and tell its keys from the columns that only pass through."""

import difflib
import re
from collections.abc import Sequence
from functools import lru_cache

from ..errors import InputError, quoted
from ..inputs.parameters import PARAMETERS
from ..inputs.presets import PRESET
from ..inputs.values import plain_key

COLUMNS = {PRESET.key: PRESET} | PARAMETERS
ROWS_SEARCHED = 50  # for the header, below titles and notes
_LONGEST_HEADER = 60
_LABELS = {plain_key(parameter.label): key for key, parameter in COLUMNS.items()}


@lru_cache(maxsize=1024)
def near_key(header: str) -> str | None:
    """The key that a header is, or is nearly: misspelt, short of its unit, or given another."""
    name = re.sub(r"[\W_]+", "_", plain_key(header)).strip("_")
    if name in COLUMNS or name in _LABELS:
        return _LABELS.get(name, name)
    if not 4 <= len(name) <= _LONGEST_HEADER:
        return None
    words = set(name.split("_"))
    related = [key for key in COLUMNS if words <= set(key.split("_")) or name.startswith(key + "_")]
    if related:
        return min(related, key=len)
    return next(iter(difflib.get_close_matches(name, COLUMNS, n=1, cutoff=0.8)), None)


def header_score(cells: Sequence[object]) -> tuple[int, int]:
    """How much a row looks like a header: its keys, then its near misses."""
    texts = [cell for cell in cells[:100] if isinstance(cell, str) and len(cell) <= _LONGEST_HEADER]
    keys = sum(plain_key(text) in COLUMNS for text in texts)
    return keys, 0 if keys else sum(near_key(text) is not None for text in texts if re.search("[A-Za-z]{3}", text))


def column_names(cells: Sequence[object], line: int) -> list[str]:
    """Keys in their own spelling, and other headers as they are."""
    names: list[str] = []
    for number, cell in enumerate(cells, 1):
        text = str(cell).strip()
        name = plain_key(text) if plain_key(text) in COLUMNS else text or f"column_{number}"
        place = f"line {line}, column {number}"
        if name not in COLUMNS and (guess := near_key(text)):
            raise InputError(
                f"{place}: the header {quoted(text)} is not a key; did you mean {guess}? "
                "If the column is only a note, give it a name unlike any key"
            )
        if name in COLUMNS and name in names:
            raise InputError(f"{place}: {name} is also column {names.index(name) + 1}; keep one")
        names.append(name)
    return names
