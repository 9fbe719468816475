"""Draws curves, a map of winners or a surface into Matplotlib's Axes. Importing this needs Matplotlib."""

import math
from typing import Any

import numpy as np
from matplotlib.colors import to_rgb, to_rgba
from matplotlib.patches import Patch
from mpl_toolkits.mplot3d.art3d import Poly3DCollection

from ..arrays import Floats
from .layers import Axis, Layer
from .looks import LIGHT, Look

_LINE_POINTS = 1.2
_DASH_POINTS = 0.45  # for each pixel of a dash on the page
_MARKERS = {"circle": "o", "square": "s", "diamond": "D", "x": "X", "cross": "P", "star": "*", "hexagram": "H"}
_MARKERS |= {"triangle-up": "^", "triangle-down": "v", "triangle-left": "<", "pentagon": "p", "hexagon": "h"}
_HATCHES = ("", "////", "....", "xxx", "\\\\\\\\", "---", "|||", "oo", "++", "xxxxx", "\\\\", "//")  # by look


def _legend(ax: Any, handles: list[Any] | None = None) -> None:
    """Above the plot, where it hides nothing."""
    spacing = {"columnspacing": 1, "handlelength": 2.8, "handletextpad": 0.5, "labelspacing": 0.25, "borderpad": 0}
    # Curves that are drawn into the same Axes twice are named once.
    named: dict[str, Any] = {}
    for handle in ax.get_legend_handles_labels()[0] if handles is None else handles:
        named.setdefault(handle.get_label(), handle)
    longest = max(map(len, named), default=0)
    columns = 3 if longest <= 14 else 2 if longest <= 26 else 1
    if named:
        place = {"loc": "lower center", "bbox_to_anchor": (0.45, 1)}
        ax.legend(handles=[*named.values()], ncols=columns, frameon=False, **place, **spacing)


def draw_curves(ax: Any, x: Axis, layers: list[Layer], height_title: str) -> None:
    for place, (name, look, heights, _) in enumerate(layers):
        dashes = [float(each) * _DASH_POINTS for each in look.dash_array.split() if each != "none"]
        every = max(x.values.size // 6, 1)
        marks = {"marker": _MARKERS[look.symbol], "markersize": 3.5, "markevery": (every * place // len(layers), every)}
        line = {"color": look.colour, "linewidth": _LINE_POINTS, "linestyle": (0, dashes) if dashes else "-"}
        ax.plot(x.values, heights, label=name, markerfacecolor="white", markeredgewidth=0.7, **line, **marks)
    ax.set(xlabel=x.title, ylabel=height_title, xscale="log" if x.is_log else "linear", xlim=x.values[[0, -1]])
    if "dBm" not in height_title:
        ax.autoscale(axis="y")
        ax.set_ylim(bottom=0)
    ax.grid(color=LIGHT["rule"])
    _legend(ax)


def draw_limits(ax: Any, x: Axis, of_any: Floats, of_half_duplex: Floats) -> None:
    band = {"linewidth": 2.5 * _LINE_POINTS, "solid_capstyle": "butt", "zorder": 1.6}
    ax.plot(x.values, of_half_duplex, label="Limit, half duplex", color=LIGHT["mist"], **band)
    ax.plot(x.values, of_any, label="Limit, any relaying", color=LIGHT["ink"], linewidth=0.6, zorder=1.7)


def draw_map(ax: Any, axes: list[Axis], layers: list[Layer]) -> None:

    (x, y), keys = axes, []
    for name, look, _, lead in layers:
        if lead.max() > 0:
            wins, hatch = (
                np.where(lead == 0, -lead.max(), lead),
                _HATCHES[look.index],
            )  # level only where all are infeasible
            area = ax.contourf(x.values, y.values, wins, levels=[0, np.inf], colors=[look.tint], hatches=[hatch])
            area.set(edgecolor=look.colour, linewidth=0.6)
            keys.append(Patch(label=name, facecolor=look.tint, edgecolor=look.colour, hatch=hatch, linewidth=0.6))
    if np.isnan([layer.heights for layer in layers]).all(axis=0).any():
        keys.append(Patch(label="Infeasible", facecolor="white", edgecolor=LIGHT["edge"], linewidth=0.6))
    for way, each in zip("xy", axes, strict=True):
        ax.set(
            **{
                f"{way}label": each.title,
                f"{way}scale": "log" if each.is_log else "linear",
                f"{way}lim": each.values[[0, -1]],
            }
        )
    _legend(ax, keys)


def draw_surface(ax: Any, axes: list[Axis], layers: list[Layer], height_title: str) -> None:
    """All tiles are one collection, as Matplotlib sorts by depth only within one. A beaten one is a faint net."""

    def corners(table: Floats) -> Floats:
        return np.stack([table[:-1, :-1], table[:-1, 1:], table[1:, 1:], table[1:, :-1]], axis=-1).reshape(-1, 4)

    floor = np.meshgrid(*(np.log10(each.values) if each.is_log else each.values for each in axes))
    tiles = np.array([np.stack([*map(corners, (*floor, layer.heights))], axis=-1) for layer in layers])
    is_whole = ~np.isnan(tiles).any(axis=(2, 3))
    winner = np.where(is_whole, [corners(layer.lead).mean(axis=1) for layer in layers], -np.inf).argmax(axis=0)
    rows, places = is_whole.nonzero()
    faces, edges = [], []
    for row, wins in zip(rows, rows == winner[places], strict=True):
        look = layers[row].look
        faces.append(to_rgba(_surface_colour(look), 1 if wins else 0.12))
        edges.append(to_rgba(look.colour, 1 if wins else 0.3))
    if rows.size:
        ax.add_collection3d(Poly3DCollection(tiles[is_whole], facecolors=faces, edgecolors=edges, linewidths=0.15))
    ax.locator_params(nbins=5)
    for way, each, places in zip("xy", axes, floor, strict=True):
        ax.set(**{f"{way}label": each.title, f"{way}lim": (places.min(), places.max())})
        if each.is_log:  # 3D axes have no such scale
            decades = np.arange(math.ceil(places.min()), math.floor(places.max()) + 1)
            getattr(ax, f"set_{way}ticks")(decades, [f"{10.0**decade:g}" for decade in decades])
    ax.set_zlabel(height_title)
    ax.tick_params(pad=-1)
    for axis in (ax.xaxis, ax.yaxis, ax.zaxis):
        axis.labelpad = -2
        axis.set_pane_color("white")
    ax.view_init(elev=28, azim=-128)
    ax.set_box_aspect((4, 4, 3), zoom=0.88)
    _legend(
        ax, [Patch(label=name, facecolor=_surface_colour(look), edgecolor=look.colour) for name, look, *_ in layers]
    )


def _surface_colour(look: Look) -> Any:
    """From the strategy's colour towards white, by unlike amounts, so that surfaces differ in grey too."""

    whiteness = (0.2, 0.85, 0.52)[look.index % 3]
    return tuple(part + (1 - part) * whiteness for part in to_rgb(look.colour))
