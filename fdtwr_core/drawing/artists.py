"""Draws curves, a map of winners or a surface into Axes. Importing this needs Matplotlib."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgb, to_rgba
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from mpl_toolkits.mplot3d.art3d import Poly3DCollection

from ..arrays import Floats, Indices
from ..studies.surfaces import Surface
from .journal import JournalFigure
from .layers import ANY_LIMIT, HALF_DUPLEX_LIMIT, INFEASIBLE, Axis, Series
from .looks import LIGHT, Look

_LINE_POINTS = 1.2
_DASH_POINTS = 0.45  # for each pixel of a dash on the page
# The page's symbols, as Matplotlib names them.
_MARKERS: dict[str, Any] = {
    "circle": "o",
    "square": "s",
    "diamond": "D",
    "x": "X",
    "cross": "P",
    "star": "*",
}
_MARKERS |= {"triangle-up": "^", "triangle-down": "v", "triangle-left": "<", "triangle-right": ">"}
_MARKERS |= {"hexagram": (6, 1, 0), "pentagon": "p", "diamond-tall": "d", "star-diamond": (4, 1, 0)}
_MARKERS |= {"hourglass": [(-1, -1), (1, -1), (-1, 1), (1, 1), (-1, -1)]}
_MARKERS |= {"bowtie": [(-1, -1), (-1, 1), (1, -1), (1, 1), (-1, -1)]}


def draw_legend(ax: Any) -> None:
    """Draws the legend above the plot. What is drawn twice is named once."""
    named: dict[str, Any] = {}
    for handle, label in zip(*ax.get_legend_handles_labels(), strict=True):
        named.setdefault(label, handle)
    columns = _legend_columns(max(map(len, named)))
    place = {"loc": "lower center", "bbox_to_anchor": (0.45, 1)}
    spacing = {
        "columnspacing": 1,
        "handlelength": 2.8,
        "handletextpad": 0.5,
        "labelspacing": 0.25,
        "borderpad": 0,
    }
    ax.legend(handles=[*named.values()], ncols=columns, frameon=False, **place, **spacing)
    if isinstance(ax.figure, JournalFigure):
        ax.figure.make_room_for_legend(rows=math.ceil(len(named) / columns))


def _legend_columns(longest_label: int) -> int:
    if longest_label <= 14:
        return 3
    return 2 if longest_label <= 26 else 1


def set_range(ax: Any, way: str, axis: Axis) -> None:
    """Sets the scale and the ends of a key's axis."""
    if ax.name != "3d":
        getattr(ax, f"set_{way}scale")("log" if axis.is_log else "linear")
        getattr(ax, f"set_{way}lim")(axis.low, axis.high)
        return
    low, high = in_3d(np.array([axis.low, axis.high]), axis)
    ax.set(**{f"{way}lim": (low, high)})
    if axis.is_log:
        decades = np.arange(math.ceil(low), math.floor(high) + 1)
        getattr(ax, f"set_{way}ticks")(decades, [f"{10.0**decade:g}" for decade in decades])
    else:
        ax.locator_params(way, nbins=5)


def in_3d(values: Floats, axis: Axis) -> Floats:
    """Where values lie in 3D axes, which have no logarithmic scale."""
    return np.log10(values) if axis.is_log else values


