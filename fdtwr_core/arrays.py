"""The types of numbers, and records whose fields hold one value for all points or an array with a value per point."""

from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]
Values = float | Floats  # one for all points, or one for each
Flags = bool | np.bool_ | Mask  # likewise
# What the public API hands out: a plain number for a single scenario, and else an array. Only the caller knows which.
Shaped = Any
Record = TypeVar("Record")


def spread(values: Floats, shape: tuple[int, ...]) -> Floats:
    return values if values.shape == shape else np.broadcast_to(values, shape)


def select(record: Record, points: Any) -> Record:
    """The same record for some of its points; it may nest dataclasses, tuples and dicts."""
    source: Any = record
    chosen: Any = source
    if isinstance(source, np.ndarray):
        chosen = source[points] if source.ndim else source
    elif isinstance(source, tuple):
        chosen = tuple([select(item, points) for item in source])
    elif isinstance(source, dict):
        chosen = {name: item if isinstance(item, float) else select(item, points) for name, item in source.items()}
    elif hasattr(source, "__dataclass_fields__"):
        chosen = object.__new__(type(source))
        vars(chosen).update(select(vars(source), points))
    return chosen
