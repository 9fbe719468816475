"""What one slot costs at each length, and the length at which it costs least."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..arrays import TINY, Floats, Values, between, fmax, fmin, maximum, minimum, where
from ..physics.amplifiers import Amplifier
from ..physics.slots import PowerLaw, Stage
from ..physics.system import System
from ..roots import find_crossing

# The size of a search's last step, in the logarithm of a slot's length. What error is left is far
# smaller, and a smooth optimum feels only its square. At a kink the energy feels the error itself.
_SMOOTH_TOLERANCE = 1e-4
_KINK_TOLERANCE = 1e-7
TYPICAL_PACE = 4.0


class Draw(NamedTuple):
    """What a slot's amplifiers draw above their standing power, and its slope."""

    watts: Values
    slope: Values


@dataclass(frozen=True)
class Cost:
    law: PowerLaw
    amplifiers: tuple[Amplifier, ...]
    fixed_w: Values  # circuits and standing amplifiers, above idle

    @classmethod
    def build(cls, stage: Stage, system: System) -> "Cost":
        amplifiers = tuple(system.radios[node].amplifier for node in stage.senders)
        circuits_w = sum(slot.above_idle_w(system) for slot in stage.slots)
        fixed_w = circuits_w + sum(each.standing_w for each in amplifiers)
        count = len(stage.slots)
        if count > 1:  # each sender is on for one of them
            amplifiers = tuple(replace(each, weight=each.weight / count) for each in amplifiers)
        return cls(stage.law(system), amplifiers, fixed_w / count)

    @property
    def tolerance(self) -> float:
        """That of a search for the slot's length."""
        return _KINK_TOLERANCE if self.law.kinked else _SMOOTH_TOLERANCE

    def draws(self, pace: Floats) -> list[Draw]:
        """What the amplifiers draw at this pace, for each branch of the power law."""
        draws = []
        for powers_w, slopes in self.law.branches(pace):
            watts, slope = self.amplifiers[0].above_standing(powers_w[0], slopes[0])
            for k in range(1, len(powers_w)):
                more_watts, more_slope = self.amplifiers[k].above_standing(powers_w[k], slopes[k])
                watts, slope = watts + more_watts, slope + more_slope
            draws.append(Draw(watts, slope))
        return draws

    def mean_w(self, share: Floats) -> Floats:
        """The slot's power above idle, averaged over the frame."""
        watts = self.law.least_w(self.law.demand / maximum(share, TINY))
        return share * sum(map(Amplifier.rise_w, self.amplifiers, watts), self.fixed_w)


def best_alone(cost: Cost, shortest: Floats, longest: Values) -> Floats:
    """The slot's best share if it had the frame to itself."""
    least_speed_up = where(shortest > 0, -np.log(longest), 0.0)
    start = np.log(TYPICAL_PACE / cost.law.demand)
    share = best_share(cost, shortest, least_speed_up, start=start, slope=TYPICAL_PACE)
    return minimum(share, longest)


def best_share(
    cost: Cost, shortest: Floats, least_speed_up: Values, *, start: Values, slope: Values
) -> Floats:
    """The share with the least energy; 0 without traffic. It searches on the *speed-up* ln(1/τ)."""
    used = shortest > 0
    bounds = (least_speed_up, -np.log(where(used, shortest, 1.0)))
    speed_up = find_crossing(
        _haste, cost, bounds=bounds, start=start, slope=slope, tolerance=cost.tolerance
    )
    return where(used, maximum(np.exp(-speed_up), shortest), 0.0)


def _haste(cost: Cost, speed_up: Floats) -> Floats:
    """A measure that is positive where the slot is too short: d(τ·power)/dτ is power − slope."""
    draws = cost.draws(cost.law.demand * np.exp(speed_up))
    return np.log(across_kink(draws, lambda draw: draw.slope / (draw.watts + cost.fixed_w), 1))


def across_kink(draws: Sequence[Draw], ratio: Callable[[Draw], Values], direction: int) -> Values:
    """`ratio` of the branch that holds, with its jump at a kink bridged by a ramp.

    A ratio passes 1 at the optimum, and a search crawls where it jumps past 1. The median of both
    branches' ratios and of 1 + (distance past the kink) is on the same side of 1 as the true
    ratio, but continuous. `direction` is -1 where the ratio falls as this slot's pace rises.
    """
    if len(draws) == 1:
        return ratio(draws[0])
    first, second = draws
    gap = first.watts - second.watts
    distance = gap / (first.slope - second.slope - gap)  # one Newton step, in ln(pace)
    # Any positive steepness is correct. This one matches the ratios' own near the kink, and far
    # from it grows so large that the ramp is out of the way.
    steepness = first.slope / second.watts + second.slope / first.watts
    ramp = 1.0 + direction * distance * steepness
    one, other = ratio(first), ratio(second)
    return between(ramp, fmin(one, other), fmax(one, other))
