"""The nearest single changes that make an infeasible strategy feasible."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Mask
from ..inputs.parameters import NUMBERS, leaf_keys
from ..inputs.scenario import Scenario
from ..optimum.stacks import Stack

_MODULATION = "max_bits_per_hz"
_RAISED_KEYS = (_MODULATION, "cancellation_db", *leaf_keys("max_power_dbm"))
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
    ee_mbit_per_j: float  # of the strategy, once cured


class _Setting(NamedTuple):
    key: str
    value: float


def cures(scenario: Scenario, strategies: Sequence[str]) -> dict[str, list[Cure]]:
    """A lower rate, denser modulation, more cancellation or one higher power limit, where that alone is enough.

    Only round values are tried, so each cure is feasible just as it is shown.
    """
    values = scenario.resolved()
    levels = {key: _levels_above(scenario, key) for key in _RAISED_KEYS}
    raised = [{leaf: np.maximum(levels[key], values[leaf]) for leaf in leaf_keys(key)} for key in levels]
    trials = Stack([(values, changes) for changes in ({_RATE: _RATES[::_RATES_A_DECADE]}, *raised)])
    found = {}
    for id, feasible in trials.feasible(strategies).items():
        decades, *enough = (feasible[place] for place in trials.places)
        found[id] = _priced(scenario, id, [*_lower_rate(scenario, id, decades), *_raises(levels, enough)])
    return found


def _levels_above(scenario: Scenario, key: str) -> Floats:
    """Whole decibels, or numbers of two digits."""
    lowest, most = min(scenario[leaf] for leaf in leaf_keys(key)), NUMBERS[key].accepted[1]
    if key == _MODULATION:
        return np.append(_RATES[::10][(_RATES[::10] > lowest) & (_RATES[::10] < most)], most)
    return np.arange(min(np.floor(lowest) + 1, most), most + 1)


def _lower_rate(scenario: Scenario, id: str, decades_carried: Mask) -> Iterator[_Setting]:
    if carried := np.count_nonzero(decades_carried):
        rates = _RATES[(carried - 1) * _RATES_A_DECADE :][:_RATES_A_DECADE]
        rates = rates[rates < scenario[_RATE]]
        yield _Setting(_RATE, float(rates[Stack([(scenario.resolved(), {_RATE: rates})]).feasible([id])[id]][-1]))


def _raises(levels: Mapping[str, Floats], enough: Sequence[Mask]) -> list[_Setting]:
    """The smallest step first."""
    found = [_Setting(key, float(levels[key][ok][0])) for key, ok in zip(levels, enough, strict=True) if ok.any()]
    return sorted(found, key=lambda setting: setting.value - levels[setting.key][0])


def _priced(scenario: Scenario, id: str, settings: Sequence[_Setting]) -> list[Cure]:
    if not settings:
        return []
    values = scenario.resolved()
    # Every node that is below a raised level comes up to it; the others stay.
    moved = [
        {leaf: value for leaf in leaf_keys(key) if key == _RATE or values[leaf] < value} for key, value in settings
    ]
    efficiencies = Stack([(values, leaves) for leaves in moved]).solve([id])[id].ee_mbit_per_j.tolist()
    return [
        Cure(key, value, key != _RATE, {leaf if leaf in scenario.changes else key: value for leaf in leaves}, ee)
        for (key, value), leaves, ee in zip(settings, moved, efficiencies, strict=True)
    ]
