"""Schedules other than the optimum: naive ones, and the whole landscape that the optimiser searches."""

import numpy as np

from .arrays import Values
from .result import Result
from .scenario import Scenario
from .solver import evaluate, shortest_slots


def shortest_ms(scenario: Scenario, strategy: str) -> Values:
    """Each slot's t_min; infinite where the whole frame is too short for it."""
    shares = shortest_slots(scenario, [strategy])[strategy]
    return np.where(shares <= 1, shares, np.inf) * scenario["frame_ms"]


def naive_schedules(scenario: Scenario, strategy: str) -> dict[str, Result]:
    """The shortest slots that the limits allow, and those stretched in proportion over the whole frame.

    Stretching in proportion lowers every power, and is feasible whenever anything is.
    """
    frame_ms = scenario["frame_ms"]
    shortest = np.minimum(shortest_ms(scenario, strategy), frame_ms)
    return {
        "slowest": evaluate(scenario, strategy, shortest / shortest.sum() * frame_ms),
        "fastest": evaluate(scenario, strategy, shortest),
    }


def landscape(scenario: Scenario, best: Result, points: int) -> tuple[list[Values], Result]:
    """Lengths of the first one or two slots, and every schedule over them (the second down the rows).

    Any further slots keep their optimal length. The axes reach the whole frame unless the optimum
    lies in a small corner of it.
    """
    frame_ms, shortest = scenario["frame_ms"], shortest_ms(scenario, best.strategy)
    reach = frame_ms
    while best.feasible and reach > 12 * max(best.durations_ms):
        reach /= 10
    axes = [np.union1d(np.linspace(0, reach, points), [low] if low < reach else []) for low in shortest[:2]]
    others = np.nan_to_num(best.durations_ms[2:])
    return axes, evaluate(scenario, best.strategy, [*np.meshgrid(*axes), *others])
