"""Numbers that are one value for all points or an array with one for each, and records of them.

A single point is solved in NumPy's scalars, whose arithmetic is several times quicker than that of
the smallest array. NumPy's functions of two or three arguments are slow on them, though, so the
solver takes those from here.
"""

from collections.abc import Callable, Sequence
from math import isnan
from operator import itemgetter, methodcaller
from typing import Any, TypeVar

import numpy as np
from numpy import float64, ndarray  # looking them up in `np` would slow each call by a fifth
from numpy.typing import NDArray

Floats = NDArray[float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]
Values = float | Floats  # one for all points, or one for each
Flags = bool | np.bool_ | Mask  # likewise
# A plain number for a single scenario, and else an array. Only the caller knows which.
Shaped = Any
Record = TypeVar("Record")
TINY = 1e-300  # stands in for zero in a divisor or a logarithm
_PLAIN = (float, int)


def maximum(one: Values, other: Values) -> Shaped:
    if isinstance(one, float) and isinstance(other, float):
        return float64(one if one > other or isnan(one) else other)
    return np.maximum(one, other)


def minimum(one: Values, other: Values) -> Shaped:
    if isinstance(one, float) and isinstance(other, float):
        return float64(one if one < other or isnan(one) else other)
    return np.minimum(one, other)


def fmax(one: Values, other: Values) -> Shaped:
    """The maximum, which ignores a NaN."""
    if isinstance(one, float) and isinstance(other, float):
        return float64(one if one > other or isnan(other) else other)
    return np.fmax(one, other)


def fmin(one: Values, other: Values) -> Shaped:
    """The minimum, which ignores a NaN."""
    if isinstance(one, float) and isinstance(other, float):
        return float64(one if one < other or isnan(other) else other)
    return np.fmin(one, other)


def where(flags: Flags, one: Values, other: Values) -> Shaped:
    if isinstance(one, float) and isinstance(other, float) and not isinstance(flags, ndarray):
        return float64(one if flags else other)
    return np.where(flags, one, other)


def anywhere(flags: Flags) -> bool:
    return bool(np.count_nonzero(flags) if isinstance(flags, ndarray) else flags)


def spread(values: Floats, shape: tuple[int, ...]) -> Floats:
    return values if values.shape == shape else np.broadcast_to(values, shape)


def filled(shape: int | tuple[int, ...], values: Values) -> Shaped:
    """A value for each point: `np.full`, but a scalar for the shape ()."""
    return float64(values) if shape == () else np.full(shape, values, dtype=float)


def in_use(values: Values) -> bool:
    """Whether a quantity is other than zero at any point."""
    return anywhere(values != 0)


def between(values: Values, least: Values, most: Values) -> Floats:
    """Like `np.clip`, but quicker on small arrays, and NaN counts as too little."""
    return fmin(fmax(values, least), most)


def samples(size: int, most: int = 8) -> Indices:
    """Evenly spread indices, with the first and the last."""
    return np.linspace(0, size - 1, min(size, most)).astype(int)


def select(record: Record, points: Any) -> Record:
    """The same record for some of its points."""
    return _mapped(record, itemgetter(points))


def taken(record: Record, points: Indices) -> Record:
    """`select` for a row of points, and quicker."""
    return _mapped(record, methodcaller("take", points))


def amended(
    columns: Sequence[Any], flags: Flags, function: Callable[..., Sequence[Any]], arguments: Any
) -> Sequence[Any]:
    """The columns, with what `function` gives at the flagged points. It sees only those points.

    Arrays are written into, so the columns must be the caller's own.
    """
    if not isinstance(flags, ndarray):
        return function(*arguments) if flags else columns
    (points,) = flags.nonzero()
    if points.size == 0:
        return columns
    if points.size == flags.size:
        return function(*arguments)
    for column, values in zip(columns, function(*taken(arguments, points)), strict=True):
        column[points] = values
    return columns


def flat(record: Record, shape: tuple[int, ...]) -> Record:
    """The same record with its points in one row. Its arrays broadcast to `shape`."""
    if not shape:
        return record
    return _mapped(record, lambda values: spread(values, shape).reshape(-1))


def _mapped(source: Any, change: Callable[[Floats], Floats]) -> Any:
    """A record with each of its arrays changed. It may nest dataclasses, tuples and dicts."""
    if isinstance(source, ndarray):
        return change(source) if source.ndim else source
    if isinstance(source, _PLAIN):
        return source
    if isinstance(source, tuple):
        return tuple([_mapped(item, change) for item in source])
    if isinstance(source, dict):
        return {name: _mapped(item, change) for name, item in source.items()}
    if hasattr(source, "__dataclass_fields__"):
        changed = object.__new__(type(source))
        fields = vars(changed)
        for name, item in vars(source).items():
            fields[name] = item if isinstance(item, _PLAIN) else _mapped(item, change)
        return changed
    return source
