"""Curves through a scenario, which end where feasibility ends."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Mask
from ..inputs.parameters import Number
from ..inputs.scenario import Scenario
from ..optimum.result import Result, results_at
from ..optimum.solver import solve_values
from ..optimum.stacks import Stack
from ..physics.strategies import Chosen, strategies_of
from .sweeps import Span, axis_span, moved_keys, moved_to

_JUST_INSIDE = 1e-9


@dataclass(frozen=True)
class Curve:
    """Results along one parameter, which is the last axis of `x` and of the results."""

    number: Number  # the parameter along the curve
    span: Span
    x: Floats
    results: dict[str, Result]


@dataclass(frozen=True)
class Detail:
    points: int  # evenly along the axis
    edge_trials: int  # between the two points around an edge of feasibility
    approach: tuple[float, ...]  # points added on the way to that edge, in shares of the way


FINE = Detail(81, 32, (0.5, 0.875, 1))
COARSE = Detail(33, 16, (1,))


def curve(scenario: Scenario, key: str, strategies: Chosen = None) -> Curve:
    family = curves(scenario, key, {}, strategies, FINE)
    return Curve(family.number, family.span, family.x[0], results_at(family.results, 0))


def curves(
    scenario: Scenario, key: str, rows: Mapping[str, Floats], strategies: Chosen, detail: Detail
) -> Curve:
    """One curve; or with `rows`, which gives other keys a value for each, several."""
    span, moved = axis_span(scenario, key), moved_keys(scenario, key)
    number, values = scenario.key_table.numbers[key], scenario.resolved()
    grid = span.points(detail.points)
    if number.jumps_at_ends:
        grid = np.union1d(grid, [span.low + _JUST_INSIDE, span.high - _JUST_INSIDE])
    row_count = max(map(len, rows.values()), default=1)
    x = np.tile(grid, (row_count, 1))

    def feasible_at(places: Floats, among: Chosen) -> dict[str, Mask]:
        changes = {leaf: np.repeat(column, places.shape[1]) for leaf, column in rows.items()}
        changes |= moved_to(scenario, key, places.ravel())
        by_id = Stack([(values, changes)]).feasible(among)
        return {id: found.reshape(places.shape) for id, found in by_id.items()}

    added: list[Floats] = []
    chosen = strategies_of(strategies)
    for strategy, feasible in zip(chosen, feasible_at(x, chosen).values(), strict=True):
        for inside, outside in _edges(grid, feasible):
            stride = (outside - inside) / detail.edge_trials
            trials = inside + stride * np.arange(1, detail.edge_trials)
            holds = feasible_at(trials, [strategy])[strategy.id]
            strides = np.logical_and.accumulate(holds, axis=1).sum(axis=1, keepdims=True)
            added.append(inside + stride * strides * detail.approach)
    x = np.sort(np.hstack([x, *added]))
    if len(x) == 1:
        x = np.unique(x)[None]
    varied = {leaf: column[:, None] for leaf, column in rows.items()} | dict.fromkeys(moved, x)
    return Curve(number, span, x, solve_values(values | varied, x.shape, strategies))


def _edges(grid: Floats, feasible: Mask) -> Iterator[tuple[Floats, Floats]]:
    """The points on either side of each row's first edge of feasibility, then of its second.

    A row with fewer edges repeats its middle.
    """
    passed = np.cumsum(feasible[:, 1:] != feasible[:, :-1], axis=1)
    for count in range(1, passed.max() + 1):
        before = np.argmax(passed == count, axis=1)[:, None]
        feasible_before = np.take_along_axis(feasible, before, axis=1)
        inside = np.where(feasible_before, grid[before], grid[before + 1])
        outside = np.where(feasible_before, grid[before + 1], grid[before])
        has = passed[:, -1:] >= count
        middle = grid[len(grid) // 2]
        yield np.where(has, inside, middle), np.where(has, outside, middle)
