"""The slot lengths that cost the least energy: the paper's (29), for any strategy.

Minimise Σ τ_k·(power of slot k above idle) over the slots' shares τ_k of the frame, subject to
Σ τ_k ≤ 1 and every sender's limit. A slot's energy has one minimum and is convex on the short
side of it, though often not on the long side. So each slot is minimised alone, and only where
the slots then overrun the frame is time traded between them, all on the convex side. The
optimum is global. Slots that must be equally long count as one. Arrays here are one-dimensional.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from typing import NamedTuple

import numpy as np

from ..arrays import Flags, Floats, Mask, Values, select
from ..physics.amplifiers import Amplifier
from ..physics.slots import LIMIT_MARGIN, PowerLaw, Stage, Strategy
from ..physics.system import System
from ..roots import find_crossing

# The size of a search's last step, in the logarithm of a slot's length. What error is left is far
# smaller, and a smooth optimum feels only its square. At a kink the energy feels the error itself.
_SMOOTH_TOLERANCE = 1e-4
_KINK_TOLERANCE = 1e-7
_PRICE_TOLERANCE = 1e-5
_NEGLIGIBLE = 1e-100
_TYPICAL_PACE = 4.0
_TINY = 1e-300


class Optimum(NamedTuple):
    """NaN marks the infeasible points."""

    shares: tuple[Floats, ...]  # of the frame, per stage
    mean_power_w: Floats


class _Draw(NamedTuple):
    """What a slot's amplifiers draw above their standing power, and its slope."""

    watts: Values
    slope: Values


@dataclass(frozen=True)
class _Cost:
    law: PowerLaw
    amplifiers: tuple[Amplifier, ...]
    fixed_w: Values  # circuits and standing amplifiers, above idle

    @classmethod
    def build(cls, stage: Stage, system: System) -> "_Cost":
        amplifiers = tuple(system.radios[node].amplifier for node in stage.senders)
        radios = system.radios.items()
        fixed_w = sum(slot.circuit_w(system, node) - radio.idle_w for slot in stage.slots for node, radio in radios)
        fixed_w = fixed_w + sum(each.standing_w for each in amplifiers)
        if (count := len(stage.slots)) > 1:  # each sender is on for one of them
            amplifiers = tuple(replace(each, weight=each.weight / count) for each in amplifiers)
        return cls(stage.law(system), amplifiers, fixed_w / count)

    def draws(self, pace: Floats) -> list[_Draw]:
        """One for each branch of the power law."""
        draws = []
        for branch in self.law.branches(pace):
            (watts, slope), *others = map(Amplifier.above_standing, self.amplifiers, *branch)
            for more_watts, more_slope in others:
                watts, slope = watts + more_watts, slope + more_slope
            draws.append(_Draw(watts, slope))
        return draws

    def mean_w(self, share: Floats) -> Floats:
        watts = self.law.least_w(self.law.demand / np.maximum(share, _TINY))
        drawn = sum(each.above_standing(power, 0.0)[0] for each, power in zip(self.amplifiers, watts, strict=True))
        return share * (drawn + self.fixed_w)


@np.errstate(all="ignore")
def shortest_shares(strategy: Strategy, system: System, size: int) -> list[Floats]:
    """Each stage's t_min / T. It is above 1, perhaps infinite, where the whole frame is too short."""
    valid = system.among(strategy.nodes).valid
    shares = (_shortest_share(stage, stage.law(system), system, size) for stage in strategy.stages)
    return [np.where(valid, share, np.inf) for share in shares]


@np.errstate(all="ignore")
def surely_feasible(strategy: Strategy, system: System, size: int) -> Mask:
    """Whether the first stage can do with the time that the others leave, which takes no search.

    It keeps a wider margin than `optimise`, so that whatever passes here has an optimum.
    """
    first, *others = strategy.stages
    left = np.ones(size) - sum(_shortest_share(stage, stage.law(system), system, size) for stage in others)
    law, (ceilings, usable) = first.law(system), _ceilings(first, system)
    allowed = law.allows(law.demand / left * (1 + 4 * LIMIT_MARGIN), ceilings) & usable
    fits = first.modulation_floor(system) <= left
    return fits & ((allowed & (left > 0)) | (law.demand == 0)) & system.among(strategy.nodes).valid


