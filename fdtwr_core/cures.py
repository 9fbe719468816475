"""The nearest single changes that make an infeasible strategy feasible."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import ROUND_DOWN, Context

import numpy as np

from .parameters import NUMBERS, leaf_keys
from .scenario import Scenario
from .solver import shortest_slots
from .sweeps import stacked

_RAISED_KEYS = ("cancellation_db", *leaf_keys("max_power_dbm"))
_THREE_DIGITS_DOWN = Context(prec=3, rounding=ROUND_DOWN)


@dataclass(frozen=True)
class Cure:
    key: str
    value: float
    raises: bool
    changes: dict[str, float]  # for `Scenario.replace`


def cures(scenario: Scenario, strategies: Sequence[str]) -> dict[str, list[Cure]]:
    """A lower rate, more cancellation or one higher power limit, where that alone is enough.

    Only round values are tried, so each cure is feasible just as it is shown.
    """
    least_rate = NUMBERS["total_rate_mbps"].accepted[0]
    levels = {key: _levels_above(scenario, key) for key in _RAISED_KEYS}
    blocks = [{leaf: np.maximum(levels[key], scenario[leaf]) for leaf in leaf_keys(key)} for key in levels]
    trials, (probe, *places) = stacked(scenario, [{"total_rate_mbps": least_rate}, *blocks])
    found: dict[str, list[Cure]] = {}
    for id, shares in shortest_slots(trials, strategies).items():
        needed = shares.sum(axis=0)
        found[id] = []
        # The shortest slots are proportional to the rate.
        if (most_rate := least_rate / needed[probe.start] * (1 - 1e-8)) >= least_rate:
            rate = float(_THREE_DIGITS_DOWN.create_decimal(repr(float(most_rate))))
            found[id].append(Cure("total_rate_mbps", rate, False, {"total_rate_mbps": rate}))
        raises = [
            (enough[0] - tried[0], _raised(scenario, key, float(enough[0])))
            for (key, tried), place in zip(levels.items(), places, strict=True)
            if (enough := tried[needed[place] <= 1]).size
        ]
        found[id] += [cure for _, cure in sorted(raises, key=lambda pair: pair[0])]  # fewest decibels first
    return found


def _levels_above(scenario: Scenario, key: str) -> np.ndarray:
    lowest, most = min(scenario[leaf] for leaf in leaf_keys(key)), NUMBERS[key].accepted[1]
    return np.arange(min(np.floor(lowest) + 1, most), most + 1)


def _raised(scenario: Scenario, key: str, level: float) -> Cure:
    """Every node that is below the level comes up to it; the others stay."""
    below = [leaf for leaf in leaf_keys(key) if scenario[leaf] < level]
    return Cure(key, level, True, {leaf if leaf in scenario.changes else key: level for leaf in below})
