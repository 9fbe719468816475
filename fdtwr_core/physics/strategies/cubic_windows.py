"""Where loads of the form low/h + level + high·h + steep·h² are at most 1, for positive h.

Each load is convex, so it has one window of h, between two roots of a cubic.
"""

from itertools import chain
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Values, between, maximum

_TINY = 1e-100
_ONE, _OTHER = np.nonzero(~np.eye(3, dtype=bool))
_Loads = tuple[tuple[Values, ...], ...]


class Windows(NamedTuple):
    """A window for each load along the first axis, from low / room to room / high."""

    low: Floats
    room: Floats
    high: Floats
    least_load: Floats  # not the exact minimum, but smooth, and on the same side of 1

    @classmethod
    def of(cls, *loads: tuple[Values, Values, Values, Values]) -> "Windows":
        """The windows, from each load's four terms. Once one has closed, its ends cross over."""
        if shape := _shape_of(loads):
            return cls(*_window(*_by_term(loads, shape)))
        # For one point, scalars are quicker than an array of the loads.
        return cls(*np.array([_window(*load) for load in loads]).T)

    @classmethod
    def one_sided(cls, *loads: tuple[Values, Values, Values]) -> "Windows":
        """The windows of loads with no steep term, each of which only falls or only rises."""
        low, level, high = _by_term(loads, _shape_of(loads))
        return cls(low, 1 - level, high, level)

    def ends(self) -> tuple[Floats, Floats]:
        return self.low / np.maximum(self.room, 0), self.room / self.high

    def joint_load(self) -> Floats:
        """A smooth measure that passes 1 where three windows cease to overlap."""
        # One begins before the other ends while [[room, low], [high, room]] has no eigenvalue < 0.
        one, other = self.room[_ONE], self.room[_OTHER]
        twice = one + other - np.sqrt((one - other) ** 2 + 4 * self.low[_ONE] * self.high[_OTHER])
        return np.maximum(1 - twice.min(axis=0) / 2, self.least_load.max(axis=0))


def _window(low: Values, level: Values, high: Values, steep: Values) -> tuple[Floats, ...]:
    """The fields of `Windows`, from a load's terms."""
    low, spare = maximum(low, 0.0), 1 - level
    # With this little room it is closed in any case, and the floor keeps what follows moderate.
    floor = maximum(np.sqrt(low * maximum(high, 0.0)), np.cbrt(low * low * steep) / 2)
    room = maximum(spare, floor + _TINY)
    # With h = low / (room·w), the load is 1 where w³ − w² + b·w + c = 0.
    nearest = low / room
    bend = steep * nearest
    b, c = high * nearest / room, bend * nearest / room
    # Viète's formula is stable for the greatest root. Dividing that out leaves a quadratic.
    radius = np.sqrt(maximum(1 - 3 * b, _TINY))
    cosine = between((1 - 4.5 * b - 13.5 * c) / (radius * radius * radius), -1.0, 1.0)
    w = (1 + 2 * radius * np.cos(np.arccos(cosine) / 3)) / 3
    half, net_room = (high + bend / w) / 2, room * w
    # The two parts of the cubic's discriminant, which are equal where the roots meet.
    closing = maximum(b * (4 * b * b + 18 * c) + 27 * c * c, 0.0) / (b * b + 4 * c + _TINY**3)
    far = half + np.sqrt(half * half + steep * net_room)
    return low, net_room - (room - spare), far, level + room * np.sqrt(closing)


def _shape_of(loads: _Loads) -> tuple[int, ...]:
    return np.broadcast(*chain.from_iterable(loads)).shape


def _by_term(loads: _Loads, shape: tuple[int, ...]) -> Floats:
    terms = np.empty((len(loads[0]), len(loads), *shape))
    for column, load in enumerate(loads):
        for row, term in enumerate(load):
            terms[row, column] = term
    return terms
