"""Surfaces, and who wins where."""

from functools import lru_cache
from typing import Any

from fdtwr_core import Scenario, solve
from fdtwr_core.inputs.parameters import NUMBERS
from fdtwr_core.studies.sweeps import grid, position, slider_span
from layouts.figures import surfaces
from layouts.figures.measures import MEASURES

from ..solution import Solution
from .registry import Content, panel

POINTS = 50  # along each axis


@lru_cache(maxsize=2)  # the surface and the map share one
def solved_grid(scenario: Scenario, x_key: str, y_key: str) -> surfaces.Grid:
    x, y, over = grid(scenario, x_key, y_key, POINTS)
    return surfaces.Grid(x_key, y_key, x, y, solve(over))


def _grid(solution: Solution) -> surfaces.Grid:
    return solved_grid(solution.scenario, solution.view["x"], solution.view["y"])


def _along_axes(solution: Solution) -> object:
    return solution.physics_along(solution.view["x"], solution.view["y"])


def _point(solution: Solution) -> tuple[float | None, float | None]:
    return position(solution.scenario, solution.view["x"]), position(solution.scenario, solution.view["y"])


def _at_point(solution: Solution) -> object:
    return solution.physics, _point(solution)


def _clicks(solution: Solution) -> dict[str, Any]:
    """For each axis: the key that a click sets, its step, and its limits."""
    keys = {axis: solution.view[axis] for axis in "xy"}
    return {axis: [key, slider_span(solution.scenario, key).step, *NUMBERS[key].accepted] for axis, key in keys.items()}


@panel("surface", "z", depends=_along_axes)
def _surface(solution: Solution) -> Content:
    return surfaces.surface_chart(_grid(solution), MEASURES[solution.view["z"]], _clicks(solution))


@panel("surface.now", "z", depends=_at_point)
def _surface_point(solution: Solution) -> Content:
    return surfaces.surface_point(*_point(solution), solution.results, MEASURES[solution.view["z"]])


@panel("winners", depends=_along_axes)
def _winners(solution: Solution) -> Content:
    return surfaces.winner_map(_grid(solution), _clicks(solution))


@panel("winners.now", depends=_point)
def _winners_point(solution: Solution) -> Content:
    return surfaces.map_point(*_point(solution))
