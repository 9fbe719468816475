"""Sharing out a frame that is too short for every slot to have its own best length."""

from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass
from functools import reduce
from operator import add

import numpy as np

from ..arrays import TINY, Floats, Values, between, fmax, fmin, maximum, minimum, where
from ..roots import find_crossing
from .costs import TYPICAL_PACE, Cost, Draw, across_kink, best_share

_PRICE_TOLERANCE = 1e-5  # of the last step in its logarithm
_NEGLIGIBLE = 1e-100


def fit_frame(
    costs: Sequence[Cost], shortest: Sequence[Floats], longest: Sequence[Floats], room: Values
) -> Sequence[Floats]:
    """The best shares that fill `room` exactly, each between its shortest and its own best.

    The sum is convex and separable there, so it is least where a moment is worth the same to every
    slot.
    """
    shares = _filling(shortest, longest, room)
    method = _trade if len(costs) == 2 else _price_time
    return method(costs, shares, shortest, longest, room)


def _filling(least: Sequence[Floats], most: Sequence[Floats], room: Values) -> list[Floats]:
    """The shares that fill the frame, all the same part of the way from `least` to `most`."""
    taken = reduce(add, least)
    way = (room - taken) / maximum(reduce(add, most) - taken, TINY)
    return [low + way * (high - low) for low, high in zip(least, most, strict=True)]


def _trade(
    costs: Sequence[Cost],
    shares: Sequence[Floats],
    shortest: Sequence[Floats],
    longest: Sequence[Floats],
    room: Values,
) -> Sequence[Floats]:
    """The best shares of two slots, by one search. It is on ln(τ₁/τ₂), as either can be tiny."""
    least = [maximum(maximum(shortest[k], room - longest[1 - k]), TINY) for k in (0, 1)]
    most = [maximum(minimum(longest[k], room - shortest[1 - k]), least[k]) for k in (0, 1)]
    log_odds = find_crossing(
        _imbalance,
        (costs[0], costs[1], room),
        bounds=(np.log(least[0] / most[1]), np.log(most[0] / least[1])),
        start=np.log(maximum(shares[0], TINY) / maximum(shares[1], TINY)),
        slope=TYPICAL_PACE,
        tolerance=min(cost.tolerance for cost in costs),
    )
    odds = np.exp(log_odds)
    second = room / (1 + odds)
    return list(map(between, (second * odds, second), shortest, longest))


def _imbalance(record: tuple[Cost, Cost, Values], log_odds: Floats) -> Floats:
    """A measure that is positive where a moment saves more in the second slot than in the first."""
    first, second, room = record
    odds = np.exp(log_odds)
    second_share = room / (1 + odds)
    first_draws = first.draws(first.law.demand / (second_share * odds))
    second_draws = second.draws(second.law.demand / second_share)

    def ratio(one: Draw, other: Draw) -> Values:
        for_second = other.slope + one.watts + first.fixed_w
        for_first = one.slope + other.watts + second.fixed_w
        return for_second / for_first

    def across_second_kink(one: Draw) -> Values:
        return across_kink(second_draws, lambda other: ratio(one, other), 1)

    return np.log(across_kink(first_draws, across_second_kink, -1))


@dataclass
class _Bidder:
    """A slot that buys time at a price in watts. Each search starts from the last one's share."""

    cost: Cost
    shortest: Floats
    least_speed_up: Floats  # at its own best length
    speed_up: Floats  # at the last share, or at first at one nearby
    worth_w: Values  # the price at which it buys that share
    watts: Values  # what it draws at the first share, above idle
    steepness: Values  # the slope of the logarithm of what its amplifiers draw there

    @classmethod
    def build(cls, cost: Cost, near: Floats, shortest: Floats, longest: Floats) -> "_Bidder":
        near = maximum(near, TINY)
        (watts, slope), *others = cost.draws(cost.law.demand / near)
        for other in others:
            slope = where(other.watts > watts, other.slope, slope)
            watts = maximum(watts, other.watts)
        return cls(
            cost,
            shortest,
            least_speed_up=-np.log(where(longest == 0, 1.0, longest)),
            speed_up=-np.log(near),
            worth_w=slope - (watts + cost.fixed_w),
            watts=watts + cost.fixed_w,
            steepness=fmax(slope / watts, 1.0),
        )

    def share_at(self, price_w: Floats) -> Floats:
        dearer = (self.watts + price_w) / (self.watts + self.worth_w)
        start = self.speed_up + np.log(dearer) / self.steepness
        priced = Cost(self.cost.law, self.cost.amplifiers, self.cost.fixed_w + price_w)
        share = best_share(
            priced, self.shortest, self.least_speed_up, start=start, slope=self.steepness
        )
        self.speed_up = -np.log(maximum(share, TINY))
        self.worth_w = price_w
        return share


def _price_time(
    costs: Sequence[Cost],
    shares: Sequence[Floats],
    shortest: Sequence[Floats],
    longest: Sequence[Floats],
    room: Values,
) -> Sequence[Floats]:
    """The best shares of more slots: each one's own best, at the price that fills the frame."""
    bidders = tuple(map(_Bidder.build, costs, shares, shortest, longest))
    # These shares fill the frame, so the price lies between the least and the most that a moment is
    # worth to them.
    ranges = np.subtract(longest, shortest)
    worth = np.where(ranges > 0, np.array([each.worth_w for each in bidders]), np.nan)
    highest = fmax(reduce(fmax, worth), TINY)
    lowest = fmax(reduce(fmin, worth), highest * _NEGLIGIBLE)
    bounds = np.log(lowest), np.log(highest)
    start = (ranges * np.log(np.fmax(worth, lowest))).sum(axis=0) / ranges.sum(axis=0)
    # The search gets copies: it goes on trying prices at points that are done, until all are.
    market = tuple(map(copy, bidders)), room
    log_price = find_crossing(
        _vacancy, market, bounds=bounds, start=start, slope=0.1, tolerance=_PRICE_TOLERANCE
    )
    shares = [each.share_at(np.exp(log_price)) for each in bidders]
    # The searches leave the frame a hair too full or too empty.
    over = sum(shares) > room
    least = np.where(over, shortest, shares)
    most = np.where(over, shares, longest)
    return _filling(list(least), list(most), room)


def _vacancy(record: tuple[tuple[_Bidder, ...], Values], log_price: Floats) -> Floats:
    """A measure that is positive where time is too dear."""
    bidders, room = record
    price_w = np.exp(log_price)
    return -np.log(reduce(add, [each.share_at(price_w) for each in bidders]) / room)
