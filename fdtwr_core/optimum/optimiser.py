"""The slot lengths that cost the least energy: the paper's (29), for any strategy.

Minimise Σ τ_k·(power of slot k above idle) over the slots' shares τ_k of the frame, subject to
Σ τ_k ≤ 1 and every sender's limit. A slot's energy has one minimum and is convex on the short
side of it, though often not on the long side. So each slot is minimised alone, and only where
the slots then overrun the frame is time traded between them, all on the convex side. The
optimum is global. Arrays here are one-dimensional.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ..arrays import Flags, Floats, Mask, Values, select
from ..physics.amplifiers import Amplifier
from ..physics.slots import LIMIT_MARGIN, PowerLaw, Slot, Strategy
from ..physics.system import System
from ..roots import find_crossing

# The size of a search's last step, in the logarithm of a slot's length. What error is left is far
# smaller, and a smooth optimum feels only its square. At a kink the energy feels the error itself.
_SMOOTH_TOLERANCE = 1e-4
_KINK_TOLERANCE = 1e-7
_TYPICAL_PACE = 4.0
_MAX_TRADING_ROUNDS = 200
_TINY = 1e-300


class Optimum(NamedTuple):
    """NaN marks the infeasible points."""

    shares: tuple[Floats, ...]  # of the frame, per slot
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
    def build(cls, slot: Slot, system: System) -> "_Cost":
        amplifiers = tuple(system.radios[node].amplifier for node in slot.senders)
        fixed_w = sum(slot.circuit_w(system, node) - radio.idle_w for node, radio in system.radios.items())
        return cls(slot.law(system), amplifiers, fixed_w + sum(each.standing_w for each in amplifiers))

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
    """Each slot's t_min / T. It is above 1, perhaps infinite, where the whole frame is too short."""
    return [_shortest_share(slot, slot.law(system), system, size) for slot in strategy.slots]


@np.errstate(all="ignore")
def surely_feasible(strategy: Strategy, system: System, size: int) -> Mask:
    """Whether the first slot can do with the time that the others leave, which takes no search.

    It keeps a wider margin than `optimise`, so that whatever passes here has an optimum.
    """
    first, *others = strategy.slots
    left = np.ones(size) - sum(_shortest_share(slot, slot.law(system), system, size) for slot in others)
    law, (ceilings, usable) = first.law(system), _ceilings(first, system)
    allowed = law.allows(law.demand / left * (1 + 4 * LIMIT_MARGIN), ceilings) & usable
    return (left > 0) & (allowed | (law.demand == 0)) & system.valid


@np.errstate(all="ignore")
def optimise(strategy: Strategy, system: System, size: int) -> Optimum:
    """The optimum at each of a system's `size` points."""
    costs = tuple(_Cost.build(slot, system) for slot in strategy.slots)
    shortest = tuple(
        _shortest_share(slot, cost.law, system, size) for slot, cost in zip(strategy.slots, costs, strict=True)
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
    costs = (_Cost.build(slot, system) for slot in strategy.slots)
    return system.idle_w + sum(map(_Cost.mean_w, costs, shares))


def _ceilings(slot: Slot, system: System) -> tuple[tuple[Values, ...], Flags]:
    """The senders' ceilings, and where all are usable: an amplifier can be over its limit even when silent."""
    ceilings = [system.radios[node].amplifier.ceiling_w for node in slot.senders]
    return tuple(np.maximum(ceiling, _TINY) for ceiling in ceilings), reduce(np.minimum, ceilings) > 0


def _shortest_share(slot: Slot, law: PowerLaw, system: System, size: int) -> Floats:
    (first, *others), usable = _ceilings(slot, system)
    top_pace = law.top_pace((np.full(size, first), *others)) * ((1 - LIMIT_MARGIN) * usable)
    return law.demand / np.maximum(top_pace, _TINY)


def _tolerance(*costs: _Cost) -> float:
    return _KINK_TOLERANCE if any(cost.law.kinked for cost in costs) else _SMOOTH_TOLERANCE


def _best_alone(cost: _Cost, shortest: Floats) -> Floats:
    """The slot's best share if it had the frame to itself, searched as ln(1/τ)."""
    used = shortest > 0
    speed_up = find_crossing(
        _haste,
        cost,
        bounds=(0.0, -np.log(shortest + ~used)),
        start=np.log(_TYPICAL_PACE / cost.law.demand),
        slope=_TYPICAL_PACE,
        tolerance=_tolerance(cost),
    )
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


def _fit_frame(costs: Sequence[_Cost], shortest: Sequence[Floats], longest: Sequence[Floats]) -> list[Floats]:
    """Fill the frame exactly, with each slot between its shortest share and its own best.

    The sum is convex and separable there, so it is least once no pair of slots can gain by trading
    time. Two slots need one trade.
    """
    slack = (1 - sum(shortest)) / (sum(longest) - sum(shortest))
    shares = [low + slack * (high - low) for low, high in zip(shortest, longest, strict=True)]
    pairs = list(combinations(range(len(costs)), 2))
    for _ in range(_MAX_TRADING_ROUNDS):
        before = list(shares)
        for i, j in pairs:
            shares[i], shares[j] = _trade(
                (costs[i], costs[j]), *((each[i], each[j]) for each in (shares, shortest, longest))
            )
        if len(pairs) == 1 or np.allclose(shares, before, rtol=_KINK_TOLERANCE, atol=0):
            break
    return shares


Pair = tuple[Floats, Floats]


def _trade(costs: tuple[_Cost, _Cost], shares: Pair, shortest: Pair, longest: Pair) -> Pair:
    """Split two slots' joint time best. The search is on ln(τ₁/τ₂), as either can be tiny."""
    time = shares[0] + shares[1]
    least = [np.maximum(np.maximum(shortest[k], time - longest[1 - k]), _TINY) for k in (0, 1)]
    most = [np.maximum(np.minimum(longest[k], time - shortest[1 - k]), least[k]) for k in (0, 1)]
    odds = np.exp(
        find_crossing(
            _imbalance,
            (*costs, time),
            bounds=(np.log(least[0] / most[1]), np.log(most[0] / least[1])),
            start=np.log(np.maximum(shares[0], _TINY) / np.maximum(shares[1], _TINY)),
            slope=_TYPICAL_PACE,
            tolerance=_tolerance(*costs),
        )
    )
    second = time / (1 + odds)
    return np.clip(second * odds, shortest[0], longest[0]), np.clip(second, shortest[1], longest[1])


def _imbalance(record: tuple[_Cost, _Cost, Floats], log_odds: Floats) -> Floats:
    """Positive where a moment saves more energy in the second slot than in the first."""
    first, second, time = record
    odds = np.exp(log_odds)
    second_share = time / (1 + odds)
    first_draws = first.draws(first.law.demand / (second_share * odds))
    second_draws = second.draws(second.law.demand / second_share)

    def ratio(one: _Draw, other: _Draw) -> Values:
        return (other.slope + one.watts + first.fixed_w) / (one.slope + other.watts + second.fixed_w)

    return np.log(
        _across_kink(first_draws, lambda one: _across_kink(second_draws, lambda other: ratio(one, other), 1), -1)
    )
