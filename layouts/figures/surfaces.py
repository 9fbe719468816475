"""A result over two parameters: one surface in the winners' colours, or one for each strategy."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fdtwr_core import Result
from fdtwr_core.arrays import Floats
from fdtwr_core.drawing.looks import LIGHT, look_of
from fdtwr_core.drawing.measures import Measure
from fdtwr_core.physics.slots import Strategy
from fdtwr_core.studies.grids import Grid
from fdtwr_core.studies.meshes import Mesh, paths
from fdtwr_core.studies.surfaces import Surface

from ..base import words
from .axes import NOTHING_IN_RANGE, axis, empty_note, extent, layout
from .chart import Chart, Marks, Series, Trace
from .maps import HOVER_PLACE, grid_quantities, grid_table, over
from .traces import guide, reading, shown
from .viewpoint import viewpoint

FEW = 4  # surfaces; with more, the beaten parts are drawn without grid lines
_LIFT = 0.004  # of the height axis: a line that lay exactly in its surface would flicker through it
_LEAST_NAMED = 0.04  # of the floor: a smaller region is named only in the legend
# An opacity. What is not quite opaque is drawn after translucent surfaces, and so is not veiled.
_ON_TOP = 0.99
_LIGHTING = {
    "ambient": 0.66,
    "diffuse": 0.5,
    "specular": 0.08,
    "facenormalsepsilon": 0,
    "vertexnormalsepsilon": 0,
}
_PALE = _LIGHTING | {"ambient": 0.85, "diffuse": 0.25}


@dataclass(frozen=True)
class Relief:
    """What a surface chart and its flat stand-in both show."""

    keys: Sequence[str]
    grid: Grid
    measure: Measure
    heights: Mapping[str, Floats]  # every height that is drawn, by strategy

    @property
    def span(self) -> tuple[float, float]:
        return extent(*self.heights.values()) or (0, 0)

    def chart(
        self, data: list[Series | Trace], remark: str, meta: dict[str, Any], **parts: Any
    ) -> Chart:
        def reach(id: str) -> str:
            if span := extent(self.heights.get(id, ())):
                return words.stretch(*span, self.measure.quantity.unit)
            if self.grid.results[id].feasible.any():
                return "beaten throughout"
            return "infeasible throughout"

        alike: dict[str, list[str]] = {}
        for id in self.grid.ids:
            alike.setdefault(reach(id), []).append(self.grid.results[id].definition.short_name)
        reaches = (f"{'; '.join(names)}: {text}." for text, names in alike.items())
        summary = " ".join([remark, *reaches]).strip()
        if not extent(*self.heights.values()):
            summary = f"{NOTHING_IN_RANGE}."
        return Chart(
            summary,
            [*grid_quantities(self.grid), self.measure.quantity],
            data,
            layout(" ".join([*self.keys, self.measure.quantity.label]), meta=meta, **parts),
            grid_table(self.grid, self.measure),
            title=f"{self.measure.quantity.label} over {over(self.grid)}",
        )


def solid_chart(
    relief: Relief, parts: Mapping[str, Surface], clicks: dict[str, Any] | None, dragging: bool
) -> Chart:
    """One opaque surface, in the winners' colours. At rest it has walls, lines and names too."""
    zaxis = _height_axis(relief, dragging)
    lift = np.array([0, 0, _LIFT * np.ptp(zaxis["range"])])
    meshes = {id: each.winning for id, each in parts.items() if each.winning.triangles.size}
    data: list[Series | Trace] = []
    for place, (id, mesh) in enumerate(meshes.items()):
        strategy = relief.grid.strategy(id)
        name, own = strategy.short_name, {"legendgroup": id}
        # In a drag winners come and go, and Plotly is slow to make a new trace. So each takes over
        # another's.
        data.append(_film(strategy, mesh).styled(uid=f"part-{place}", showlegend=True))
        if not dragging:
            data.append(_walls(strategy, mesh, zaxis["range"][0]))
            lines = _grid_lines(mesh, relief.grid) + lift
            tint = look_of(strategy).tint
            data.append(_lines(f"{name}, grid", lines, tint, 1.5, uid=f"{id}-grid", **own))
            rim = paths(mesh.points, mesh.rim) + lift
            data.append(_lines(f"{name}, border", rim, LIGHT["ink"], 2.5, uid=f"{id}-rim", **own))
    remark = "The surface has the winner's colour." if len(relief.grid.strategies) > 1 else ""
    chart = _scene_chart(relief, data, remark, clicks, zaxis, {} if dragging else meshes)
    return chart if dragging else replace(chart, undrawn=_beaten_points(relief))


