"""Tables as Python programs hold them: a DataFrame, or a dict of columns."""

import math
from collections.abc import Iterator
from itertools import chain, zip_longest
from numbers import Integral, Real
from typing import Any

from ...errors import InputError, quoted
from ..cells import Cell
from ..grid import Row, trimmed


def frame_rows(source: Any) -> Iterator[Row]:
    """The header, and the rows that are not empty."""
    if hasattr(source, "reset_index") and hasattr(source, "columns"):
        index_holds_data = any(source.index.names) or source.index.dtype.kind not in "iu"
        if index_holds_data:
            source = source.reset_index(allow_duplicates=True)
        source = source.astype(object).where(source.notna(), None)
    try:
        headers, columns = zip(*source.items(), strict=True)
        lines = chain([headers], zip_longest(*columns))
    except (AttributeError, TypeError, ValueError):
        advice = "give a path, a DataFrame or a dict of columns"
        raise InputError(f"{quoted(source)} is not a table; {advice}") from None
    rows = (trimmed(line, map(_cell, values)) for line, values in enumerate(lines, 1))
    return ((line, cells) for line, cells in rows if cells)


def _cell(value: Any) -> Cell:
    if isinstance(value, bool) or not isinstance(value, Real):
        return "" if value is None else str(value)
    if isinstance(value, Integral):
        return int(value)
    return "" if math.isnan(value) else float(value)
