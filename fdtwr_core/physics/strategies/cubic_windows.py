"""Where loads of the form low/h + level + high·h + steep·h² are at most 1, for positive h.

Each load is convex, so it has one window of h, between two roots of a cubic.
"""

from functools import reduce
from itertools import permutations
from typing import NamedTuple

import numpy as np

from ...arrays import Values

_LEAST_ROOM = 1e-30


class Window(NamedTuple):
    """From low / room to room / high. It is the window of a load with no level or steep term."""

    low: Values
    room: Values
    high: Values
    least_load: Values  # not the exact minimum, but smooth, and on the same side of 1

    @classmethod
    def of(cls, low: Values, level: Values, high: Values, steep: Values) -> "Window":
        """Beyond the load at which the window closes, its ends pass each other."""
        low, room = np.maximum(low, 0), np.maximum(1 - level, _LEAST_ROOM)
        # With h = low / (room·w), the load is 1 where w³ − w² + b·w + c = 0.
        nearest = low / room
        b, c = high * nearest / room, steep * nearest * nearest / room
        # Viète's formula is stable for the greatest root. Dividing that out leaves a quadratic.
        radius = np.sqrt(np.maximum(1 - 3 * b, _LEAST_ROOM))
        cosine = np.minimum(np.maximum((1 - 4.5 * b - 13.5 * c) / (radius * radius * radius), -1), 1)
        w = (1 + 2 * radius * np.cos(np.arccos(cosine) / 3)) / 3
        half = (high + steep * nearest / w) / 2
        # The two parts of the cubic's discriminant, which are equal where the roots meet.
        closing = np.maximum(b * (4 * b * b + 18 * c) + 27 * c * c, 0) / (b * b + 4 * c + 1e-300)
        high = half + np.sqrt(half * half + steep * room * w)
        return cls(low, room * w + np.minimum(1 - level, 0), high, level + room * np.sqrt(closing))

    @classmethod
    def one_sided(cls, level: Values, *, low: Values = 0.0, high: Values = 0.0) -> "Window":
        """Of a load that only falls or only rises."""
        return cls(low, 1 - level, high, level)

    @property
    def first(self) -> Values:
        return self.low / np.maximum(self.room, 0)

    @property
    def last(self) -> Values:
        return np.divide(self.room, self.high)


def joint_load(windows: list[Window]) -> Values:
    """A smooth measure that passes 1 where the windows cease to overlap."""
    loads = [each.least_load for each in windows]
    for one, other in permutations(windows, 2):
        # One begins before the other ends while [[room, low], [high, room]] has no negative eigenvalue.
        mean, spread = (one.room + other.room) / 2, (one.room - other.room) / 2
        loads.append(1 - mean + np.sqrt(spread * spread + one.low * other.high))
    return reduce(np.maximum, loads)
