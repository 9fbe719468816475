"""A result along one parameter."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from fdtwr_core import Result
from fdtwr_core.arrays import Floats, Values
from fdtwr_core.drawing.looks import LIGHT, look_of
from fdtwr_core.drawing.measures import EFFICIENCY, Measure
from fdtwr_core.physics.slots import Strategy
from fdtwr_core.studies.curves import Curve
from fdtwr_core.studies.peaks import Peak

from ..base import words
from ..base.vectorised import varying
from .axes import (
    decibel_axis,
    extent,
    extents,
    layout,
    note,
    nothing_feasible,
    quantity_of,
    span_axis,
    steady_axis,
)
from .chart import Chart, Marks, Series
from .traces import dot, line, polyline, shown, upright

_MOST_TIMES_OWN = 3


def curve_chart(
    curve: Curve,
    variant: tuple[str, Curve] | None = None,
    measure: Measure = EFFICIENCY,
    *,
    own_scale: bool = False,
    peaks: Mapping[str, Peak] | None = None,
) -> Chart:
    """A chart of each strategy's curve, which may have a row for each slider position.

    `variant` is a labelled set of faint curves. With `own_scale`, they may raise the axis only so
    far, and a note gives their peak if that lies above it. The summary names any `peaks`.
    """
    values = _heights(curve, measure)
    others = _heights(variant[1], measure) if variant else {}
    data = strategy_lines(curve, values)
    if variant:
        data += [*strategy_lines(variant[1], others, variant[0]), _variant_key(variant[0])]
    heights = [*values.values(), *others.values()]
    notes: list[dict[str, Any]] = []
    if variant and own_scale:
        heights[len(values) :], notes = _beside_own(curve, values, variant[1], others, measure)
    x = np.atleast_2d(curve.x)
    empty = varying(np.isnan(np.hstack([*values.values()])).all(axis=1) & (not variant))
    peaks = peaks or {}
    sentences = (
        _describe(curve.results[id], curve.number.unit, x[0], y[0], measure, peaks.get(id))
        for id, y in values.items()
    )
    height_axis = decibel_axis if measure.quantity.unit == "dBm" else steady_axis
    return Chart(
        " ".join(sentences) if len(x) == 1 else "",
        (quantity_of(curve.number), measure.quantity),
        data,
        layout(
            curve.number.key,
            xaxis=span_axis(curve.span),
            yaxis=height_axis(*heights) | extents(*heights),
            hovermode="x unified",
            annotations=nothing_feasible(empty) + notes,
        ),
        title=f"{measure.quantity.label} against {words.name_in_sentence(curve.number.label)}",
    )


def current_point(x: Values, results: Mapping[str, Result]) -> Marks:
    """The marks at each slider position. A line shows it even if nothing is feasible."""
    places = np.reshape(x, (-1, 1))
    here = varying(places)
    dots = (
        dot(result.definition, here, varying(shown(result.ee_mbit_per_j[:, None])))
        for result in results.values()
    )
    return [upright("Now", varying(places.repeat(2, axis=1))), *dots]


def _heights(curve: Curve, measure: Measure) -> dict[str, Floats]:
    return {id: np.atleast_2d(measure.of(result)) for id, result in curve.results.items()}


def _beside_own(
    curve: Curve,
    own: Mapping[str, Floats],
    pinned: Curve,
    heights: Mapping[str, Floats],
    measure: Measure,
) -> tuple[list[Floats], list[dict[str, Any]]]:
    """The pinned heights that the axis should hold, and a note for when some lie outside."""
    in_range = (curve.span.low <= pinned.x) & (pinned.x <= curve.span.high)
    whole = np.hstack([*heights.values()])
    within = np.where(np.tile(in_range, len(heights)), whole, np.nan)
    own_peak = np.fmax.reduce(np.hstack([*own.values()]), axis=1, keepdims=True)
    too_high = within > _MOST_TIMES_OWN * own_peak
    if not (peak := extent(within) or extent(whole)):
        return [], []
    text = f"Pinned: up to {words.amount(peak[1], measure.quantity.unit)}, outside this range"
    is_cut = too_high.any(axis=1) | np.isnan(within).all()
    label = note(
        text,
        1,
        1,
        xanchor="right",
        yanchor="top",
        bgcolor=LIGHT["surface"],
        visible=varying(is_cut),
    )
    return [np.where(too_high, np.nan, within)], [label]


def strategy_lines(curve: Curve, values: Mapping[str, Floats], variant: str = "") -> list[Series]:
    """A line for each strategy. Where results jump at the ends, those stand apart as points."""
    apart = curve.number.jumps_at_ends
    is_a_drag = curve.x.ndim > 1 and len(curve.x) > 1
    x_digits, y_digits = (4, 3) if is_a_drag else (8, 5)

    def drawn(rows: Floats, digits: int) -> object:
        if apart:
            gap = np.full((len(rows), 1), np.nan)
            rows = np.hstack([rows[:, :1], gap, rows[:, 1:-1], gap, rows[:, -1:]])
        return varying(shown(rows, digits))

    x, lines = drawn(np.atleast_2d(curve.x), x_digits), []
    for id, y in values.items():
        strategy = curve.results[id].definition
        series = line(strategy, x, drawn(y, y_digits))
        if variant:
            series = _faint(series, strategy, variant)
        elif apart:
            marker = {
                "symbol": f"{look_of(strategy).symbol}-open",
                "size": [8, *[0] * y.shape[1], 8],
                "opacity": 1,
            }
            series = series.styled(
                mode="lines+markers", marker=marker | {"line": {"width": 2}}, cliponaxis=False
            )
        lines.append(series)
    return lines


def _faint(series: Series, strategy: Strategy, label: str) -> Series:
    look = look_of(strategy)
    return replace(series, name=f"{series.name}, {label}").styled(
        uid=f"{strategy.id}-variant",
        legendgroup="variant",
        showlegend=False,
        mode="lines+markers",
        opacity=0.55,
        line={"color": look.colour, "dash": look.dash, "width": 1.5},
        marker={"symbol": f"{look.symbol}-open", "size": 6, "maxdisplayed": 10},
    )


def _variant_key(label: str) -> Series:
    """One legend entry for all the faint curves. It has no points."""
    name = label if len(label) <= 32 else label[:31] + "…"
    style = {
        "line": {"color": LIGHT["edge"], "width": 1.5},
        "marker": {"symbol": "circle-open", "size": 6},
    }
    return polyline(
        name, [None], [None], mode="lines+markers", uid="variant", legendgroup="variant", **style
    )


def _describe(
    result: Result, unit: str, x: Floats, y: Floats, measure: Measure, peak: Peak | None
) -> str:
    name, finite = result.definition.short_name, np.isfinite(y)
    feasible = x[finite]
    if not feasible.size:
        return f"{name}: infeasible throughout."
    reach = ""
    if feasible[0] > x[0]:
        reach += f" from about {words.amount(feasible[0], unit, words.rough)}"
    if feasible[-1] < x[-1]:
        reach += f" to about {words.amount(feasible[-1], unit, words.rough)}"
    top = words.amount(peak.ee_mbit_per_j if peak else y[finite].max(), measure.quantity.unit)
    if peak:
        top += f" at {words.amount(peak.total_rate_mbps, unit, words.rough)}"
    if peak and peak.total_rate_mbps == x[-1]:
        top += ", where the axis ends"
    return f"{name}: reaches {top}{', feasible' if reach else ''}{reach}."
