"""Records whose fields each hold one value for all points, or an array with a value per point."""

from typing import Any, TypeVar

import numpy as np

# A float or an array of floats. Typing the two apart would only add casts to every formula.
Values = Any
Record = TypeVar("Record")


def select(record: Record, points: Any) -> Record:
    """The same record for some of its points; it may nest dataclasses, tuples and dicts."""
    source: Any = record
    if isinstance(source, np.ndarray):
        chosen: Any = source[points] if source.ndim else source
    elif isinstance(source, tuple):
        chosen = tuple(select(item, points) for item in source)
    elif isinstance(source, dict):
        chosen = {name: select(item, points) for name, item in source.items()}
    elif hasattr(source, "__dataclass_fields__"):
        chosen = object.__new__(type(source))
        vars(chosen).update(select(vars(source), points))
    else:
        chosen = source
    return chosen
