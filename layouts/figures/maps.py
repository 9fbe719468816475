"""Flat maps over two quantities."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from fdtwr_core.arrays import Floats, Mask
from fdtwr_core.drawing.looks import LIGHT, look_of
from fdtwr_core.drawing.measures import EFFICIENCY, Measure, Quantity
from fdtwr_core.drawing.units import suited
from fdtwr_core.studies.grids import NOBODY, Grid, score
from fdtwr_core.studies.meshes import Mesh, paths
from fdtwr_core.studies.targets import Contour, labelled

from ..base import words
from .axes import axis, empty_note, extent, layout, span_axis
from .chart import Chart, Series, Table, Trace
from .data_table import contour_table
from .traces import (
    BOTH_READINGS,
    colour_bar,
    contours,
    guide,
    in_two_lines,
    pointer,
    reading,
    shown,
)

NOTHING = "Nothing feasible"
_HATCHING = {
    "shape": "/",
    "size": 9,
    "solidity": 0.08,
    "fgcolor": LIGHT["mist"],
    "bgcolor": LIGHT["page"],
}
_BEST = Quantity("Best efficiency", "Mbit/J")
_LABEL_SHARE = 0.3  # of either axis, that a label takes on the smallest map
# A region's name and a contour's label, in shares of the two axes.
_NAME_SIZE, _LEVEL_SIZE = np.array([0.2, 0.2]), np.array([0.1, 0.13])
HOVER_PLACE = "[x title]: %{x:.4~r}<br>[y title]: %{y:.4~r}"


def grid_quantities(grid: Grid) -> list[Quantity]:
    return [Quantity(each.label, each.unit) for each in (grid.x, grid.y)]


def over(grid: Grid) -> str:
    return " and ".join(words.name_in_sentence(each.label) for each in (grid.x, grid.y))


def grid_table(grid: Grid, measure: Measure) -> Table:
    """A table of the measure at each tenth of the two axes."""
    x, y = grid.mesh.points.T
    listed = np.flatnonzero(np.isin(x, grid.x.tenths) & np.isin(y, grid.y.tenths))
    listed = listed[np.lexsort((y[listed], x[listed]))]
    places = zip(grid_quantities(grid), shown([x[listed], y[listed]], 4), strict=True)
    values = (
        (_name(grid, id), shown(measure.of(result)[listed], 4))
        for id, result in grid.results.items()
    )
    return Table(measure.quantity, [*places, *values])


def area(name: str, region: Mesh, fill: str, border: str, **more: Any) -> Trace:
    x, y = shown(paths(region.points, region.rim).T, 4)
    return guide(
        name, x, y, fill="toself", fillcolor=fill, line={"color": border, "width": 1}, **more
    )


def winner_map(
    grid: Grid,
    keys: Sequence[str],
    regions: Mapping[str, Mesh],
    levels: Sequence[Contour],
    clicks: dict[str, Any],
) -> Chart:
    shares = " ".join(
        f"{_name(grid, id)}: {words.percent(grid.share(region))}." for id, region in regions.items()
    )
    greatest = max(score(result).max() for result in grid.results.values())
    size, unit = suited(greatest, _BEST.unit)
    summary = f"Shares of the map over {over(grid)}. {shares}"
    parts = map_layout(grid, " ".join(keys), {"clicks": clicks, "draggable": True}) | {
        "dragmode": False
    }
    names = _labels(grid, regions)
    name_places = np.column_stack([grid.x.shares(names["x"]), grid.y.shares(names["y"])])
    taken = [(middle, _NAME_SIZE) for middle in name_places]
    on_top = [names]
    if greatest > 0:  # with or without levels, so that the map keeps its size through a drag
        summary += f" Thin lines give the winner's {unit}."
        on_top[:0] = _contours(labelled(levels, (grid.x, grid.y), _LEVEL_SIZE, taken), size, unit)
    return map_chart(summary, grid, regions, on_top, parts)


def _contours(levels: Sequence[tuple[Contour, Floats]], size: float, unit: str) -> list[Trace]:
    """The lines of equal efficiency, and their labels in a unit of this size."""
    no_line = np.full((1, 2), np.nan)  # a trace with no points would leave the legend
    x, y = shown(np.vstack([*(level.path for level, _ in levels), no_line]).T, 4)
    thin = {"color": LIGHT["muted"], "width": 0.6}
    lines = guide(Quantity("Efficiency", unit).title, x, y, line=thin, legendgroup="levels")
    if not levels:
        return [lines]
    x, y = shown(np.transpose([place for _, place in levels]), 4)
    texts = [words.exact(level.ee_mbit_per_j / size) for level, _ in levels]
    disc = {"size": 19, "color": LIGHT["surface"], "line": {"width": 0}}
    style = {"mode": "markers+text", "marker": disc, "textfont": {"size": 11}, "showlegend": False}
    return [lines, guide("Levels", x, y, text=texts, legendgroup="levels", **style)]


def map_layout(grid: Grid, identity: str, meta: dict[str, Any]) -> dict[str, Any]:
    return layout(identity, xaxis=span_axis(grid.x.span), yaxis=span_axis(grid.y.span), meta=meta)


def map_chart(
    summary: str, grid: Grid, regions: Mapping[str, Mesh], on_top: list[Any], parts: dict[str, Any]
) -> Chart:
    """Each region in its winner's colour."""
    data: list[Series | Trace] = [*_territories(grid, regions), *_readings(grid, regions), *on_top]
    return Chart(
        summary, [*grid_quantities(grid), _BEST], data, parts, grid_table(grid, EFFICIENCY)
    )


