"""A result along one parameter."""

import html
from collections.abc import Mapping

import numpy as np

from fdtwr_core import Result
from fdtwr_core.arrays import Floats, Values
from fdtwr_core.inputs.parameters import NUMBERS
from fdtwr_core.physics.strategies import STRATEGIES
from fdtwr_core.studies.curves import Curve

from ..base import words
from ..base.theme import LIGHT, LOOKS
from ..base.vectorised import stepped
from .base import (
    Chart,
    Marks,
    Trace,
    dot,
    layout,
    line,
    nothing_feasible,
    parameter_axis,
    polyline,
    shown,
    step_extents,
    upright,
)
from .measures import EFFICIENCY, Measure


def curve_chart(curve: Curve, variant: tuple[str, Curve] | None = None, measure: Measure = EFFICIENCY) -> Chart:
    """The curve may have a row for each step. `variant` is a second, labelled set of curves, drawn as ghosts."""
    values, ghosts = _heights(curve, measure), _heights(variant[1], measure) if variant else {}
    data = _lines(curve, values)
    if variant:
        data += [*_lines(variant[1], ghosts, variant[0]), _variant_key(variant[0])]
    heights = [*values.values(), *ghosts.values()]
    x = np.atleast_2d(curve.x)
    empty = stepped(np.isnan(np.hstack([*values.values()])).all(axis=1) & (not variant))
    return Chart(
        f"{measure.name} against {words.in_sentence(NUMBERS[curve.key].label)}",
        " ".join(_describe(id, curve.key, x[0], y[0], measure) for id, y in values.items() if len(x) == 1),
        data,
        layout(
            curve.key,
            xaxis=parameter_axis(curve.key, curve.span),
            yaxis=measure.axis(*heights) | step_extents(*heights),
            hovermode="x unified",
            annotations=[nothing_feasible(visible=empty)],
        ),
    )


def current_point(x: Values, results: Mapping[str, Result]) -> Marks:
    """For each step. The rule shows where the scenario stands even if nothing is feasible there."""
    places = np.reshape(x, (-1, 1))
    here = stepped(places)
    dots = (
        dot(id, None, np.nan) | {"x": here, "y": stepped(shown(result.ee_mbit_per_j[:, None]))}
        for id, result in results.items()
    )
    return Marks([upright("Now", stepped(places.repeat(2, axis=1))), *dots])


def _heights(curve: Curve, measure: Measure) -> dict[str, Floats]:
    return {id: np.atleast_2d(measure.of(result)) for id, result in curve.results.items()}


def _lines(curve: Curve, values: Mapping[str, Floats], variant: str = "") -> list[Trace]:
    """One-way traffic is no limit of two-way traffic, so there each end stands apart as a point."""
    apart = NUMBERS[curve.key].jumps_at_ends
    x_digits, y_digits = (8, 5) if curve.x.ndim == 1 or len(curve.x) == 1 else (4, 3)  # in passing, a pixel is enough

    def drawn(rows: Floats, digits: int) -> object:
        return stepped(shown(np.insert(rows, [1, -1], np.nan, axis=1) if apart else rows, digits))

    x, traces = drawn(np.atleast_2d(curve.x), x_digits), []
    for id, y in values.items():
        trace = line(id, x, []) | {"y": drawn(y, y_digits)}
        if variant:
            trace |= _ghost(id, variant)
        elif apart:
            marker = {"symbol": f"{LOOKS[id].symbol}-open", "size": [8, *[0] * y.shape[1], 8], "opacity": 1}
            trace |= {"mode": "lines+markers", "marker": marker | {"line": {"width": 2}}, "cliponaxis": False}
        traces.append(trace)
    return traces


def _ghost(id: str, label: str) -> Trace:
    """Fainter than the strategy's own curve, and with open markers."""
    look = LOOKS[id]
    return {
        "name": f"{STRATEGIES[id].short_name}, {_plain_text(label)}",
        "uid": f"{id}-variant",
        "legendgroup": "variant",
        "showlegend": False,
        "mode": "lines+markers",
        "opacity": 0.55,
        "line": {"color": look.colour, "dash": look.dash, "width": 1.5},
        "marker": {"symbol": f"{look.symbol}-open", "size": 6, "maxdisplayed": 10},
    }


def _variant_key(label: str) -> Trace:
    """One legend entry for all the ghosts."""
    name = _plain_text(label if len(label) <= 32 else label[:31] + "…")
    style = {"line": {"color": LIGHT["edge"], "width": 1.5}, "marker": {"symbol": "circle-open", "size": 6}}
    return polyline(name, [None], [None], mode="lines+markers", uid="variant", legendgroup="variant") | style


def _plain_text(text: str) -> str:
    """Plotly reads a few HTML tags in its labels."""
    return html.escape(text, quote=False)


def _describe(id: str, key: str, x: Floats, y: Floats, measure: Measure) -> str:
    name, finite = STRATEGIES[id].short_name, np.isfinite(y)
    feasible = x[finite]
    if not feasible.size:
        return f"{name}: infeasible throughout."
    reach = ""
    if feasible[0] > x[0]:
        reach += f" from about {words.amount(feasible[0], NUMBERS[key].unit, words.rough)}"
    if feasible[-1] < x[-1]:
        reach += f" to about {words.amount(feasible[-1], NUMBERS[key].unit, words.rough)}"
    peak = words.amount(y[finite].max(), measure.unit)
    return f"{name}: reaches {peak}{', feasible' if reach else ''}{reach}."
