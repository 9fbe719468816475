"""Flat maps over two quantities."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from fdtwr_core.arrays import Floats, Mask
from fdtwr_core.inputs.parameters import NUMBERS
from fdtwr_core.physics.strategies import STRATEGIES
from fdtwr_core.studies.grids import NOBODY, Axis, Grid, score
from fdtwr_core.studies.meshes import Mesh, paths
from fdtwr_core.studies.sweeps import Span

from .. import words
from ..theme import LIGHT, LOOKS
from .base import Chart, Marks, Trace, axis, empty_note, extent, layout, note, parameter_axis, pointer, shown
from .data_table import own_table
from .measures import EFFICIENCY, Measure

NOTHING = "Nothing feasible"
_HATCHING = {"shape": "/", "size": 9, "solidity": 0.08, "fgcolor": LIGHT["mist"], "bgcolor": LIGHT["page"]}
_BEST = "Best efficiency (Mbit/J)"


def span_axis(title: str, span: Span) -> dict[str, Any]:
    return parameter_axis("frame_ms", span) | axis(title)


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
    summary = f"Shares of the map over {over(keys)}. {shares}"
    return territory_chart("Who wins where", summary, grid, regions, " ".join(keys), clicks)


def territory_chart(
    title: str, summary: str, grid: Grid, regions: Mapping[str, Mesh], identity: str, clicks: dict[str, Any]
) -> Chart:
    data, labels = _territories(grid, regions)
    meta = {"clicks": clicks, "z": _BEST, "table": grid_table(grid, EFFICIENCY)}
    parts = {"xaxis": grid_axis(grid.x), "yaxis": grid_axis(grid.y), "annotations": labels, "meta": meta}
    return Chart(title, summary, data, layout(identity, **parts))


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
    efficiencies = grid.table(grid.mesh.points, score, grid.strategies)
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
        hatching = {"fillpattern": _HATCHING} if id == NOBODY else {}
        data += [area(name, region, fill, border, uid=id or "nobody", **group | hatching), unseen | values | group]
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
