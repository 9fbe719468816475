"""Surfaces, and who wins where."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from fdtwr_core import Scenario
from fdtwr_core.inputs.parameters import NUMBERS
from fdtwr_core.studies import grids
from fdtwr_core.studies.sweeps import position, slider_span
from layouts.figures import contours, maps, surfaces
from layouts.figures.base import Chart
from layouts.figures.measures import MEASURES, Measure
from layouts.figures.surfaces import FEW

from ..solution import Solution
from .registry import Content, panel

_grid = lru_cache(maxsize=2)(grids.parameter_grid)  # the surfaces and the map share one


def relief_chart(
    scenario: Scenario,
    keys: tuple[str, ...],
    strategies: Sequence[str],
    measure: Measure,
    *,
    flat: bool,
    moving: bool = False,
    clicks: dict[str, Any] | None = None,
) -> Chart:
    grid = _grid(scenario, keys, _cells(strategies, moving), strategies)
    found = grids.surfaces(grid, measure.of, rough=moving or flat)
    relief = surfaces.Relief(keys, grid, measure, {id: each.whole.points[:, 2] for id, each in found.items()})
    if flat:
        return contours.contour_chart(relief, {id: grid.by_feasibility(id).get(0) for id in strategies}, clicks)
    return surfaces.surface_chart(relief, found, clicks, moving)


def _cells(strategies: Sequence[str], moving: bool) -> int:
    """Along each axis."""
    return 20 if moving else 40 if len(strategies) <= FEW else 30


def _keys(solution: Solution) -> tuple[str, ...]:
    return solution.view["x"], solution.view["y"]


def _point(solution: Solution) -> tuple[float | None, float | None]:
    return position(solution.scenario, solution.view["x"]), position(solution.scenario, solution.view["y"])


def _at_point(solution: Solution) -> object:
    return solution.physics, _point(solution), getattr(solution, "flat", False)


def _through_point(solution: Solution) -> object:
    return solution.physics_along(*_keys(solution)), _at_point(solution), getattr(solution, "moving", False)


def _map_key(solution: Solution) -> object:
    """While the point moves over the map, the map stays as it is."""
    return solution.physics_along(*_keys(solution)) if getattr(solution, "moving", False) else _through_point(solution)


def _clicks(solution: Solution) -> dict[str, Any]:
    """For each axis: the key that a click sets, its step, and its limits."""
    keys = {axis: solution.view[axis] for axis in "xy"}
    return {axis: [key, slider_span(solution.scenario, key).step, *NUMBERS[key].accepted] for axis, key in keys.items()}


@panel("surface", "z", depends=_through_point)
def _surface(solution: Solution) -> Content:
    return relief_chart(
        solution.scenario,
        _keys(solution),
        solution.strategies,
        MEASURES[solution.view["z"]],
        flat=getattr(solution, "flat", False),
        moving=getattr(solution, "moving", False),
        clicks=_clicks(solution),
    )


@panel("surface.now", "z", depends=_at_point)
def _surface_point(solution: Solution) -> Content:
    if getattr(solution, "flat", False):
        return contours.contour_point(*_point(solution), solution.strategies)
    return surfaces.surface_point(*_point(solution), solution.results, MEASURES[solution.view["z"]])


@panel("winners", depends=_map_key)
def _winners(solution: Solution) -> Content:
    keys = _keys(solution)
    if getattr(solution, "moving", False):
        grid = grids.parameter_grid(
            solution.scenario, keys, _cells(solution.strategies, True), solution.strategies, through_point=False
        )
    else:
        grid = _grid(solution.scenario, keys, _cells(solution.strategies, False), solution.strategies)
    return maps.winner_map(grid, keys, grids.winners(grid), _clicks(solution))


@panel("winners.now", depends=_point)
def _winners_point(solution: Solution) -> Content:
    return maps.map_point(*_point(solution))
