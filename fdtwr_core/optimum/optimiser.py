"""The slot lengths that cost the least energy: the paper's (29), for any strategy.

Minimise Σ τ_k·(power of slot k above idle) over the slots' shares τ_k of the frame, subject to
Σ τ_k ≤ 1 and every sender's limit. A slot's energy has one minimum and is convex on the short
side of it, though often not on the long side. So each slot is minimised alone, and only where
the slots then overrun the frame is time traded between them, all on the convex side. The
optimum is global. Slots that must be equally long count as one. Arrays here are one-dimensional,
and a single point needs none.

Guards only take room from the frame and add a constant, and the slowest modulation only cuts a
slot's range short, so neither changes that shape. A user's law need not have it; see scans.py.
"""

from collections.abc import Callable, Sequence
from functools import reduce
from operator import add
from typing import Any, NamedTuple

import numpy as np

from ..arrays import (
    TINY,
    Flags,
    Floats,
    Mask,
    Values,
    amended,
    filled,
    in_use,
    maximum,
    minimum,
    where,
)
from ..physics.slots import LIMIT_MARGIN, PowerLaw, Stage, Strategy
from ..physics.system import System
from .costs import Cost, best_alone
from .crowding import fit_frame
from .scans import irregular, scanned_shares

Size = int | tuple[()]  # a count of points, or () for one whose system holds no arrays


class Optimum(NamedTuple):
    """The best schedule, with NaN at the infeasible points."""

    shares: tuple[Floats, ...]  # of the frame, per stage
    mean_power_w: Floats


@np.errstate(all="ignore")
def shortest_shares(strategy: Strategy, system: System, size: int) -> list[Floats]:
    """Each stage's t_min / T: above 1, perhaps infinite, where the whole frame is too short."""
    valid = system.among(strategy.nodes).valid
    shares = (_shortest_share(stage, stage.law(system), system, size) for stage in strategy.stages)
    # A huge share becomes infinite, so that no sum overflows.
    return [np.where(valid & ~(share > 1 / TINY), share, np.inf) for share in shares]


@np.errstate(all="ignore")
def least_load(strategy: Strategy, system: System, size: int) -> Floats:
    """The share of the frame that the shortest slots and their guards take.

    It is infinite where no length suits a slot, or a packet is too large.
    """
    shortest = shortest_shares(strategy, system, size)
    load = reduce(add, shortest) + (1 - strategy.room(system))
    possible = _slow_enough(strategy.stages, shortest, system) & system.packets_fit
    return np.where(possible, load, np.inf)


@np.errstate(all="ignore")
def surely_feasible(strategy: Strategy, system: System, size: int) -> Mask:
    """Whether the first stage can do with the time that the others leave, which takes no search.

    It keeps a wider margin than `optimise`, so that whatever passes here has an optimum.
    """
    first, *others = strategy.stages
    shortest = [_shortest_share(stage, stage.law(system), system, size) for stage in others]
    left = np.full(size, strategy.room(system)) - sum(shortest)
    left = np.minimum(left, first.modulation_ceiling(system))
    law = first.law(system)
    ceilings, usable = _ceilings(first, system)
    allowed = law.allows(law.demand / left * (1 + 4 * LIMIT_MARGIN), ceilings) & usable
    fits = (first.modulation_floor(system) <= left) & _slow_enough(others, shortest, system)
    possible = system.among(strategy.nodes).valid & system.packets_fit
    return fits & ((allowed & (left > 0)) | (law.demand == 0)) & possible