def layered_chart(
    relief: Relief, surfaces: Mapping[str, Surface], clicks: dict[str, Any] | None, dragging: bool
) -> Chart:
    """Every strategy's whole surface. The winner's is translucent, so that the others show."""
    zaxis = _height_axis(relief, dragging)
    lift = np.array([0, 0, _LIFT * np.ptp(zaxis["range"])])
    few = len(surfaces) <= FEW
    data: list[Series | Trace] = []
    for id, surface in surfaces.items():
        strategy = relief.grid.strategy(id)
        name, colour, own = strategy.short_name, look_of(strategy).colour, {"legendgroup": id}
        if surface.beaten.triangles.size and not dragging:
            # Opaque, it would flicker through the winner where the two nearly touch.
            pale = {
                "color": look_of(strategy).tint,
                "lighting": _PALE,
                "opacity": 0.6 if few else 0.1,
            }
            data.insert(0, _film(strategy, surface.beaten).styled(uid=f"{id}-beaten", **pale))
        if surface.winning.triangles.size:
            data.append(_film(strategy, surface.winning).styled(uid=id, opacity=0.66))
        if few and not dragging:
            lines = _grid_lines(surface.whole, relief.grid) + lift
            data.append(_lines(f"{name}, grid", lines, colour, 1.5, uid=f"{id}-grid", **own))
        rim = paths(surface.whole.points, surface.whole.rim) + lift
        rim_width = 6 if few else 3
        data.append(_lines(name, rim, colour, rim_width, uid=f"{id}-rim", showlegend=True, **own))
    seams = [
        paths(each.winning.points, each.winning.border_with(each.beaten))
        for each in surfaces.values()
    ]
    if any(map(len, seams)):
        seam = np.vstack(seams) + lift
        data.append(_lines("Change of winner", seam, LIGHT["ink"], 4, uid="seams", showlegend=True))
    winning = {id: each.winning for id, each in surfaces.items() if each.winning.triangles.size}
    remark = "A surface is pale where its strategy is beaten."
    return _scene_chart(relief, data, remark, clicks, zaxis, winning)


def _scene_chart(
    relief: Relief,
    data: list[Series | Trace],
    remark: str,
    clicks: dict[str, Any] | None,
    zaxis: dict[str, Any],
    winning: Mapping[str, Mesh],
) -> Chart:
    axes, across, light = viewpoint(relief.grid, relief.keys, relief.measure)
    for trace in data:
        style = trace.style if isinstance(trace, Series) else trace
        if style["type"] == "mesh3d":
            style["lightposition"] = light
    names = [name for id, mesh in winning.items() if (name := _name_on(id, mesh, relief.grid))]
    return relief.chart(
        data,
        remark,
        {"clicks": clicks, "across": across},
        scene=axes | {"zaxis": zaxis, "annotations": names},
        margin={"l": 0, "r": 0, "b": 0},
        annotations=empty_note(*relief.heights.values()),
    )


def surface_point(
    x: float | None, y: float | None, results: Mapping[str, Result], measure: Measure
) -> Marks:
    """A bead for each result, and a thread through them that shows where they stand."""
    heights = {id: measure.of(result) for id, result in results.items()}
    low, high = extent(*heights.values()) or (np.nan, np.nan)
    foot = low if measure.quantity.unit == "dBm" else 0
    thread = np.array([[x, y, foot], [x, y, high]], dtype=float)

    def bead(id: str, z: Floats) -> Series:
        # Alone, it lies on its own colour.
        colour = look_of(results[id].definition).colour if len(results) > 1 else LIGHT["ink"]
        marker = {"size": 9, "color": colour, "line": {"color": LIGHT["surface"], "width": 2}}
        style = {
            "type": "scatter3d",
            "mode": "markers",
            "z": z,
            "marker": marker,
            "opacity": _ON_TOP,
            "uid": f"{id}-now" if len(results) > 1 else "bead",
            "legendgroup": id,
            "showlegend": False,
            "hovertemplate": reading("z"),
        }
        return Series(f"{results[id].definition.short_name}, now", [x], [y], z, style)

    beads = (bead(id, shown(height)) for id, height in heights.items())
    return [_lines("Now", thread, LIGHT["ink"], 4, uid="now", opacity=_ON_TOP), *beads]


def _height_axis(relief: Relief, dragging: bool) -> dict[str, Any]:
    """The axis of heights, which ends close above the peak.

    In a drag it has room to grow, and an extent, so that the browser can keep it. It starts just
    above a round value, whose tick would run into the last one of the next axis.
    """
    low, high = relief.span
    floor = 5 * np.floor(low / 5 - 0.1) if relief.measure.quantity.unit == "dBm" else 0
    height = (high - floor) or 1
    bottom = floor + height * _LIFT / 4
    if dragging:
        return axis(bottom, floor + height * 1.2, extent=(max(low, bottom), high))
    return axis(bottom, floor + height * 1.04)


