"""Records whose fields each hold one value for all points, or an array with a value per point."""

from typing import Any, TypeVar

import numpy as np

# A float or an array of floats. Typing the two apart would only add casts to every formula.
Values = Any
Record = TypeVar("Record")


def spread(values: Values, shape: tuple[int, ...]) -> Values:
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
