"""A result over two parameters, as a surface for each strategy."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from fdtwr_core import Result
from fdtwr_core.arrays import Floats
from fdtwr_core.physics.strategies import STRATEGIES
from fdtwr_core.studies.grids import Grid, Surface
from fdtwr_core.studies.meshes import Mesh, paths

from ..base import words
from ..base.theme import LIGHT, LOOKS
from .axes import NOTHING_IN_RANGE, axis, empty_note, extent, layout, span_axis
from .chart import Chart, Marks, Series, Trace
from .maps import HOVER_PLACE, grid_quantities, grid_table, over
from .measures import Measure
from .traces import guide, reading, shown

FEW = 4  # surfaces; with more, the beaten parts are drawn without wires
_LIFT = 0.004  # of the height axis: a line that lay exactly in its surface would flicker through it
_ROOM = 0.015  # of an axis: a scene clips what lies on its walls, such as a rim
_ON_TOP = 0.99  # an opacity: what is not quite opaque is drawn after the films, and so not veiled by them
_LIGHTING = {"ambient": 0.8, "diffuse": 0.5, "specular": 0.1, "facenormalsepsilon": 0, "vertexnormalsepsilon": 0}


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

    def chart(self, data: list[Series | Trace], remark: str, meta: dict[str, Any], **parts: Any) -> Chart:
        def reach(id: str) -> str:
            if span := extent(self.heights.get(id, ())):
                return words.stretch(*span, self.measure.quantity.unit)
            return "infeasible throughout"

        reaches = (f"{STRATEGIES[id].short_name}: {reach(id)}." for id in self.grid.strategies)
        return Chart(
            " ".join([remark, *reaches]) if extent(*self.heights.values()) else f"{NOTHING_IN_RANGE}.",
            [*grid_quantities(self.grid), self.measure.quantity],
            data,
            layout(" ".join([*self.keys, self.measure.quantity.label]), meta=meta, **parts),
            grid_table(self.grid, self.measure),
            title=f"{self.measure.quantity.label} over {over(self.keys)}",
        )


def surface_chart(
    relief: Relief, surfaces: Mapping[str, Surface], clicks: dict[str, Any] | None, dragging: bool
) -> Chart:
    """Filled where it wins, and elsewhere a net, which shows through whatever lies above it.

    During a drag the nets are bare rims, and the browser keeps the range of the height axis.
    """
    zaxis = _height_axis(relief, dragging)
    lift = np.array([0, 0, _LIFT * np.ptp(zaxis["range"])])
    few = len(surfaces) <= FEW
    data: list[Series | Trace] = []
    for id, surface in surfaces.items():
        name, colour, mesh = STRATEGIES[id].short_name, LOOKS[id].colour, surface.whole
        own = {"legendgroup": id}
        if surface.beaten.triangles.size and not dragging:
            data.append(_film(id, surface.beaten).styled(uid=f"{id}-beaten", opacity=0.1 if few else 0.04))
        if wins := surface.winning.triangles.size:
            data.append(_film(id, surface.winning).styled(uid=id, opacity=0.6))
        if (few or wins) and not dragging:
            wires = _wires(mesh if few else surface.winning, relief.grid) + lift
            data.append(_lines(f"{name}, wires", wires, colour, 2, uid=f"{id}-wires", **own))
        rim = paths(mesh.points, mesh.rim) + lift
        data.append(_lines(name, rim, colour, 5 if few else 3, uid=f"{id}-rim", showlegend=True, **own))
    seams = [paths(each.winning.points, each.winning.border_with(each.beaten)) for each in surfaces.values()]
    if any(map(len, seams)):
        data.append(_lines("Change of winner", np.vstack(seams) + lift, LIGHT["ink"], 4, uid="seams", showlegend=True))
    scene = {
        "xaxis": _roomy(span_axis(relief.grid.x.span)),
        "yaxis": _roomy(span_axis(relief.grid.y.span)),
        "zaxis": zaxis,
        "aspectmode": "manual",
        "aspectratio": {"x": 1.4, "y": 1.4, "z": 0.9},
        "camera": {"eye": {"x": -1.22, "y": -1.93, "z": 0.98}, "center": {"x": 0, "y": 0, "z": -0.38}},
    }
    return relief.chart(
        data,
        "A surface is filled where its strategy wins.",
        {"clicks": clicks},
        scene=scene,
        margin={"l": 0, "r": 0, "b": 0},
        annotations=empty_note(*relief.heights.values()),
    )


def surface_point(x: float | None, y: float | None, results: Mapping[str, Result], measure: Measure) -> Marks:
    """A bead on each surface, and a thread through them that shows where they stand."""
    heights = {id: measure.of(result) for id, result in results.items()}
    low, high = extent(*heights.values()) or (np.nan, np.nan)
    thread = np.array([[x, y, low if measure.quantity.unit == "dBm" else 0], [x, y, high]], dtype=float)

    def bead(id: str, z: Floats) -> Series:
        marker = {"size": 9, "color": LOOKS[id].colour, "line": {"color": LIGHT["surface"], "width": 2}}
        style = {"type": "scatter3d", "mode": "markers", "z": z, "marker": marker, "opacity": _ON_TOP}
        style |= {"uid": f"{id}-now", "legendgroup": id, "showlegend": False, "hovertemplate": reading("z")}
        return Series(f"{STRATEGIES[id].short_name}, now", [x], [y], z, style)

    beads = (bead(id, shown(height)) for id, height in heights.items())
    return [_lines("Now", thread, LIGHT["ink"], 4, uid="now", opacity=_ON_TOP), *beads]


def _height_axis(relief: Relief, dragging: bool) -> dict[str, Any]:
    """Close above the peak; or with room to grow, and an extent, so that the browser can keep it through a drag.

    It starts just above a round value, whose tick would run into the last one of the next axis.
    """
    low, high = relief.span
    floor = 5 * np.floor(low / 5 - 0.1) if relief.measure.quantity.unit == "dBm" else 0
    height = high - floor or 1
    span = floor + height * _LIFT / 4, floor + height * (1.2 if dragging else 1.04)
    return axis(*span, extent=(max(low, span[0]), high)) if dragging else axis(*span)


def _roomy(part: dict[str, Any]) -> dict[str, Any]:
    low, high = part["range"]
    return part | {"range": [low - (high - low) * _ROOM, high + (high - low) * _ROOM]}


def _film(id: str, part: Mesh) -> Series:
    mesh = part.compact()
    x, y, z = shown(mesh.points[:, 0]), shown(mesh.points[:, 1]), shown(mesh.points[:, 2], 4)
    style = {"type": "mesh3d", "z": z, "legendgroup": id, "color": LOOKS[id].colour, "lighting": _LIGHTING}
    style |= dict(zip("ijk", np.ascontiguousarray(mesh.triangles.T), strict=True))
    return Series(STRATEGIES[id].short_name, x, y, z, style | {"hovertemplate": f"{HOVER_PLACE}<br>{reading('z')}"})


def _wires(mesh: Mesh, grid: Grid) -> Floats:
    edges = mesh.edges
    start, end = mesh.points[edges.T]
    found = []
    for way, each in enumerate((grid.x, grid.y)):
        along = (start[:, way] == end[:, way]) & (start[:, 1 - way] < end[:, 1 - way])
        found.append(paths(mesh.points, edges[along & np.isin(start[:, way], each.tenths)]))
    return np.vstack(found)


def _lines(name: str, points: Floats, colour: str, width: float, **more: Any) -> Trace:
    x, y, z = shown(points.T, 4)
    return guide(name, x, y, z=z, type="scatter3d", line={"color": colour, "width": width}, showlegend=False) | more