@np.errstate(all="ignore")
def optimise(strategy: Strategy, system: System, size: int) -> Optimum:
    """The optimum at each of a system's `size` points."""
    system = system.among(strategy.nodes)
    costs = tuple(_Cost.build(stage, system) for stage in strategy.stages)
    shortest = tuple(
        _shortest_share(stage, cost.law, system, size) for stage, cost in zip(strategy.stages, costs, strict=True)
    )
    feasible = np.flatnonzero((sum(shortest) <= 1) & system.valid)
    if feasible.size < size:
        costs, shortest = select((costs, shortest), feasible)

    shares = tuple(map(_best_alone, costs, shortest))
    crowded = np.flatnonzero(sum(shares) > 1)
    if crowded.size:
        for share, fitted in zip(shares, _fit_frame(*select((costs, shortest, shares), crowded)), strict=True):
            share[crowded] = fitted

    spread = np.full((len(shares) + 1, size), np.nan)
    for row, values in zip(spread, (*shares, sum(map(_Cost.mean_w, costs, shares))), strict=True):
        row[feasible] = values
    return Optimum(tuple(spread[:-1]), spread[-1] + system.idle_w)


@np.errstate(all="ignore")
def mean_power_w(strategy: Strategy, system: System, shares: Sequence[Floats]) -> Values:
    """One plain evaluation of the objective, whatever the limits: the least that any solver must do."""
    system = system.among(strategy.nodes)
    costs = (_Cost.build(stage, system) for stage in strategy.stages)
    return system.idle_w + sum(map(_Cost.mean_w, costs, shares))


def _ceilings(stage: Stage, system: System) -> tuple[tuple[Values, ...], Flags]:
    """The senders' ceilings, and where all are usable: an amplifier can be over its limit even when silent."""
    ceilings = [system.radios[node].amplifier.ceiling_w for node in stage.senders]
    return tuple(np.maximum(ceiling, _TINY) for ceiling in ceilings), reduce(np.minimum, ceilings) > 0


def _shortest_share(stage: Stage, law: PowerLaw, system: System, size: int) -> Floats:
    (first, *others), usable = _ceilings(stage, system)
    top_pace = law.top_pace((np.full(size, first), *others)) * ((1 - LIMIT_MARGIN) * usable)
    return np.maximum(law.demand / np.maximum(top_pace, _TINY), stage.modulation_floor(system))


def _tolerance(*costs: _Cost) -> float:
    return _KINK_TOLERANCE if any(cost.law.kinked for cost in costs) else _SMOOTH_TOLERANCE


def _best_alone(cost: _Cost, shortest: Floats) -> Floats:
    """The slot's best share if it had the frame to itself."""
    return _best_share(cost, shortest, 1.0, start=np.log(_TYPICAL_PACE / cost.law.demand), slope=_TYPICAL_PACE)


def _best_share(cost: _Cost, shortest: Floats, longest: Values, *, start: Values, slope: Values) -> Floats:
    """The search is on ln(1/τ)."""
    used = shortest > 0
    bounds = (-np.log(np.where(used, longest, 1)), -np.log(shortest + ~used))
    speed_up = find_crossing(_haste, cost, bounds=bounds, start=start, slope=slope, tolerance=_tolerance(cost))
    return np.maximum(np.exp(-speed_up), shortest) * used


def _haste(cost: _Cost, speed_up: Floats) -> Floats:
    """Positive where the slot is too short: d(τ·power)/dτ is power − slope."""
    draws = cost.draws(cost.law.demand * np.exp(speed_up))
    return np.log(_across_kink(draws, lambda draw: draw.slope / (draw.watts + cost.fixed_w), 1))


def _across_kink(draws: Sequence[_Draw], ratio: Callable[[_Draw], Values], direction: int) -> Values:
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
    ramp = 1 + direction * distance * steepness
    one, other = ratio(first), ratio(second)
    return np.fmin(np.fmax(ramp, np.fmin(one, other)), np.fmax(one, other))


def _fit_frame(costs: Sequence[_Cost], shortest: Sequence[Floats], longest: Sequence[Floats]) -> Sequence[Floats]:
    """Fill the frame exactly, with each slot between its shortest share and its own best.

    The sum is convex and separable there, so it is least where a moment is worth the same to every slot.
    """
    shares = _filling(shortest, longest)
    return (_trade if len(costs) == 2 else _price_time)(costs, shares, shortest, longest)


def _filling(least: Sequence[Floats], most: Sequence[Floats]) -> list[Floats]:
    """The shares that fill the frame, all the same part of the way from `least` to `most`."""
    way = (1 - sum(least)) / np.maximum(sum(most) - sum(least), _TINY)
    return [low + way * (high - low) for low, high in zip(least, most, strict=True)]


