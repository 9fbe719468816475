"""Cells as text, a column at a time. Cell by cell, writing takes far longer than solving."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice, zip_longest
from typing import Any

import msgspec
import numpy as np

Rows = Iterable[Sequence[Any]]  # to be written, the header first
_BLOCK_ROWS = 500


def blocks_of_columns(rows: Rows) -> Iterator[list[Sequence[Any]]]:
    """The columns of each block of rows."""
    remaining = iter(rows)
    while block := list(islice(remaining, _BLOCK_ROWS)):
        yield list(zip_longest(*block, fillvalue=""))


def holds_floats(cells: Sequence[Any]) -> bool:
    return set(map(type, cells)) == {float}


def float_texts(numbers: Sequence[float]) -> list[str]:
    """Each number as `repr` writes it, but with no ".0" at its end. NaN is empty.

    >>> float_texts([0.1, 20.0, float("nan"), 2.5e-5])
    ['0.1', '20', '', '2.5e-05']
    """
    # msgspec finds the same digits several times as fast, but it spells exponents differently.
    listed = msgspec.json.encode(numbers).decode().strip("[]") + ","
    texts = listed.replace(".0,", ",").replace("null", "").split(",")[:-1]
    sizes = np.abs(np.fromiter(numbers, float))
    has_exponent = (sizes >= 1e16) | ((sizes < 1e-4) & (sizes > 0))
    for at in np.flatnonzero(has_exponent).tolist():
        texts[at] = repr(numbers[at])
    return texts


def texts_of(cells: Sequence[Any], text_of: Callable[[Any], str]) -> list[str]:
    """The text of each cell. That of a repeated word is made only once."""
    if set(map(type, cells)) not in ({str}, {bool}, {int}):  # a set would take 1.0 for True
        return list(map(text_of, cells))
    texts = {cell: text_of(cell) for cell in set(cells)}
    return [texts[cell] for cell in cells]