def draw_curves(
    ax: Any, x: Floats, curves: Sequence[tuple[Series, Floats]], *, from_zero: bool
) -> None:
    every = max(x.size // 6, 1)
    for place, ((label, look), heights) in enumerate(curves):
        dashes = [float(each) * _DASH_POINTS for each in look.dash_array.split() if each != "none"]
        line = {
            "color": look.colour,
            "linewidth": _LINE_POINTS,
            "linestyle": (0, dashes) if dashes else "-",
        }
        first_mark = every * place // len(curves)  # so that curves which coincide show both markers
        marks = {
            "marker": _MARKERS[look.symbol],
            "markersize": 3.5,
            "markevery": (first_mark, every),
        }
        marks |= {
            "markerfacecolor": "white",
            "markeredgecolor": look.colour,
            "markeredgewidth": 0.7,
        }
        ax.plot(x, heights, label=label, **line, **marks)
    if from_zero:
        ax.autoscale(axis="y")
        ax.set_ylim(bottom=0)
    ax.grid(color=LIGHT["rule"])


def draw_limits(ax: Any, x: Floats, of_any: Floats, of_half_duplex: Floats) -> None:
    plain = {"linestyle": "-", "marker": ""}  # whatever the user's style cycles through
    band = {"linewidth": 2.5 * _LINE_POINTS, "solid_capstyle": "butt", "zorder": 1.6}
    ax.plot(x, of_half_duplex, label=HALF_DUPLEX_LIMIT, color=LIGHT["mist"], **band, **plain)
    ax.plot(x, of_any, label=ANY_LIMIT, color=LIGHT["ink"], linewidth=0.6, zorder=1.7, **plain)


def draw_region(ax: Any, rim: Floats, winner: Series | None) -> None:
    """Draws one region of a map. A row of NaN follows each loop of its rim."""
    is_break = np.isnan(rim[:, 0])
    codes = np.full(len(rim), Path.LINETO)
    codes[np.roll(is_break, 1)] = Path.MOVETO
    codes[np.roll(is_break, -1)] = Path.CLOSEPOLY
    outline = Path(rim[~is_break], codes[~is_break])
    if winner is None:
        paint: Any = {
            "label": INFEASIBLE,
            "facecolor": "white",
            "edgecolor": LIGHT["edge"],
            "zorder": 0.9,
        }
    else:
        label, look = winner
        paint = {
            "label": label,
            "facecolor": look.tint,
            "edgecolor": look.colour,
            "hatch": look.hatch,
        }
    ax.add_artist(PathPatch(outline, linewidth=0.6, joinstyle="round", **paint))


def draw_contour(ax: Any, path: Floats, label: str, place: Floats) -> None:
    """Draws a thin line over a map, and its label at this x and y."""
    line = LineCollection([path], colors=LIGHT["ink"], linewidths=0.4, zorder=1.5)
    ax.add_collection(line, autolim=False)
    backing = {"boxstyle": "round,pad=0.15", "facecolor": "white", "linewidth": 0}
    style = {"color": LIGHT["ink"], "fontsize": "small", "ha": "center", "va": "center"}
    ax.text(*place, label, bbox=backing, clip_on=True, in_layout=False, **style)


def draw_surfaces(ax: Any, surfaces: Sequence[tuple[Series, Surface | None]]) -> None:
    """Draws surfaces as tiles, of which the beaten ones are a faint net. None is infeasible.

    All are one collection, as Matplotlib sorts by depth only within one.
    """
    tiles, faces, edges = [], [], []
    for (_, look), surface in surfaces:
        if surface is None:
            continue
        for mesh, face_alpha, edge_alpha in ((surface.winning, 1, 1), (surface.beaten, 0.12, 0.3)):
            own = mesh.points[_tiles(mesh.triangles)]
            tiles.append(own)
            faces.append(np.tile(to_rgba(_surface_colour(look), face_alpha), (len(own), 1)))
            edges.append(np.tile(to_rgba(look.colour, edge_alpha), (len(own), 1)))
    if any(map(len, tiles)):
        paint = {"facecolors": np.vstack(faces), "edgecolors": np.vstack(edges), "linewidths": 0.15}
        ax.add_collection3d(Poly3DCollection(np.vstack(tiles), **paint))
    for (label, look), _ in surfaces:  # empty lines stand for the surfaces in the legend
        swatch = {"marker": "s", "markersize": 6, "markeredgewidth": 0.8, "linestyle": ""}
        ax.plot(
            [],
            [],
            [],
            label=label,
            markerfacecolor=_surface_colour(look),
            markeredgecolor=look.colour,
            **swatch,
        )

    ax.locator_params("z", nbins=5)
    ax.tick_params(pad=-1)
    for axis in (ax.xaxis, ax.yaxis, ax.zaxis):
        axis.labelpad = -2
        axis.set_pane_color("white")
    ax.view_init(elev=28, azim=-128)
    ax.set_box_aspect((4, 4, 3), zoom=0.88)


def _tiles(triangles: Indices) -> Indices:
    """Four corners for each tile. The halves of a cell are joined, so that no diagonal shows.

    >>> _tiles(np.array([[0, 1, 2], [0, 2, 3], [1, 4, 2]])).tolist()
    [[0, 1, 2, 3], [1, 4, 2, 2]]
    """
    first, second = triangles[:-1], triangles[1:]
    joined = np.flatnonzero((first[:, 0] == second[:, 0]) & (first[:, 2] == second[:, 1]))
    tiles = triangles[:, [0, 1, 2, 2]]
    tiles[joined, 3] = second[joined, 2]
    covered = np.setdiff1d(joined + 1, joined)  # second halves, unless one is a first half too
    return np.delete(tiles, covered, axis=0)


def _surface_colour(look: Look) -> Any:
    """The strategy's colour, whitened by unlike amounts so that surfaces differ in grey too."""
    whiteness = (0.2, 0.85, 0.52)[look.number % 3]
    return tuple(part + (1 - part) * whiteness for part in to_rgb(look.colour))
