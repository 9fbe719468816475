"""What every figure is built from."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from markupsafe import Markup
from numpy.typing import ArrayLike

from fdtwr_core.arrays import Floats
from fdtwr_core.inputs.parameters import NUMBERS
from fdtwr_core.physics.strategies import STRATEGIES
from fdtwr_core.studies.sweeps import Span, round_up

from ..base.theme import LIGHT, LOOKS
from ..base.vectorised import stepped

Trace = dict[str, Any]
EE_TITLE = "Efficiency (Mbit/J)"
NOTHING_IN_RANGE = "Nothing is feasible in this range"
ABOVE_ANY_AXIS = 1e20
OUTLINE: Trace = {"hoverinfo": "skip", "meta": "outline"}  # drawn, but no data for the pointer, a table or a file
_FEW = 12  # values, below which plain Python is quicker than numpy
# These have so little area that the usual outline would hide them.
_SLENDER_SYMBOLS = ("x", "cross", "star", "hexagram", "triangle-up", "triangle-down")
_SLENDER = {"size": 12, "line": {"color": LIGHT["surface"], "width": 0.75}}
_LADDER = (1, 1.2, 1.5, 2, 3, 4, 6, 8, 10)


@dataclass(frozen=True)
class Chart:
    title: str
    summary: str | Markup  # what the figure shows, for those who cannot see it and those who skim
    data: list[Trace]
    layout: dict[str, Any]


@dataclass(frozen=True)
class Marks:
    """Traces on top of a chart, which can move while the chart's own data stays as it is."""

    data: list[Trace]


def shown(values: ArrayLike, digits: int = 5) -> Floats:
    """Rounded for display, which makes a figure a third of the size. What is not finite becomes a gap."""
    array = np.array(values, dtype=float, ndmin=1, order="C")
    if array.size <= _FEW and array.ndim == 1:
        return np.array([float(f"{value:.{digits}g}") for value in array.tolist()])
    with np.errstate(all="ignore"):
        scale = 10.0 ** np.minimum(digits - 1 - np.floor(np.log10(np.abs(array))), 300)
        return np.rint(array * scale) / scale


def in_two_lines(name: str) -> str:
    return name.replace(", ", ",<br>", 1) if ", " in name else name.replace(" ", "<br>", 1)


def axis(title: str, span: tuple[float, float] | None = None, **more: Any) -> dict[str, Any]:
    return {"title": {"text": title}} | ({"range": list(span)} if span else {}) | more


def span_axis(title: str, span: Span) -> dict[str, Any]:
    """Plotly places a logarithmic axis's range, and notes on it, by their exponents."""
    if not span.log:
        return axis(title, (span.low, span.high))
    return axis(title, (math.log10(span.low), math.log10(span.high)), type="log", dtick=1, tickformat="~g")


def parameter_axis(key: str, span: Span) -> dict[str, Any]:
    return span_axis(NUMBERS[key].title, span)


def extent(*arrays: ArrayLike) -> tuple[float, float] | None:
    values = np.concatenate([np.ravel(each) for each in arrays]) if arrays else np.empty(0)
    values = values[np.isfinite(values)]
    return (float(values.min()), float(values.max())) if values.size else None


def steady_axis(title: str, *arrays: ArrayLike, **more: Any) -> dict[str, Any]:
    """From zero to a round value, with room to spare.

    The browser holds an axis that has an `extent` still, for as long as that extent fits in it.
    """
    top = (extent(*arrays) or (0, 0))[1]
    if top <= 0:
        return axis(title, (0, 1), extent=[0, 0], **more)
    return axis(title, (0, round_up(top * 1.1, _LADDER)), extent=[0, top], **more)


def decibel_axis(title: str, *arrays: ArrayLike) -> dict[str, Any]:
    low, high = extent(*arrays) or (0, 30)
    return axis(title, (10 * math.floor(low / 10 - 0.5), 10 * math.ceil(high / 10 + 0.3)), extent=[low, high])