def _trade(
    costs: Sequence[_Cost], shares: Sequence[Floats], shortest: Sequence[Floats], longest: Sequence[Floats]
) -> Sequence[Floats]:
    """Two slots need only one search. It is on ln(τ₁/τ₂), as either can be tiny."""
    least = [np.maximum(np.maximum(shortest[k], 1 - longest[1 - k]), _TINY) for k in (0, 1)]
    most = [np.maximum(np.minimum(longest[k], 1 - shortest[1 - k]), least[k]) for k in (0, 1)]
    odds = np.exp(
        find_crossing(
            _imbalance,
            (costs[0], costs[1]),
            bounds=(np.log(least[0] / most[1]), np.log(most[0] / least[1])),
            start=np.log(np.maximum(shares[0], _TINY) / np.maximum(shares[1], _TINY)),
            slope=_TYPICAL_PACE,
            tolerance=_tolerance(*costs),
        )
    )
    second = 1 / (1 + odds)
    return np.clip(second * odds, shortest[0], longest[0]), np.clip(second, shortest[1], longest[1])


def _imbalance(record: tuple[_Cost, _Cost], log_odds: Floats) -> Floats:
    """Positive where a moment saves more energy in the second slot than in the first."""
    first, second = record
    odds = np.exp(log_odds)
    second_share = 1 / (1 + odds)
    first_draws = first.draws(first.law.demand / (second_share * odds))
    second_draws = second.draws(second.law.demand / second_share)

    def ratio(one: _Draw, other: _Draw) -> Values:
        return (other.slope + one.watts + first.fixed_w) / (one.slope + other.watts + second.fixed_w)

    return np.log(
        _across_kink(first_draws, lambda one: _across_kink(second_draws, lambda other: ratio(one, other), 1), -1)
    )


@dataclass(frozen=True)
class _Bidder:
    """A slot that buys time at a price, in watts. Its searches start from a share that is near."""

    cost: _Cost
    shortest: Floats
    longest: Floats
    near: Floats
    watts: Values  # what it draws there, above idle
    slope: Values

    @classmethod
    def build(cls, cost: _Cost, near: Floats, shortest: Floats, longest: Floats) -> "_Bidder":
        near = np.maximum(near, _TINY)
        first, *others = cost.draws(cost.law.demand / near)
        watts, slope = first
        for other in others:
            watts, slope = np.maximum(watts, other.watts), np.where(other.watts > watts, other.slope, slope)
        return cls(cost, shortest, longest, near, watts + cost.fixed_w, slope)

    def share_at(self, price_w: Floats) -> Floats:
        steepness = np.maximum(self.slope / (self.watts - self.cost.fixed_w + _TINY), 1)
        start = np.log((self.watts + price_w) / (self.slope + _TINY)) / steepness - np.log(self.near)
        priced = replace(self.cost, fixed_w=self.cost.fixed_w + price_w)
        return _best_share(priced, self.shortest, self.longest, start=start, slope=steepness)


def _price_time(
    costs: Sequence[_Cost], shares: Sequence[Floats], shortest: Sequence[Floats], longest: Sequence[Floats]
) -> Sequence[Floats]:
    """More slots are each minimised alone, at the price on time at which they just fill the frame."""
    bidders = tuple(map(_Bidder.build, costs, shares, shortest, longest))
    # These shares fill the frame, so the price lies between the least and the most that a moment is worth to them.
    worth = [np.where(each.longest > each.shortest, each.slope - each.watts, np.nan) for each in bidders]
    highest = np.fmax(reduce(np.fmax, worth), _TINY)
    lowest = np.fmax(reduce(np.fmin, worth), highest * _NEGLIGIBLE)
    bounds = np.log(lowest), np.log(highest)
    rooms = [each.longest - each.shortest for each in bidders]
    start = sum(room * np.log(np.fmax(each, lowest)) for room, each in zip(rooms, worth, strict=True)) / sum(rooms)
    log_price = find_crossing(_vacancy, bidders, bounds=bounds, start=start, slope=0.1, tolerance=_PRICE_TOLERANCE)
    shares = [each.share_at(np.exp(log_price)) for each in bidders]
    # The searches leave the frame a hair too full or too empty.
    over = sum(shares) > 1
    least = [np.where(over, low, share) for low, share in zip(shortest, shares, strict=True)]
    return _filling(least, [np.where(over, share, high) for share, high in zip(shares, longest, strict=True)])


def _vacancy(bidders: tuple[_Bidder, ...], log_price: Floats) -> Floats:
    """Positive where time is too dear."""
    price_w = np.exp(log_price)
    return -np.log(sum(each.share_at(price_w) for each in bidders))
