"""Surfaces, and who wins where."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import numpy as np
from markupsafe import Markup

from fdtwr_core import Result, Scenario, solve
from fdtwr_core.catalogue import Catalogue
from fdtwr_core.drawing.measures import MEASURES, Measure
from fdtwr_core.inputs.parameters import NUMBERS
from fdtwr_core.optimum.result import most_efficient
from fdtwr_core.physics.slots import Strategy
from fdtwr_core.physics.strategies import DEFAULT_STRATEGIES, strategies_of
from fdtwr_core.studies import grids
from fdtwr_core.studies.surfaces import all_surfaces, best_surface
from fdtwr_core.studies.sweeps import position, slider_span
from fdtwr_core.studies.targets import efficiency_contours
from layouts.base.markup import join, tag
from layouts.controls.widgets import message, row, select, toggles, toolbar, view
from layouts.documents.dashboard import Page
from layouts.figures import contours, maps, surfaces
from layouts.figures.chart import Chart, Marks
from layouts.figures.surfaces import FEW
from layouts.sections.paper_figures import PAIRS

from ..context import Context
from ..flat_axes import noting_flat_axes
from ..panel import Cost, chart, panel

_COARSE, _MEDIUM, _FINE = 20, 30, 40  # cells along each axis
_grid = lru_cache(maxsize=1)(grids.parameter_grid)  # the surfaces and the map share one


def relief_chart(
    scenario: Scenario,
    keys: tuple[str, ...],
    measure: Measure,
    context: Context,
    clicks: dict[str, Any] | None = None,
) -> Chart:
    """A chart of surfaces: in 3D, or without WebGL as contours.

    With `clicks` it is the context's own scenario, and holds its point. Without, it has the
    paper's three surfaces.
    """
    if clicks:
        strategies, rough = _drawn(context), context.dragging
    else:
        strategies, rough = strategies_of(DEFAULT_STRATEGIES), False
    layered = not clicks or context.view["surface"] == "all"
    cells = _MEDIUM if layered and len(strategies) > FEW else _FINE
    if rough:
        cells = _COARSE
    interpolated = _is_interpolated(strategies, rough) and not layered
    grid = _grid(scenario, keys, cells, strategies, rough, interpolated)
    surfaces_of = all_surfaces if layered else best_surface
    found = surfaces_of(grid, measure.of)
    heights = {id: each.whole.points[:, 2] for id, each in found.items()}
    if not context.webgl:
        heights = {
            id: np.append(heights.get(id, []), measure.of(each))
            for id, each in grid.results.items()
        }
    for id, result in (_here(context) if clicks else {}).items():
        heights[id] = np.append(heights.get(id, []), measure.of(result))
    relief = surfaces.Relief(keys, grid, measure, heights)
    if not context.webgl:
        infeasible = {id: grid.by_feasibility(id).get(0) for id in grid.ids}
        drawn = contours.contour_chart(relief, infeasible, clicks)
    elif layered:
        drawn = surfaces.layered_chart(relief, found, clicks, rough)
    else:
        drawn = surfaces.solid_chart(relief, found, clicks, rough)
    on_the_grid = (
        measure.of(result).reshape(grid.y.values.size, -1) for result in grid.results.values()
    )
    return noting_flat_axes(drawn, context.catalogue, scenario, keys, strategies, on_the_grid)


def _is_interpolated(strategies: tuple[Strategy, ...], dragging: bool) -> bool:
    """Whether borders are interpolated. With many strategies, a drag has no time to search."""
    return dragging and len(strategies) > FEW


def _drawn(context: Context) -> tuple[Strategy, ...]:
    alone = context.catalogue.strategies.get(context.view["surface"])
    return (alone,) if alone else context.strategies


def _beads(context: Context) -> Mapping[str, Result]:
    """The current point of each surface that is drawn."""
    shown = context.view["surface"]
    if shown in context.catalogue.strategies:
        return solve(context.scenario, strategies=_drawn(context))
    if shown == "all" or not context.webgl:
        return context.results
    best = most_efficient(context.results)
    return {best.strategy: best} if best else {}


def _keys(context: Context) -> tuple[str, ...]:
    return context.view["x"], context.view["y"]


def _point(context: Context) -> tuple[float | None, float | None]:
    x_key, y_key = _keys(context)
    return position(context.scenario, x_key), position(context.scenario, y_key)


def _grid_inputs(context: Context) -> object:
    """What the grid depends on. It passes through the current point, except during a drag."""
    return context.physics_apart_from(*_keys(context)), context.dragging or context.physics


def _here(context: Context) -> Mapping[str, Result]:
    """The point that the height axis must hold too. One-way traffic may lie far above a grid."""
    near_the_grid = context.dragging and 0 < context.values["forward_share"] < 1
    return {} if near_the_grid or None in _point(context) else _beads(context)


def _in_range(context: Context) -> object:
    return bool(_here(context)) and context.physics


def _clicks(context: Context) -> dict[str, Any]:
    """What a click sets: `Clicks` in assets/base/types.d.ts."""

    def setting(key: str) -> list[Any]:
        span = slider_span(context.scenario, key)
        return [key, 0 if span.log else span.step, *context.key_numbers[key].accepted]

    return {axis: setting(context.view[axis]) for axis in "xy"}


@panel("surface.now", reads=["physics", "webgl", "surface", *"xyz"])
def surface_now(context: Context) -> Marks:
    if not context.webgl:
        return contours.contour_point(*_point(context), len(_drawn(context)))
    return surfaces.surface_point(*_point(context), _beads(context), MEASURES[context.view["z"]])


@chart(
    "surface",
    "Surfaces over two parameters",
    reads=[_grid_inputs, _in_range, "webgl", "surface", *"xyz"],
    cost=Cost.SLOW,
    marks=surface_now,
    size="large",
)
def surface(context: Context) -> Chart:
    return relief_chart(
        context.scenario, _keys(context), MEASURES[context.view["z"]], context, _clicks(context)
    )


@panel("winners.now", reads=[_point])
def winners_now(context: Context) -> Marks:
    return [maps.map_point(*_point(context))]


@chart("winners", "Who wins where", reads=[_grid_inputs], cost=Cost.SLOW, marks=winners_now)
def winners(context: Context) -> Chart:
    keys, cells = _keys(context), _COARSE if context.dragging else _FINE
    interpolated = _is_interpolated(context.strategies, context.dragging)
    grid = _grid(context.scenario, keys, cells, context.strategies, context.dragging, interpolated)
    levels = [] if context.dragging else efficiency_contours(grid)
    return maps.winner_map(grid, keys, grids.winners(grid), levels, _clicks(context))


def _arranged(catalogue: Catalogue) -> Markup:
    pairs = {f"{NUMBERS[x].label} × {NUMBERS[y].label}": {"x": x, "y": y} for x, y in PAIRS}
    axes = tag(
        "div.box.axes.screen-only",
        (select(view(key, catalogue)) for key in "xyz"),
        message("x", "y"),
    )
    return join(
        toolbar(toggles("The paper's pairs of axes", pairs)),
        row(
            surface.place(select(view("surface", catalogue), labelled=False)),
            tag("div.stack", winners, axes),
            kind="wider-left",
        ),
        tag(
            "p.note.screen-only",
            "Drag the surface to turn it; zoom with Ctrl or ⌘ and the wheel, or with a pinch. "
            "Click a name in the legend to hide that part. "
            "Click the surface, or click or drag on the map, to move the sliders there.",
        ),
    )


PAGE = Page("surfaces", "Surfaces", _arranged, [surface, winners])
