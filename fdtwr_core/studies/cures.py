"""The nearest single changes that make an infeasible strategy feasible."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Floats, Mask
from ..inputs.parameters import NUMBERS, leaf_keys
from ..inputs.scenario import Scenario
from ..optimum.stacks import Stack
from ..physics.slots import Strategy
from ..physics.strategies import strategies_of
from ..physics.system import System
from ..physics.units import to_db

_RAISED_KEYS = ("max_bits_per_hz", "cancellation_db", *leaf_keys("max_power_dbm"))
_PACKET_COSTS = ("guard_us", "overhead_bits")  # which a longer frame spreads thinner
_LOWERED_KEYS = ("min_bits_per_hz", *_PACKET_COSTS)
_RATE = "total_rate_mbps"
_LOSS = "extra_loss_db"
_RATES_A_DECADE = 900
# Every accepted rate that has three digits.
_RATES = np.array([float(f"{digits}e{power}") for power in range(-12, 4) for digits in range(100, 1000)])
_TWO_DIGITS = np.array([float(f"{digits}e{power}") for power in range(-5, 8) for digits in range(10, 100)])


@dataclass(frozen=True)
class Cure:
    key: str
    value: float
    raises: bool
    changes: dict[str, float]  # for `Scenario.replace`
    ee_mbit_per_j: float  # of the strategy, once cured
    with_rate_mbps: float | None = None  # a lower rate that it takes as well, which is among the changes


class _Setting(NamedTuple):
    key: str
    value: float


def cures(scenario: Scenario, strategies: Sequence[str]) -> dict[str, list[Cure]]:
    """A lower rate, denser modulation, more cancellation or one higher power limit, where that alone is enough.

    Where they are in use, so are a slower modulation, shorter guards, less overhead and a longer frame.
    Where none is, the last resort is less loss on the links, or one of those with a lower rate.
    Only round values are tried, so each cure is feasible just as it is shown.
    """
    found = _single_changes(scenario, strategies)
    return {each.id: found[each.id] or _last_resort(scenario, each) for each in strategies_of(strategies)}


def _single_changes(scenario: Scenario, strategies: Sequence[str]) -> dict[str, list[Cure]]:
    values = scenario.resolved()
    raised = [*_RAISED_KEYS, *["frame_ms"] * any(values[key] for key in _PACKET_COSTS)]
    levels = {key: _levels_above(scenario, key) for key in raised}
    changes = [{leaf: np.maximum(levels[key], values[leaf]) for leaf in leaf_keys(key)} for key in levels]
    lowered = {key: _levels_below(values[key], key) for key in _LOWERED_KEYS if values[key]}
    changes += [{key: each} for key, each in lowered.items()]
    trials = Stack([(values, each) for each in ({_RATE: _RATES[::_RATES_A_DECADE]}, *changes)])
    found = {}
    for id, feasible in trials.feasible(strategies).items():
        decades, *enough = (feasible[place] for place in trials.places)
        found[id] = _priced(scenario, id, [*_lower_rate(scenario, id, decades), *_nearest(levels | lowered, enough)])
    return found


def _last_resort(scenario: Scenario, strategy: Strategy) -> list[Cure]:
    """Where there are two faults, a lower rate mends one: first within the modulation limit, then by decades."""
    system = System.build(scenario.resolved())
    needed = sum(stage.modulation_floor(system) for stage in strategy.stages)
    if (room := strategy.room(system)) > 0:
        needed = needed / room
    if needed <= 1 and (found := _less_loss(scenario, strategy)):
        return found
    highest = scenario[_RATE] / (needed if needed > 1 else 10)
    for rate in _RATES[highest >= _RATES][::-_RATES_A_DECADE].tolist():
        slower = scenario.replace(**{_RATE: rate})
        if found := _single_changes(slower, [strategy.id])[strategy.id] or _less_loss(slower, strategy):
            return [replace(cure, changes={_RATE: rate} | cure.changes, with_rate_mbps=rate) for cure in found]
    return []


def _less_loss(scenario: Scenario, strategy: Strategy) -> list[Cure]:
    """Each link in use that has more than a level comes down to it."""
    values, id = scenario.resolved(), strategy.id
    leaves = [NUMBERS[_LOSS].part_key(link) for link in strategy.channels]
    levels = np.arange(NUMBERS[_LOSS].accepted[0], np.ceil(max(values[leaf] for leaf in leaves)) + 1)
    trials = Stack([(values, {leaf: np.minimum(levels, values[leaf]) for leaf in leaves})])
    if not (enough := levels[trials.feasible([id])[id]]).size:
        return []
    level = float(enough[-1])
    changes = {leaf: level for leaf in leaves if values[leaf] > level}
    return [Cure(_LOSS, level, False, changes, _efficiencies(values, id, [changes])[0])]


def _efficiencies(values: Mapping[str, Any], id: str, changes: Sequence[Mapping[str, float]]) -> list[float]:
    return Stack([(values, leaves) for leaves in changes]).solve([id])[id].ee_mbit_per_j.tolist()


def _levels_above(scenario: Scenario, key: str) -> Floats:
    """Whole decibels, or numbers of two digits."""
    lowest, most = min(scenario[leaf] for leaf in leaf_keys(key)), NUMBERS[key].accepted[1]
    if _in_decibels(key):
        return np.arange(min(np.floor(lowest) + 1, most), most + 1)
    return np.append(_TWO_DIGITS[(lowest < _TWO_DIGITS) & (most > _TWO_DIGITS)], most)


def _levels_below(value: float, key: str) -> Floats:
    """Numbers of two digits, downwards to 0. Bits are whole."""
    least = 1 if NUMBERS[key].unit == "bits" else 0
    levels = _TWO_DIGITS[(value > _TWO_DIGITS) & (least <= _TWO_DIGITS)][::-1]
    return np.append(np.floor(levels) if least else levels, 0)


def _in_decibels(key: str) -> bool:
    return NUMBERS[key].unit.startswith("dB")


def _lower_rate(scenario: Scenario, id: str, decades_carried: Mask) -> Iterator[_Setting]:
    """With overhead bits and a slowest modulation, a rate can also be too low."""
    if (carried := np.flatnonzero(decades_carried & (_RATES[::_RATES_A_DECADE] < scenario[_RATE]))).size:
        rates = _RATES[carried[-1] * _RATES_A_DECADE :][:_RATES_A_DECADE]
        rates = rates[rates < scenario[_RATE]]
        yield _Setting(_RATE, float(rates[Stack([(scenario.resolved(), {_RATE: rates})]).feasible([id])[id]][-1]))


def _nearest(levels: Mapping[str, Floats], enough: Sequence[Mask]) -> list[_Setting]:
    """Each key's first level that is enough; the smallest step in decibels first."""

    def step_db(setting: _Setting) -> float:
        first = levels[setting.key][0]
        return setting.value - first if _in_decibels(setting.key) else abs(to_db(setting.value / (first or 1)))

    found = [_Setting(key, float(levels[key][ok][0])) for key, ok in zip(levels, enough, strict=True) if ok.any()]
    return sorted(found, key=step_db)


def _priced(scenario: Scenario, id: str, settings: Sequence[_Setting]) -> list[Cure]:
    if not settings:
        return []
    values = scenario.resolved()
    lowered = (_RATE, *_LOWERED_KEYS)
    # Every node that is below a raised level comes up to it; the others stay.
    moved = [
        {leaf: value for leaf in leaf_keys(key) if key in lowered or values[leaf] < value} for key, value in settings
    ]
    efficiencies = _efficiencies(values, id, moved)
    return [
        Cure(key, value, key not in lowered, {leaf if leaf in scenario.changes else key: value for leaf in leaves}, ee)
        for (key, value), leaves, ee in zip(settings, moved, efficiencies, strict=True)
    ]
