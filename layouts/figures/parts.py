"""The axes, lines and markers that charts are built from."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fdtwr_core.arrays import Floats
from fdtwr_core.inputs.parameters import NUMBERS
from fdtwr_core.physics.strategies import STRATEGIES
from fdtwr_core.studies.sweeps import Span, round_up

from ..base.theme import LIGHT, LOOKS
from ..base.vectorised import varying
from .chart import Quantity, Series, Trace

EE = Quantity("Efficiency", "Mbit/J")
FORWARD, REVERSE = Quantity("Forward rate, A to B", "Mbps"), Quantity("Reverse rate, B to A", "Mbps")
BOTH_READINGS = "%{x:.4~r} and %{y:.4~r} [y unit]"  # where x and y have one unit
NOTHING_IN_RANGE = "Nothing is feasible in this range"
ABOVE_ANY_AXIS = 1e20
_FEW = 12  # values, below which plain Python is quicker than numpy
# These have so little area that the usual outline would hide them.
_SLENDER_SYMBOLS = ("x", "cross", "star", "hexagram", "triangle-up", "triangle-down")
_SLENDER = {"size": 12, "line": {"color": LIGHT["surface"], "width": 0.75}}
_MARKERS = {"type": "scatter", "mode": "markers", "cliponaxis": False}
_LADDER = (1, 1.2, 1.5, 2, 3, 4, 6, 8, 10)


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


def quantity_of(key: str) -> Quantity:
    return Quantity(NUMBERS[key].label, NUMBERS[key].unit)


def reading(way: str, digits: int = 4) -> str:
    """For a hover label. The browser fills in `[x unit]` and `[x title]`, as it chooses the units."""
    return f"%{{{way}:.{digits}~r}} [{way} unit]"


def axis(low: float, high: float, **more: Any) -> dict[str, Any]:
    return {"range": [low, high]} | more


def span_axis(span: Span) -> dict[str, Any]:
    """Plotly places a logarithmic axis's range, and notes on it, by their exponents."""
    if not span.log:
        return axis(span.low, span.high)
    return axis(math.log10(span.low), math.log10(span.high), type="log", dtick=1, tickformat="~g")


def extent(*arrays: ArrayLike) -> tuple[float, float] | None:
    values = np.concatenate([np.ravel(each) for each in arrays]) if arrays else np.empty(0)
    values = values[np.isfinite(values)]
    return (float(values.min()), float(values.max())) if values.size else None


def steady_axis(*arrays: ArrayLike) -> dict[str, Any]:
    """From zero to a round value, with room to spare.

    `extent` is where the data lies. During a drag the browser keeps the axis's range for as long as that fits in it.
    """
    top = (extent(*arrays) or (0, 0))[1]
    if top <= 0:
        return axis(0, 1, extent=[0, 0])
    return axis(0, round_up(top * 1.1, _LADDER), extent=[0, top])


def decibel_axis(*arrays: ArrayLike) -> dict[str, Any]:
    low, high = extent(*arrays) or (0, 30)
    return axis(10 * math.floor(low / 10 - 0.5), 10 * math.ceil(high / 10 + 0.3), extent=[low, high])


def extents(*arrays: Floats) -> dict[str, Any]:
    """An axis's `extent` at each slider position. The arrays have a row for each."""
    rows = np.hstack([np.broadcast_to(each, (max(map(len, arrays)), each.shape[1])) for each in arrays])
    rows = np.where(np.isfinite(rows), rows, np.nan)
    return {"extent": varying(shown(np.stack([np.fmin.reduce(rows, axis=1), np.fmax.reduce(rows, axis=1)], axis=1)))}


def layout(identity: str, **parts: Any) -> dict[str, Any]:
    """Zoom, camera and hidden traces survive an update for as long as `identity` stays the same."""
    meta = parts.pop("meta", {})
    axes = {name: part for name, part in parts.items() if name in ("xaxis", "yaxis")}
    axes |= {"scene.zaxis": parts["scene"]["zaxis"]} if "scene" in parts else {}
    meta["extents"] = {name: part.pop("extent") for name, part in axes.items() if "extent" in part}
    return {"uirevision": identity, "showlegend": True, "meta": meta} | parts


def polyline(name: str, x: Any, y: Any, **style: Any) -> Series:
    return Series(name, x, y, style={"type": "scatter", "mode": "lines", "hovertemplate": reading("y")} | style)


def guide(name: str, x: Any, y: Any, **style: Any) -> Trace:
    """A line or an area that holds no data: it has no hover label, and is in no table."""
    return {"type": "scatter", "mode": "lines", "name": name, "x": x, "y": y, "hoverinfo": "skip"} | style


def line(id: str, x: Any, y: Any, **more: Any) -> Series:
    """A strategy's curve."""
    style = {"uid": id, "legendgroup": id, "line": {"color": LOOKS[id].colour, "dash": LOOKS[id].dash}}
    return polyline(STRATEGIES[id].short_name, x, y, **style | more)


def dot(id: str, x: Any, y: Any, label: str = "now") -> Series:
    """A strategy's marker. `x` and `y` each hold its one coordinate."""
    look = LOOKS[id]
    marker = {"color": look.colour, "symbol": look.symbol, "line": {"color": LIGHT["surface"], "width": 1.5}}
    style = {
        "uid": f"{id}-{label}",
        "legendgroup": id,
        "showlegend": False,
        "marker": marker | (_SLENDER if look.symbol in _SLENDER_SYMBOLS else {}),
        "hoverinfo": "skip",
    }
    return Series(f"{STRATEGIES[id].short_name}, {label}", x, y, style=_MARKERS | style, in_table=False)


def pointer(
    name: str, x: ArrayLike, y: ArrayLike, symbol: str, colour: str = "ink", size: int = 14, **more: Any
) -> Series:
    """A named point that belongs to no strategy."""
    marker = {"symbol": symbol, "size": size, "color": LIGHT[colour], "line": {"color": LIGHT["surface"], "width": 1.5}}
    style = {"marker": marker, "hovertemplate": f"{reading('x')}, {reading('y')}"}
    return Series(name, shown(x), shown(y), style=_MARKERS | style | more, in_table=False)


def contours(name: str, x: Floats, y: Floats, z: Floats) -> Series:
    return Series(name, x, y, z, {"type": "contour", "z": z})


def colour_bar(**more: Any) -> dict[str, Any]:
    return {"title": {"text": "[z title]", "side": "right"}, "thickness": 12} | more


def upright(name: str, x: Any, width: float = 1) -> Trace:
    """A vertical line across the plot, at `x` given twice. It is a trace, as a shape is too slow to follow a drag."""
    return guide(name, x, [0, ABOVE_ANY_AXIS], line={"color": LIGHT["edge"], "width": width}, showlegend=False)


def note(text: str, x: float = 0.5, y: float = 0.5, **more: Any) -> dict[str, Any]:
    """Words in the plot, placed in shares of it unless `xref` and `yref` say otherwise."""
    return {"text": text, "x": x, "y": y, "xref": "paper", "yref": "paper", "font": {"color": LIGHT["muted"]}} | more


def empty_note(values: Mapping[str, Floats]) -> list[dict[str, Any]]:
    return [] if extent(*values.values()) else [nothing_feasible()]


def nothing_feasible(**more: Any) -> dict[str, Any]:
    return note(NOTHING_IN_RANGE, bgcolor=LIGHT["surface"], **more)
