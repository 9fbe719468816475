"""Flat maps over two quantities."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from fdtwr_core.arrays import Floats, Mask
from fdtwr_core.inputs.parameters import NUMBERS
from fdtwr_core.physics.strategies import STRATEGIES
from fdtwr_core.studies.grids import NOBODY, Axis, Grid, Quantity, score
from fdtwr_core.studies.meshes import Mesh, paths

from .. import words
from ..theme import LIGHT, LOOKS
from .base import Chart, Marks, Trace, axis, empty_note, extent, layout, note, pointer, shown
from .measures import EFFICIENCY

NOTHING = "Nothing feasible"
_BEST = "Best efficiency (Mbit/J)"


def grid_axis(each: Axis) -> dict[str, Any]:
    span = each.span
    if not span.log:
        return axis(each.title, (span.low, span.high))
    return axis(each.title, (math.log10(span.low), math.log10(span.high)), type="log", dtick=1, tickformat="~g")


def over(keys: Sequence[str]) -> str:
    return " and ".join(words.in_sentence(NUMBERS[key].label) for key in keys)


def hover_place(grid: Grid) -> str:
    return f"{grid.x.title}: %{{x:.4~g}}<br>{grid.y.title}: %{{y:.4~g}}"


def grid_table(grid: Grid, quantity: Quantity) -> list[list[Any]]:
    places = np.array([(x, y) for x in grid.x.tenths for y in grid.y.tenths])
    body = np.column_stack([shown(places, 4), shown(grid.table(places, quantity).T, 4)])
    return [[grid.x.title, grid.y.title, *map(_name, grid.strategies)], *body.tolist()]


def area(name: str, region: Mesh, fill: str, border: str, **more: Any) -> Trace:
    x, y = shown(paths(region.points, region.rim).T, 4)
    trace = {"type": "scatter", "mode": "lines", "name": name, "x": x, "y": y, "fill": "toself", "fillcolor": fill}
    return trace | {"line": {"color": border, "width": 1}, "hoverinfo": "skip", "meta": "outline"} | more


def winner_map(grid: Grid, keys: Sequence[str], regions: Mapping[str, Mesh], clicks: dict[str, Any]) -> Chart:
    data, labels = _territories(grid, regions)
    shares = " ".join(f"{_name(id)}: {words.percent(grid.share(region))}." for id, region in regions.items())
    return Chart(
        "Who wins where",
        f"Shares of the map over {over(keys)}. {shares}",
        data,
        layout(
            " ".join(keys),
            xaxis=grid_axis(grid.x),
            yaxis=grid_axis(grid.y),
            annotations=labels,
            meta={"clicks": clicks, "z": _BEST, "table": grid_table(grid, EFFICIENCY.of)},
        ),
    )


def map_point(x: float | None, y: float | None) -> Marks:
    return Marks(
        [pointer("Now", np.array(x, float), np.array(y, float), "circle", hoverinfo="skip", hovertemplate=None)]
    )


def rates_map(title: str, rates: Floats, z: Floats, z_title: str) -> Chart:
    """One quantity, in percent, over the two rates."""
    span = extent(z)
    trace = {
        "type": "contour",
        "name": z_title,
        "x": shown(rates),
        "y": shown(rates),
        "z": shown(z),
        "colorscale": [[0, LIGHT["shade"]], [1, LIGHT["series0"]]],
        "line": {"color": LIGHT["surface"]},
        "connectgaps": False,
        "colorbar": {"title": {"text": z_title, "side": "right"}, "thickness": 12, "outlinewidth": 0},
        "hovertemplate": "%{x:.4~g} and %{y:.4~g} Mbps: %{z:.3~g} %<extra></extra>",
    }
    return Chart(
        title,
        "From {} to {}\u00a0%. Blank is infeasible.".format(*map(words.number, span)) if span else f"{NOTHING}.",
        [trace],
        layout(
            title,
            xaxis=axis("Forward rate (Mbps)", (rates[0], rates[-1])),
            yaxis=axis("Reverse rate (Mbps)", (rates[0], rates[-1])),
            annotations=empty_note({"": z}),
            meta={"z": z_title},
        ),
    )


def _name(id: str) -> str:
    return NOTHING if id == NOBODY else STRATEGIES[id].short_name


def _territories(grid: Grid, regions: Mapping[str, Mesh]) -> tuple[list[Trace], list[dict[str, Any]]]:
    """Each winner's area and label, and the unseen points of the grid that answer the pointer and fill the table."""
    efficiencies = grid.table(grid.mesh.points, score)
    *_, second, best = np.sort([0 * efficiencies[0], *efficiencies], axis=0)
    with np.errstate(all="ignore"):
        margins = best / second - 1
    data, labels = [], []
    for id, region in regions.items():
        name, group = _name(id), {"legendgroup": id or NOTHING}
        fill, border = (LIGHT["shade"], LIGHT["mist"]) if id == NOBODY else (LOOKS[id].tint, LOOKS[id].colour)
        won = np.isin(np.arange(best.size), region.triangles)
        x, y = shown(grid.mesh.points[won].T)
        hover = f"{hover_place(grid)}<br>%{{text}}" + " (%{customdata:.4~g} Mbit/J)" * (id != NOBODY)
        unseen = {"type": "scatter", "mode": "none", "name": name, "showlegend": False, "hovertemplate": hover}
        values = {"x": x, "y": y, "customdata": shown(best[won], 4), "text": list(map(_lead, margins[won].tolist()))}
        data += [area(name, region, fill, border, uid=id or "nobody", **group), unseen | values | group]
        if (middle := _deepest(won.reshape(grid.y.values.size, -1))) is not None:
            across, up = grid.x.shares(grid.x.values)[middle[1]], grid.y.shares(grid.y.values)[middle[0]]
            where = {"xref": "x domain", "yref": "y domain", "xanchor": "center", "yanchor": "middle"}
            labels.append(note(name, across, up, font={"color": LIGHT["ink"]}, **where))
    return data, labels


def _lead(margin: float) -> str:
    if np.isnan(margin):
        return "No strategy carries the traffic"
    return "The only feasible one" if np.isinf(margin) else f"Leads by {words.percent(margin)}"


def _deepest(region: Mask) -> tuple[int, int] | None:
    """A cell well inside the region, for its label; None if it is too narrow for one."""
    inside, depth = np.pad(region, 1), 0
    while True:
        core = inside & np.roll(inside, 1, 1) & np.roll(inside, -1, 1)
        if depth % 3 == 0:  # a label is wider than it is tall
            core &= np.roll(inside, 1, 0) & np.roll(inside, -1, 0)
        if not core.any():
            break
        inside, depth = core, depth + 1
    rows, columns = np.nonzero(inside)
    middle = len(rows) // 2
    return (int(rows[middle]) - 1, int(columns[middle]) - 1) if depth > len(region) // 14 else None
