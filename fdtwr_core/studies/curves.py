"""A scenario's results, with curves through it that end where feasibility ends."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Floats
from ..inputs.parameters import CHOICES, NUMBERS
from ..inputs.scenario import Scenario
from ..optimum.result import Result, results_at
from ..optimum.stacks import Stack, Variation
from .sweeps import axis_span, moved_keys

_EDGE_STEPS = np.linspace(0, 1, 33)  # between two of a curve's points, to place the end of feasibility
_JUST_INSIDE = 1e-9

Job = tuple[Scenario, Sequence[str]]  # and the keys to draw curves along


@dataclass(frozen=True)
class Curve:
    key: str
    x: Floats
    results: dict[str, Result]


class Solved(NamedTuple):
    results: dict[str, Result]
    curves: dict[str, Curve]


class _Axis:
    def __init__(self, scenario: Scenario, values: dict[str, Any], key: str) -> None:
        self.key, self._values, self._moved = key, values, moved_keys(scenario, key)
        span = axis_span(scenario, key)
        self.x, low, high = span.points(81), span.low, span.high
        if NUMBERS[key].jumps_at_ends:
            self.x = np.union1d(self.x, [low + _JUST_INSIDE, high - _JUST_INSIDE])

    def along(self, x: Floats) -> Variation:
        # The frame gives the variation its length even if every node stays where it is.
        moved = dict.fromkeys(self._moved, x) or {"frame_ms": np.full(x.shape, self._values["frame_ms"])}
        return self._values, moved


def curve(scenario: Scenario, key: str) -> Curve:
    return solve_together([(scenario, [key])])[0].curves[key]


def solve_together(jobs: Sequence[Job]) -> list[Solved]:
    """Several cost little more than one."""
    groups = defaultdict(list)
    for index, (scenario, _) in enumerate(jobs):
        groups[tuple(scenario[key] for key in CHOICES)].append(index)
    solved: dict[int, Solved] = {}
    for members in groups.values():
        solved.update(zip(members, _solve_alike([jobs[index] for index in members]), strict=True))
    return [solved[index] for index in range(len(jobs))]


def _solve_alike(jobs: list[Job]) -> list[Solved]:
    points = [scenario.resolved() for scenario, _ in jobs]
    by_job = [[_Axis(each, values, key) for key in keys] for (each, keys), values in zip(jobs, points, strict=True)]
    axes = [axis for own in by_job for axis in own]
    if axes:
        _add_edges(axes)
    stack = Stack([*((values, {}) for values in points), *(axis.along(axis.x) for axis in axes)])
    results = stack.solve()
    places = iter(stack.places[len(points) :])
    return [
        Solved(
            results_at(results, index),
            {axis.key: Curve(axis.key, axis.x, results_at(results, next(places))) for axis in own},
        )
        for index, own in enumerate(by_job)
    ]


def _add_edges(axes: list[_Axis]) -> None:
    """Adds the last feasible point before each edge, and two that lead up to it."""
    coarse = Stack([axis.along(axis.x) for axis in axes])
    edges = []
    for id, everywhere in coarse.feasible().items():
        for axis, place in zip(axes, coarse.places, strict=True):
            feasible = everywhere[place]
            for index in (feasible[1:] != feasible[:-1]).nonzero()[0]:
                inside, outside = axis.x[index : index + 2][:: 1 if feasible[index] else -1]
                edges.append((id, axis, inside + (outside - inside) * _EDGE_STEPS))
    if not edges:
        return
    fine = Stack([axis.along(x) for _, axis, x in edges])
    found = fine.feasible({id for id, _, _ in edges})
    added: dict[_Axis, list[float]] = defaultdict(list)
    for (id, axis, x), place in zip(edges, fine.places, strict=True):
        last = max(int(found[id][place].argmin()) - 1, 0)
        added[axis] += [x[last // 2], x[last * 7 // 8], x[last]]
    for axis, extra in added.items():
        axis.x = np.union1d(axis.x, extra)
