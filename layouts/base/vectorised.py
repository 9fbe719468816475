"""Content for many steps of a slider at once. What all steps share is sent once, and assets/base/steps.mjs picks one.

Builders get arrays with a value for each step. A page at rest is the case of one step, and is plain content.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray


@dataclass(frozen=True)
class Stepped:
    """A part of a figure that differs from step to step, along its first axis."""

    rows: NDArray[Any]


def stepped(rows: ArrayLike) -> Any:
    """A figure's number or array, from a row of it for each step."""
    array = np.ascontiguousarray(rows)
    first = array[0]
    if len(array) == 1 or ((array == first) | (array != array) & (first != first)).all():
        return first if array.ndim > 1 else first.item()
    return Stepped(array)


def each_step(text: Callable[..., str], *columns: ArrayLike) -> list[str]:
    """`text` of each step's values."""
    arrays = np.broadcast_arrays(*map(np.atleast_1d, columns)) if len(columns) > 1 else [np.atleast_1d(columns[0])]
    return list(map(text, *(array.tolist() for array in arrays)))


def each(text: Callable[..., str], *columns: ArrayLike) -> str:
    """The same as one string. Users' text cannot hold the two control characters that part the steps."""
    texts = each_step(text, *columns)
    return texts[0] if texts.count(texts[0]) == len(texts) else "\f" + "\t".join(texts) + "\f"
