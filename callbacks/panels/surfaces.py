"""Surfaces, and who wins where."""

from functools import lru_cache
from typing import Any

from fdtwr_core import Scenario, solve
from fdtwr_core.parameters import NUMBERS
from fdtwr_core.sweeps import grid, position, slider_span
from layouts.figures import surfaces
from layouts.figures.measures import MEASURES

from ..visit import Visit
from .registry import Content, panel

POINTS = 50  # along each axis


@lru_cache(maxsize=2)  # the surface and the map share one
def solved_grid(scenario: Scenario, x_key: str, y_key: str) -> surfaces.Grid:
    x, y, over = grid(scenario, x_key, y_key, POINTS)
    return surfaces.Grid(x_key, y_key, x, y, solve(over))


def _grid(visit: Visit) -> surfaces.Grid:
    return solved_grid(visit.scenario, visit.view["x"], visit.view["y"])


def _along_axes(visit: Visit) -> object:
    return visit.physics_along(visit.view["x"], visit.view["y"])


def _point(visit: Visit) -> tuple[float | None, float | None]:
    return position(visit.scenario, visit.view["x"]), position(visit.scenario, visit.view["y"])


def _at_point(visit: Visit) -> object:
    return visit.physics, _point(visit)


def _clicks(visit: Visit) -> dict[str, Any]:
    """For each axis: the key that a click sets, its step, and its limits."""
    keys = {axis: visit.view[axis] for axis in "xy"}
    return {axis: [key, slider_span(visit.scenario, key)[2], *NUMBERS[key].accepted] for axis, key in keys.items()}


@panel("surface", "z", depends=_along_axes)
def _surface(visit: Visit) -> Content:
    return surfaces.surface_chart(_grid(visit), MEASURES[visit.view["z"]], _clicks(visit))


@panel("surface.now", "z", depends=_at_point)
def _surface_point(visit: Visit) -> Content:
    return surfaces.surface_point(*_point(visit), visit.results, MEASURES[visit.view["z"]])


@panel("winners", depends=_along_axes)
def _winners(visit: Visit) -> Content:
    return surfaces.winner_map(_grid(visit), _clicks(visit))


@panel("winners.now", depends=_point)
def _winners_point(visit: Visit) -> Content:
    return surfaces.map_point(*_point(visit))
