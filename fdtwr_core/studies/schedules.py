"""Schedules other than the optimum: naive ones, and the whole landscape that the optimiser searches."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..inputs.scenario import Scenario
from ..optimum.result import Result
from ..optimum.solver import evaluate, shortest_slots
from ..physics.slots import Strategy
from ..physics.strategies import strategies_of
from ..physics.system import System

_POINTS, _ROUGH_POINTS = {1: 161, 2: 51}, {1: 81, 2: 21}  # along each axis, by the number of axes
_FARTHEST = 12  # times the longest optimal slot


def shortest_ms(scenario: Scenario, strategy: Strategy) -> Floats:
    """Each slot's t_min; infinite where the whole frame is too short for it."""
    shares = shortest_slots(scenario, [strategy])[strategy.id]
    return np.where(shares <= 1, shares, np.inf) * scenario["frame_ms"]


def _limits_ms(scenario: Scenario, strategy: Strategy) -> tuple[float, Floats]:
    """What the guards leave of the frame, and each slot's length at the slowest modulation."""
    system, frame_ms = System.build(scenario.resolved()), scenario["frame_ms"]
    ceilings = strategy.by_slot([stage.modulation_ceiling(system) for stage in strategy.stages])
    return max(float(strategy.room(system)), 0) * frame_ms, np.array(ceilings) * frame_ms


def naive_schedules(scenario: Scenario, chosen: str | Strategy) -> dict[str, Result]:
    """The whole frame shared out by traffic, and the shortest slots. Both are feasible whenever anything is."""
    (strategy,) = strategies_of([chosen])
    frame_ms, system = scenario["frame_ms"], System.build(scenario.resolved())
    shortest = np.minimum(shortest_ms(scenario, strategy), frame_ms)
    traffic = np.array(strategy.by_slot([stage.law(system).demand for stage in strategy.stages]))
    room_ms, longest = _limits_ms(scenario, strategy)
    return {
        "slowest": evaluate(scenario, strategy, list(np.minimum(_shared_out(room_ms, traffic, shortest), longest))),
        "fastest": evaluate(scenario, strategy, list(shortest)),
    }


def _shared_out(time: float, weights: Floats, least: Floats) -> Floats:
    """In proportion to the weights, except that no part falls below its least."""
    parts = weights / weights.sum() * time
    if (short := parts < least).any():
        parts[short] = least[short]
        if weights[~short].any():
            parts[~short] = _shared_out(time - least[short].sum(), weights[~short], least[~short])
    return parts


@dataclass(frozen=True)
class Landscape:
    """Every schedule over the first one or two free lengths. Any further slots keep their optimal length."""

    shortest_ms: Floats  # of those slots
    longest_ms: Floats  # at the slowest modulation, which may be never
    time_ms: float  # the most that those lengths may add up to
    axes_ms: list[Floats]  # empty if no schedule is feasible
    schedules: Result | None  # the second slot runs down the rows

    @property
    def fixed(self) -> bool:
        """Whether a slot has no length to choose, as at a fixed rate."""
        return bool((self.longest_ms < self.shortest_ms * (1 + 1e-9)).any())


def landscape(scenario: Scenario, best: Result, rough: bool = False) -> Landscape:
    """Each axis runs from the slot's t_min to the frame's edge, or to where the energy has long been rising.

    It ends sooner at the slowest modulation, so at a fixed rate it is one point.
    """
    leaders = best.definition.leaders
    free = sorted(set(leaders))[:2]
    shortest, optimal = shortest_ms(scenario, best.definition)[free], np.nan_to_num(best.durations_ms)
    held = [leader not in free for leader in leaders]
    room_ms, longest = _limits_ms(scenario, best.definition)
    time_ms = (room_ms - optimal[held].sum()) / leaders.count(0)
    if not best.feasible:
        return Landscape(shortest, longest[free], time_ms or scenario["frame_ms"], [], None)
    spare_ms = min(time_ms - shortest.sum(), _FARTHEST * optimal.max())
    # Denser near t_min, where the energy climbs steeply.
    steps = np.linspace(0, 1, (_ROUGH_POINTS if rough else _POINTS)[len(shortest)]) ** 1.5
    axes = [low + min(spare_ms, high - low) * steps for low, high in zip(shortest, longest[free], strict=True)]
    varied = dict(zip(free, np.meshgrid(*axes), strict=True))
    durations = [varied.get(leader, optimal[leader]) for leader in leaders]
    return Landscape(shortest, longest[free], time_ms, axes, evaluate(scenario, best.definition, durations))


def own_schedule(scenario: Scenario, best: Result, chosen_ms: Sequence[float | None]) -> Result:
    """The user's slot lengths. One not chosen is the optimum's, or else an equal share of the frame."""
    room_ms, longest = _limits_ms(scenario, best.definition)
    fallback = np.where(best.feasible, best.durations_ms, np.minimum(room_ms / len(longest), longest))
    durations = [usual if own is None else own for usual, own in zip(fallback, chosen_ms, strict=False)]
    return evaluate(scenario, best.definition, [durations[leader] for leader in best.definition.leaders])