@np.errstate(all="ignore")
def optimise(strategy: Strategy, system: System, size: Size) -> Optimum:
    """The optimum at each of a system's points."""
    system = system.among(strategy.nodes)
    costs = tuple(Cost.build(stage, system) for stage in strategy.stages)
    trusted = all(cost.law.trusted for cost in costs)
    if size == () and not trusted:  # scans take arrays
        size = 1
    shortest = tuple(
        _shortest_share(stage, cost.law, system, size)
        for stage, cost in zip(strategy.stages, costs, strict=True)
    )
    room = strategy.room(system)
    longest = tuple(minimum(stage.modulation_ceiling(system), room) for stage in strategy.stages)
    fits = (reduce(add, shortest) <= room) & _slow_enough(strategy.stages, shortest, system)
    feasible = fits & (system.valid & system.packets_fit)

    unsolved = [filled(size, np.nan) for _ in range(len(costs) + 1)]
    best_shares = _searched_shares if trusted else _checked_shares
    problem = best_shares, costs, shortest, longest, room
    *shares, above_idle_w = amended(unsolved, feasible, _shares_and_power, problem)
    return Optimum(tuple(shares), above_idle_w + _steady_w(strategy, system))


def _shares_and_power(
    best_shares: Callable[..., Sequence[Floats]], costs: tuple[Cost, ...], *limits: Any
) -> list[Floats]:
    shares = best_shares(costs, *limits)
    return [*shares, reduce(add, map(Cost.mean_w, costs, shares))]


def _checked_shares(
    costs: tuple[Cost, ...], shortest: tuple[Floats, ...], longest: tuple[Values, ...], room: Values
) -> Sequence[Floats]:
    """The best shares for laws of unknown shape: scanned where a search would not be safe."""
    problem = costs, shortest, longest, room
    odd = reduce(np.logical_or, map(irregular, costs, shortest, longest))
    shares = amended([each.copy() for each in shortest], odd, scanned_shares, problem)
    return amended(shares, ~odd, _searched_shares, problem)


def _searched_shares(
    costs: tuple[Cost, ...], shortest: tuple[Floats, ...], longest: tuple[Values, ...], room: Values
) -> Sequence[Floats]:
    alone = tuple(map(best_alone, costs, shortest, longest))
    crowded = reduce(add, alone) > room
    return amended(alone, crowded, fit_frame, (costs, shortest, alone, room))


@np.errstate(all="ignore")
def mean_power_w(strategy: Strategy, system: System, shares: Sequence[Floats]) -> Values:
    """One evaluation of the objective, whatever the limits: the least that any solver must do."""
    system = system.among(strategy.nodes)
    costs = (Cost.build(stage, system) for stage in strategy.stages)
    return _steady_w(strategy, system) + sum(map(Cost.mean_w, costs, shares))


def _steady_w(strategy: Strategy, system: System) -> Values:
    """What no slot's length changes: idling, waking up, and the guards' circuits above idle."""
    steady_w = system.idle_w + sum(radio.wake_w for radio in system.radios.values())
    for slot in strategy.slots if in_use(system.guard_share) else ():
        steady_w = steady_w + slot.guard_share(system) * slot.above_idle_w(system)
    return steady_w


def _slow_enough(stages: Sequence[Stage], shortest: Sequence[Floats], system: System) -> Flags:
    """Where every slot's links can carry the slowest modulation."""
    enough: Flags = np.True_
    for stage, share in zip(stages, shortest, strict=True):
        enough = enough & (share <= stage.modulation_ceiling(system))
    return enough


def _ceilings(stage: Stage, system: System) -> tuple[tuple[Values, ...], Flags]:
    """The senders' ceilings, and where all are usable: even a silent one can be over its limit."""
    ceilings = [system.radios[node].amplifier.ceiling_w for node in stage.senders]
    usable = reduce(minimum, ceilings) > 0
    return tuple(maximum(ceiling, TINY) for ceiling in ceilings), usable


def _shortest_share(stage: Stage, law: PowerLaw, system: System, size: Size) -> Floats:
    (first, *others), usable = _ceilings(stage, system)
    first = filled(size, first)  # so that the law answers for each point
    top_pace = law.top_pace((first, *others)) * where(usable, 1 - LIMIT_MARGIN, 0.0)
    return maximum(law.demand / maximum(top_pace, TINY), stage.modulation_floor(system))