def _territories(grid: Grid, regions: Mapping[str, Mesh]) -> list[Trace]:
    areas = []
    for id, region in regions.items():
        if id == NOBODY:
            hatched = {"legendgroup": NOTHING, "fillpattern": _HATCHING}
            areas.append(area(NOTHING, region, LIGHT["shade"], LIGHT["mist"], **hatched))
        else:
            look = look_of(grid.strategy(id))
            areas.append(
                area(_name(grid, id), region, look.tint, look.colour, uid=id, legendgroup=id)
            )
    return areas


def _readings(grid: Grid, regions: Mapping[str, Mesh]) -> list[Series]:
    """The grid's points, invisible, for the hover labels and the CSV. A rough map has none."""
    if grid.rough:
        return []
    scores = [*map(score, grid.results.values())]
    *_, second, best = np.sort([np.zeros_like(scores[0]), *scores], axis=0)
    with np.errstate(all="ignore"):
        margins = best / second - 1
    data = []
    for id, region in regions.items():
        won = _within(grid, region).ravel()
        x, y = shown(grid.mesh.points[won].T)
        z = shown(best[won], 4)
        efficiency = "" if id == NOBODY else " (%{customdata:.4~r} [z unit])"
        style = {
            "type": "scatter",
            "mode": "none",
            "legendgroup": id or NOTHING,
            "showlegend": False,
            "customdata": z,
        }
        style |= {
            "text": [*map(_lead, margins[won].tolist())],
            "hovertemplate": f"{HOVER_PLACE}<br>%{{text}}{efficiency}",
        }
        data.append(Series(_name(grid, id), x, y, z, style))
    return data


def _labels(grid: Grid, regions: Mapping[str, Mesh]) -> Trace:
    """The names of the regions that have room. Where two would touch, the larger keeps its own."""
    label_size = _LABEL_SHARE * np.array([grid.y.values.size, grid.x.values.size])  # rows, columns
    middles: dict[str, tuple[int, int]] = {}
    cells = {id: _within(grid, region) for id, region in regions.items()}
    for id in sorted(cells, key=lambda id: -cells[id].sum()):
        middle = _deepest(cells[id])
        if middle is None:
            continue
        gaps = (np.abs(np.subtract(middle, other)) for other in middles.values())
        if not any((gap < label_size).all() for gap in gaps):
            middles[id] = middle
    x = shown([grid.x.values[column] for _, column in middles.values()])
    y = shown([grid.y.values[row] for row, _ in middles.values()])
    names = [in_two_lines(_name(grid, id)) for id in middles]
    return guide("Labels", x, y, mode="text", text=names, cliponaxis=False, showlegend=False)


def map_point(x: float | None, y: float | None, **style: Any) -> Series:
    return pointer(
        "Now",
        np.array(x, float),
        np.array(y, float),
        "circle",
        hoverinfo="skip",
        hovertemplate=None,
        **style,
    )


def rates_map(rates: Floats, z: Floats, z_label: str) -> Chart:
    """One quantity, in percent, over the two rates."""
    span = extent(z)
    quantities = (
        Quantity("Forward rate", "Mbps"),
        Quantity("Reverse rate", "Mbps"),
        Quantity(z_label, "%"),
    )
    field = contours(quantities[2].title, shown(rates), shown(rates), shown(z)).styled(
        colorscale=[[0, LIGHT["shade"]], [1, LIGHT["series0"]]],
        line={"color": LIGHT["surface"]},
        connectgaps=False,
        colorbar=colour_bar(outlinewidth=0),
        hovertemplate=f"{BOTH_READINGS}: {reading('z', 3)}<extra></extra>",
    )
    return Chart(
        "From {} to {}\u00a0%. Blank is infeasible.".format(*map(words.number, span))
        if span
        else f"{NOTHING}.",
        quantities,
        [field],
        layout(
            z_label,
            xaxis=axis(*rates[[0, -1]]),
            yaxis=axis(*rates[[0, -1]]),
            annotations=empty_note(z),
        ),
        contour_table(*quantities, field),
    )


def _name(grid: Grid, id: str) -> str:
    return NOTHING if id == NOBODY else grid.strategy(id).short_name


def _within(grid: Grid, region: Mesh) -> Mask:
    """Which of the grid's points it holds, with y down the rows."""
    is_held = np.isin(np.arange(len(grid.mesh.points)), region.triangles)
    return is_held.reshape(grid.y.values.size, -1)


def _lead(margin: float) -> str:
    if np.isnan(margin):
        return "None of those compared is feasible"
    return "The only feasible one" if np.isinf(margin) else f"Leads by {words.percent(margin)}"


def _deepest(region: Mask) -> tuple[int, int] | None:
    """A cell well inside the region, for its label; None if it is too narrow for one."""
    inside, depth = np.pad(region, 1), 0
    # Without a margin, a narrow region's label would stick out at the top or the bottom.
    margin = len(region) // 10 + 1
    inside[:margin] = inside[-margin - 1 :] = False
    while True:
        core = inside & np.roll(inside, 1, 1) & np.roll(inside, -1, 1)
        if depth % 3 == 0:  # a label is wider than it is tall
            core &= np.roll(inside, 1, 0) & np.roll(inside, -1, 0)
        if not core.any():
            break
        inside, depth = core, depth + 1
    if depth <= len(region) // 14:
        return None
    # The highest row, since the current point is often in the middle.
    row = int(np.flatnonzero(inside.any(axis=1))[-1])
    columns = np.flatnonzero(inside[row])
    return row - 1, int(columns[len(columns) // 2]) - 1