def step_extents(*arrays: Floats) -> dict[str, Any]:
    """An axis's `extent` at each step, so that it holds still until the hand takes the data out of it."""
    rows = np.hstack([np.broadcast_to(each, (max(map(len, arrays)), each.shape[1])) for each in arrays])
    rows = np.where(np.isfinite(rows), rows, np.nan)
    return {"extent": stepped(shown(np.stack([np.fmin.reduce(rows, axis=1), np.fmax.reduce(rows, axis=1)], axis=1)))}


def layout(identity: str, **parts: Any) -> dict[str, Any]:
    """Zoom, camera and hidden traces survive an update for as long as `identity` stays the same."""
    meta = parts.pop("meta", {})
    axes = {name: part for name, part in parts.items() if name in ("xaxis", "yaxis")}
    axes |= {"scene.zaxis": parts["scene"]["zaxis"]} if "scene" in parts else {}
    meta["extents"] = {name: part.pop("extent") for name, part in axes.items() if "extent" in part}
    return {"uirevision": identity, "showlegend": True, "meta": meta} | parts


def polyline(name: str, x: Any, y: Any, **more: Any) -> Trace:
    return {"type": "scatter", "mode": "lines", "name": name, "x": x, "y": y} | more


def line(id: str, x: Any, y: ArrayLike, **more: Any) -> Trace:
    """A strategy's curve over `x`, which is `shown` already."""
    style = {"line": {"color": LOOKS[id].colour, "dash": LOOKS[id].dash}, "hovertemplate": "%{y:.4~g}"}
    return polyline(STRATEGIES[id].short_name, x, shown(y), uid=id, legendgroup=id) | style | more


def dot(id: str, x: float | None, y: float, label: str = "now", **more: Any) -> Trace:
    look = LOOKS[id]
    return {
        "type": "scatter",
        "mode": "markers",
        "name": f"{STRATEGIES[id].short_name}, {label}",
        "uid": f"{id}-{label.replace(' ', '-')}",
        "legendgroup": id,
        "showlegend": False,
        "x": [x],
        "y": shown(y),
        "marker": {"color": look.colour, "symbol": look.symbol, "line": {"color": LIGHT["surface"], "width": 1.5}}
        | (_SLENDER if look.symbol in _SLENDER_SYMBOLS else {}),
        "hoverinfo": "skip",
        "cliponaxis": False,
    } | more


def pointer(name: str, x: ArrayLike, y: ArrayLike, symbol: str, colour: str = "ink", **more: Any) -> Trace:
    """A named point that belongs to no strategy."""
    marker = {"symbol": symbol, "size": 14, "color": LIGHT[colour], "line": {"color": LIGHT["surface"], "width": 1.5}}
    return {
        "type": "scatter",
        "mode": "markers",
        "name": name,
        "x": shown(x),
        "y": shown(y),
        "marker": marker,
        "cliponaxis": False,
        "hovertemplate": "%{x:.4~g}, %{y:.4~g}",
    } | more


def upright(name: str, x: Any, width: float = 1) -> Trace:
    """A line across the plot, at `x` given twice. Unlike a shape, a trace moves quickly under the hand."""
    style = {"color": LIGHT["edge"], "width": width}
    return polyline(name, x, [0, ABOVE_ANY_AXIS], line=style, showlegend=False) | OUTLINE


def note(text: str, x: float = 0.5, y: float = 0.5, **more: Any) -> dict[str, Any]:
    """Words in the plot, placed in shares of it unless `xref` and `yref` say otherwise."""
    return {"text": text, "x": x, "y": y, "xref": "paper", "yref": "paper", "font": {"color": LIGHT["muted"]}} | more


def empty_note(values: Mapping[str, Floats]) -> list[dict[str, Any]]:
    return [] if extent(*values.values()) else [nothing_feasible()]


def nothing_feasible(**more: Any) -> dict[str, Any]:
    return note(NOTHING_IN_RANGE, bgcolor=LIGHT["surface"], **more)
