"""The nearest single changes that make an infeasible strategy feasible."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..inputs.parameters import NUMBERS, leaf_keys
from ..inputs.scenario import Scenario
from ..optimum.stacks import Stack

_RAISED_KEYS = ("cancellation_db", *leaf_keys("max_power_dbm"))
_RATE = "total_rate_mbps"
_RATES_A_DECADE = 900
# Every accepted rate that has three digits.
_RATES = np.array([float(f"{digits}e{power}") for power in range(-8, 4) for digits in range(100, 1000)])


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
    values = scenario.resolved()
    levels = {key: _levels_above(scenario, key) for key in _RAISED_KEYS}
    raised = [{leaf: np.maximum(levels[key], values[leaf]) for leaf in leaf_keys(key)} for key in levels]
    trials = Stack([(values, changes) for changes in ({_RATE: _RATES[::_RATES_A_DECADE]}, *raised)])
    decades, *places = trials.places
    found: dict[str, list[Cure]] = {}
    for id, feasible in trials.feasible(strategies).items():
        found[id] = []
        if carried := np.count_nonzero(feasible[decades]):
            rates = _RATES[(carried - 1) * _RATES_A_DECADE :][:_RATES_A_DECADE]
            rates = rates[rates < values[_RATE]]
            rate = float(rates[Stack([(values, {_RATE: rates})]).feasible([id])[id]][-1])
            found[id].append(Cure(_RATE, rate, False, {_RATE: rate}))
        raises = [
            (enough[0] - tried[0], _raised(scenario, key, float(enough[0])))
            for (key, tried), place in zip(levels.items(), places, strict=True)
            if (enough := tried[feasible[place]]).size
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