def _film(strategy: Strategy, part: Mesh) -> Series:
    """The 3D mesh of one part of a strategy's surface."""
    id, name = strategy.id, strategy.short_name
    mesh = part.compact()
    x, y, z = shown(mesh.points[:, 0]), shown(mesh.points[:, 1]), shown(mesh.points[:, 2], 4)
    style = {
        "type": "mesh3d",
        "z": z,
        "legendgroup": id,
        "color": look_of(strategy).colour,
        "lighting": _LIGHTING,
    }
    style |= dict(zip("ijk", np.ascontiguousarray(mesh.triangles.T), strict=True))
    return Series(name, x, y, z, style | {"hovertemplate": f"{HOVER_PLACE}<br>{reading('z')}"})


def _walls(strategy: Strategy, mesh: Mesh, floor: float) -> Trace:
    """Two triangles from each edge of the rim down to the floor."""
    id, name = strategy.id, strategy.short_name
    top = mesh.points[mesh.rim]
    foot = top * [1, 1, 0] + [0, 0, floor]
    x, y, z = shown(np.concatenate([top, foot], axis=1).reshape(-1, 3).T, 4)
    triangles = 4 * np.arange(len(top))[:, None, None] + [[0, 2, 1], [1, 2, 3]]
    style = {
        "type": "mesh3d",
        "color": look_of(strategy).tint,
        "lighting": _PALE,
        "flatshading": True,
        "hoverinfo": "skip",
    }
    style |= dict(zip("ijk", np.ascontiguousarray(triangles.reshape(-1, 3).T), strict=True))
    names = {"name": f"{name}, walls", "uid": f"{id}-walls", "legendgroup": id}
    return names | {"x": x, "y": y, "z": z} | style


def _name_on(id: str, region: Mesh, grid: Grid) -> dict[str, Any] | None:
    """A region's label, at the point farthest from its rim; None if the region is too small."""
    if grid.share(Mesh(region.points[:, :2], region.triangles)) < _LEAST_NAMED:
        return None
    across, along = grid.x.shares(region.points[:, 0]), grid.y.shares(region.points[:, 1])
    places = np.column_stack([across, along])
    own, rim = np.unique(region.triangles), np.unique(region.rim)
    room = np.square(places[own, None] - places[rim]).sum(axis=2).min(axis=1)
    x, y, z = region.points[own[room.argmax()]].tolist()
    x = math.log10(x) if grid.x.span.log else x
    y = math.log10(y) if grid.y.span.log else y
    look = {
        "bgcolor": LIGHT["surface"],
        "bordercolor": look_of(grid.strategy(id)).colour,
        "borderwidth": 1.5,
        "borderpad": 2,
    }
    words = {
        "name": id,
        "text": grid.results[id].definition.short_name,
        "font": {"weight": 600},
        "showarrow": False,
    }
    return dict(zip("xyz", shown([x, y, z]).tolist(), strict=True)) | look | words


def _beaten_points(relief: Relief) -> list[Series]:
    grid = relief.grid
    winners = grid.winner_at(grid.mesh.points)
    found = []
    for place, result in enumerate(grid.results.values()):
        beaten = result.feasible & (winners != place)
        x, y = shown(grid.mesh.points[beaten].T)
        z = shown(relief.measure.of(result)[beaten], 4)
        found.append(Series(result.definition.short_name, x, y, z))
    return found


def _grid_lines(mesh: Mesh, grid: Grid) -> Floats:
    """The points of lines on the mesh, at each fifth of the two axes."""
    edges = mesh.edges
    start, end = mesh.points[edges.T]
    found = []
    for way, each in enumerate((grid.x, grid.y)):
        other_way = 1 - way
        keeps_its_value = start[:, way] == end[:, way]
        runs_forward = start[:, other_way] < end[:, other_way]
        is_at_a_fifth = np.isin(start[:, way], each.tenths[2:-1:2])
        found.append(paths(mesh.points, edges[keeps_its_value & runs_forward & is_at_a_fifth]))
    return np.vstack(found)


def _lines(name: str, points: Floats, colour: str, width: float, **more: Any) -> Trace:
    x, y, z = shown(points.T, 4)
    line = {"color": colour, "width": width}
    return guide(name, x, y, z=z, type="scatter3d", line=line, showlegend=False) | more
