"""Who wins where along a slider."""

from collections.abc import Mapping, Sequence
from itertools import compress, pairwise
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices, Mask
from ..errors import InputError, quoted
from ..inputs.scenario import Scenario
from ..inputs.values import unknown_key
from ..optimum.ranking import NO_ROW, best_rows
from ..optimum.stacks import Stack
from ..physics.slots import Strategy
from ..physics.strategies import Chosen, strategies_of
from .design import require_single
from .sweeps import knowing, moved_to, slider_span

_SCANNED = 2001  # values along a slider
_SECTIONS = np.linspace(0, 1, 65)  # into which a step is cut, where the winner changes in it
_NEARLY = 0.95  # allows for an efficiency that does not simply rise or fall within a step


class Stretch(NamedTuple):
    """A part of a slider that has one winner."""

    low: float
    high: float
    winner: Strategy | None  # None where nothing is feasible


class _Scan(NamedTuple):
    """Rising values of one key, and the efficiencies there."""

    values: Floats
    efficiencies: Floats  # a row for each strategy; NaN where it is infeasible, or was left out

    def changes(self) -> Indices:
        """The steps in which the winner changes, each as the place of its first value."""
        rows = best_rows(self.efficiencies)
        return np.flatnonzero(rows[:-1] != rows[1:])

    def inside(self, steps: Indices) -> Floats:
        """Further values, inside each of these steps."""
        starts, widths = self.values[steps, None], np.diff(self.values)[steps, None]
        return (starts + widths * _SECTIONS[1:-1]).ravel()

    def contenders(self, steps: Indices) -> Mask:
        """Whether each strategy may win inside any of these steps."""
        ends = np.nan_to_num(self.efficiencies[:, [steps, steps + 1]])
        assured = ends.min(axis=1).max(axis=0)  # some strategy gives this all through the step
        return (ends.max(axis=1) > _NEARLY * assured).any(axis=1)

    def merged(self, other: "_Scan") -> "_Scan":
        values, first = np.unique(np.append(self.values, other.values), return_index=True)
        return _Scan(values, np.hstack([self.efficiencies, other.efficiencies])[:, first])

    def stretches(self, strategies: Sequence[Strategy]) -> list[Stretch]:
        """Each run of one winner, from its first value to its last."""
        rows = best_rows(self.efficiencies)
        starts = self.changes() + 1
        found = []
        for start, end in pairwise([0, *starts.tolist(), rows.size]):
            winner = None if rows[start] == NO_ROW else strategies[rows[start]]
            found.append(Stretch(float(self.values[start]), float(self.values[end - 1]), winner))
        return found


def winning_ranges(
    scenario: Scenario, key: str, *, strategies: Chosen = None
) -> dict[str, list[tuple[float, float]]]:
    """For each strategy, the (low, high) in which it is the most efficient along this key's slider.

    All other keys stay as they are. Where no strategy is feasible, none wins.

    >>> ranges = winning_ranges(Scenario(), "total_rate_mbps")
    >>> [(round(low, 1), round(high, 1)) for low, high in ranges["fd-1ts"]], ranges["fd-2ts"]
    ([(57.3, 135.8)], [])
    """
    require_single(scenario)
    chosen = strategies_of(strategies)
    if not isinstance(key, str):
        raise InputError(f'key: {quoted(key)} is not accepted; give one, such as "total_rate_mbps"')
    scenario = knowing(scenario, [key], chosen)
    if key not in scenario.key_table.numbers:
        raise unknown_key(key, scenario.key_table.numbers)
    if not chosen:
        return {}

    scanned = slider_span(scenario, key).points(_SCANNED).tolist()
    found = slider_stretches(scenario, {key: scanned}, chosen, rounds=3)[key]
    return {
        strategy.id: [(low, high) for low, high, winner in found if winner is strategy]
        for strategy in chosen
    }


def slider_stretches(
    scenario: Scenario,
    stops: Mapping[str, Sequence[float]],
    strategies: Sequence[Strategy],
    rounds: int = 2,
) -> dict[str, list[Stretch]]:
    """The stretches of several sliders, from one solve at all their `stops` and one for each round.

    A round cuts each step in which the winner changes, and so places a border 64 times as closely.
    """
    values = {key: np.array(each, dtype=float) for key, each in stops.items()}
    scans = _scans(scenario, values, strategies, np.full(len(strategies), True))
    for _ in range(rounds):
        changes = {key: steps for key, scan in scans.items() if (steps := scan.changes()).size}
        if not changes:
            break
        trials = {key: scans[key].inside(steps) for key, steps in changes.items()}
        contenders = [scans[key].contenders(steps) for key, steps in changes.items()]
        further = _scans(scenario, trials, strategies, np.any(contenders, axis=0))
        scans |= {key: scans[key].merged(scan) for key, scan in further.items()}
    return {key: scan.stretches(strategies) for key, scan in scans.items()}


def _scans(
    scenario: Scenario, values: Mapping[str, Floats], strategies: Sequence[Strategy], wanted: Mask
) -> dict[str, _Scan]:
    """The wanted strategies at each of these keys' values, with one key varied at a time."""
    resolved = scenario.resolved()
    stack = Stack([(resolved, moved_to(scenario, key, each)) for key, each in values.items()])
    results = stack.solve(compress(strategies, wanted))
    table = np.full((len(strategies), stack.size), np.nan)
    table[wanted] = [result.ee_mbit_per_j for result in results.values()]
    places = zip(values, stack.places, strict=True)
    return {key: _Scan(values[key], table[:, place]) for key, place in places}
