"""Surfaces, and who wins where."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from fdtwr_core import Result, Scenario
from fdtwr_core.inputs.parameters import NUMBERS
from fdtwr_core.studies import grids
from fdtwr_core.studies.sweeps import position, slider_span
from layouts.figures import contours, maps, surfaces
from layouts.figures.base import Chart
from layouts.figures.measures import MEASURES, Measure
from layouts.figures.surfaces import FEW

from ..solution import Solution
from .registry import Content, panel

_COARSE, _MEDIUM, _FINE = 20, 30, 40  # cells along each axis
_grid = lru_cache(maxsize=1)(grids.parameter_grid)  # the surfaces and the map share one


def relief_chart(
    scenario: Scenario,
    keys: tuple[str, ...],
    strategies: Sequence[str],
    measure: Measure,
    *,
    flat: bool,
    moving: bool = False,
    here: Mapping[str, Result] | None = None,
    clicks: dict[str, Any] | None = None,
) -> Chart:
    cells = _COARSE if moving else _FINE if len(strategies) <= FEW else _MEDIUM
    grid = _grid(scenario, keys, cells, strategies, moving)
    found = grids.surfaces(grid, measure.of)
    heights = {id: each.whole.points[:, 2] for id, each in found.items()}
    for id, result in (here or {}).items():
        heights[id] = np.append(heights.get(id, []), measure.of(result))
    relief = surfaces.Relief(keys, grid, measure, heights)
    if flat:
        return contours.contour_chart(relief, {id: grid.by_feasibility(id).get(0) for id in strategies}, clicks)
    return surfaces.surface_chart(relief, found, clicks, moving)


def _keys(solution: Solution) -> tuple[str, ...]:
    return solution.view["x"], solution.view["y"]


def _point(solution: Solution) -> tuple[float | None, float | None]:
    return position(solution.scenario, solution.view["x"]), position(solution.scenario, solution.view["y"])


def _at_point(solution: Solution) -> object:
    return solution.physics, _point(solution), solution.flat


def _grid_key(solution: Solution) -> object:
    """While the point moves over the grid, the grid stays as it is."""
    return solution.physics_along(*_keys(solution)), solution.flat, solution.moving or _at_point(solution)


def _here(solution: Solution) -> Mapping[str, Result] | None:
    """The point that the height axis must hold too. One-way traffic lies off any grid, often far above it."""
    near_the_grid = solution.moving and 0 < solution.values["forward_share"] < 1
    return None if near_the_grid or None in _point(solution) else solution.results


def _clicks(solution: Solution) -> dict[str, Any]:
    """`Clicks` in assets/base/types.d.ts describes this."""

    def setting(key: str) -> list[Any]:
        span = slider_span(solution.scenario, key)
        return [key, 0 if span.log else span.step, *NUMBERS[key].accepted]

    return {axis: setting(solution.view[axis]) for axis in "xy"}


@panel(
    "surface", "z", depends=lambda solution: (_grid_key(solution), _here(solution) and _at_point(solution)), costly=True
)
def _surface(solution: Solution) -> Content:
    return relief_chart(
        solution.scenario,
        _keys(solution),
        solution.strategies,
        MEASURES[solution.view["z"]],
        flat=solution.flat,
        moving=solution.moving,
        here=_here(solution),
        clicks=_clicks(solution),
    )


@panel("surface.now", "z", depends=_at_point)
def _surface_point(solution: Solution) -> Content:
    if solution.flat:
        return contours.contour_point(*_point(solution), solution.strategies)
    return surfaces.surface_point(*_point(solution), solution.results, MEASURES[solution.view["z"]])


@panel("winners", depends=_grid_key, costly=True)
def _winners(solution: Solution) -> Content:
    keys, moving = _keys(solution), solution.moving
    cells = _COARSE if moving else _FINE
    grid = _grid(solution.scenario, keys, cells, solution.strategies, moving)
    return maps.winner_map(grid, keys, grids.winners(grid), _clicks(solution))


@panel("winners.now", depends=_point)
def _winners_point(solution: Solution) -> Content:
    return maps.map_point(*_point(solution))
