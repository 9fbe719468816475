"""Flat maps over two quantities."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from fdtwr_core.arrays import Floats, Mask
from fdtwr_core.inputs.parameters import NUMBERS
from fdtwr_core.physics.strategies import STRATEGIES
from fdtwr_core.studies.grids import NOBODY, Axis, Grid, score
from fdtwr_core.studies.meshes import Mesh, paths

from ..base import words
from ..base.theme import LIGHT, LOOKS
from .base import Chart, Marks, Trace, axis, empty_note, extent, in_two_lines, layout, pointer, shown, span_axis
from .data_table import own_table
from .measures import EFFICIENCY, Measure

NOTHING = "Nothing feasible"
_HATCHING = {"shape": "/", "size": 9, "solidity": 0.08, "fgcolor": LIGHT["mist"], "bgcolor": LIGHT["page"]}
_BEST = "Best efficiency (Mbit/J)"


def grid_axis(each: Axis) -> dict[str, Any]:
    return span_axis(each.title, each.span)


def over(keys: Sequence[str]) -> str:
    return " and ".join(words.in_sentence(NUMBERS[key].label) for key in keys)


def hover_place(grid: Grid) -> str:
    return f"{grid.x.title}: %{{x:.4~g}}<br>{grid.y.title}: %{{y:.4~g}}"


def grid_table(grid: Grid, measure: Measure) -> dict[str, Any]:
    places = np.array([(x, y) for x in grid.x.tenths for y in grid.y.tenths])
    columns = dict(zip(map(_name, grid.strategies), grid.table(places, measure.of, grid.strategies), strict=True))
    return own_table(measure.title, {grid.x.title: places[:, 0], grid.y.title: places[:, 1]} | columns)


def area(name: str, region: Mesh, fill: str, border: str, **more: Any) -> Trace:
    x, y = shown(paths(region.points, region.rim).T, 4)
    trace = {"type": "scatter", "mode": "lines", "name": name, "x": x, "y": y, "fill": "toself", "fillcolor": fill}
    return trace | {"line": {"color": border, "width": 1}, "hoverinfo": "skip", "meta": "outline"} | more


def winner_map(grid: Grid, keys: Sequence[str], regions: Mapping[str, Mesh], clicks: dict[str, Any]) -> Chart:
    shares = " ".join(f"{_name(id)}: {words.percent(grid.share(region))}." for id, region in regions.items())
    data = [*territories(regions), *readings(grid, regions), labels(grid, regions)]
    parts = map_layout(grid, " ".join(keys), {"clicks": clicks, "draggable": True}) | {"dragmode": False}
    return Chart("Who wins where", f"Shares of the map over {over(keys)}. {shares}", data, parts)


def map_layout(grid: Grid, identity: str, meta: dict[str, Any]) -> dict[str, Any]:
    meta = meta | {"z": _BEST, "table": grid_table(grid, EFFICIENCY)}
    return layout(identity, xaxis=grid_axis(grid.x), yaxis=grid_axis(grid.y), meta=meta)


def territories(regions: Mapping[str, Mesh]) -> list[Trace]:
    return [
        area(NOTHING, region, LIGHT["shade"], LIGHT["mist"], legendgroup=NOTHING, fillpattern=_HATCHING)
        if id == NOBODY
        else area(_name(id), region, LOOKS[id].tint, LOOKS[id].colour, uid=id, legendgroup=id)
        for id, region in regions.items()
    ]


def readings(grid: Grid, regions: Mapping[str, Mesh]) -> list[Trace]:
    """The grid's points, unseen. They answer the pointer, and fill the CSV. A rough map is quicker without."""
    if grid.rough:
        return []
    scores = grid.table(grid.mesh.points, score, grid.strategies)
    *_, second, best = np.sort([0 * scores[0], *scores], axis=0)
    with np.errstate(all="ignore"):
        margins = best / second - 1
    data = []
    for id, region in regions.items():
        won = _within(grid, region).ravel()
        x, y = shown(grid.mesh.points[won].T)
        data.append(
            {"type": "scatter", "mode": "none", "name": _name(id), "legendgroup": id or NOTHING, "showlegend": False}
            | {"x": x, "y": y, "customdata": shown(best[won], 4), "text": [*map(_lead, margins[won].tolist())]}
            | {"hovertemplate": f"{hover_place(grid)}<br>%{{text}}" + " (%{customdata:.4~g} Mbit/J)" * (id != NOBODY)}
        )
    return data


def labels(grid: Grid, regions: Mapping[str, Mesh]) -> Trace:
    """Of the regions that have room for one."""
    middles = {id: middle for id, region in regions.items() if (middle := _deepest(_within(grid, region)))}
    return {
        "type": "scatter",
        "mode": "text",
        "name": "Labels",
        "x": shown([grid.x.values[column] for _, column in middles.values()]),
        "y": shown([grid.y.values[row] for row, _ in middles.values()]),
        "text": [in_two_lines(_name(id)) for id in middles],
        "cliponaxis": False,
        "showlegend": False,
        "hoverinfo": "skip",
        "meta": "outline",
    }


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


def _within(grid: Grid, region: Mesh) -> Mask:
    """Which of the grid's points it holds, with y down the rows."""
    return np.isin(np.arange(len(grid.mesh.points)), region.triangles).reshape(grid.y.values.size, -1)


def _lead(margin: float) -> str:
    if np.isnan(margin):
        return "No strategy carries the traffic"
    return "The only feasible one" if np.isinf(margin) else f"Leads by {words.percent(margin)}"


def _deepest(region: Mask) -> tuple[int, int] | None:
    """A cell well inside the region, for its label; None if it is too narrow for one."""
    inside, depth = np.pad(region, 1), 0
    inside[-len(region) // 10 - 1 :] = False  # or a narrow region's label would stick out at the top
    while True:
        core = inside & np.roll(inside, 1, 1) & np.roll(inside, -1, 1)
        if depth % 3 == 0:  # a label is wider than it is tall
            core &= np.roll(inside, 1, 0) & np.roll(inside, -1, 0)
        if not core.any():
            break
        inside, depth = core, depth + 1
    if depth <= len(region) // 14:
        return None
    row = int(np.flatnonzero(inside.any(axis=1))[-1])  # the highest, since the current point is often in the middle
    columns = np.flatnonzero(inside[row])
    return row - 1, int(columns[len(columns) // 2]) - 1
