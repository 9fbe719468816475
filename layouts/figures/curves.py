"""A result along one parameter."""

from collections.abc import Mapping

import numpy as np

from fdtwr_core import Result
from fdtwr_core.arrays import Floats
from fdtwr_core.inputs.parameters import NUMBERS
from fdtwr_core.physics.strategies import STRATEGIES
from fdtwr_core.studies.curves import Curve

from .. import words
from ..theme import LIGHT, LOOKS
from .base import Chart, Marks, Trace, axis, dot, empty_note, layout, line, shown, variant_key
from .measures import EFFICIENCY, Measure

_ABOVE_ANY_AXIS = 1e20


def curve_chart(curve: Curve, variant: tuple[str, Curve] | None = None, measure: Measure = EFFICIENCY) -> Chart:
    """`variant` is a second, labelled set of curves, drawn as ghosts."""
    number = NUMBERS[curve.key]
    values = {id: measure.of(result) for id, result in curve.results.items()}
    data = _lines(curve, values)
    if variant:
        label, other = variant
        data += _lines(other, {id: measure.of(result) for id, result in other.results.items()}, label)
    heights = [trace["y"] for trace in data]
    return Chart(
        f"{measure.name} against {words.in_sentence(number.label)}",
        " ".join(_describe(id, curve, y, measure) for id, y in values.items()),
        data + ([variant_key(variant[0])] if variant else []),
        layout(
            curve.key,
            xaxis=axis(number.title, (curve.x[0], curve.x[-1])),
            yaxis=measure.axis(*heights),
            hovermode="x unified",
            annotations=[] if variant else empty_note(values),
        ),
    )


def current_point(x: float | None, results: Mapping[str, Result]) -> Marks:
    """The rule shows where the scenario stands even if nothing is feasible there."""
    rule: Trace = {"type": "scatter", "mode": "lines", "name": "Now", "x": [x, x], "y": [0, _ABOVE_ANY_AXIS]}
    rule |= {"line": {"color": LIGHT["edge"], "width": 1}, "showlegend": False, "hoverinfo": "skip", "meta": "outline"}
    return Marks([rule, *(dot(id, x, result.ee_mbit_per_j) for id, result in results.items())])


def _lines(curve: Curve, values: Mapping[str, Floats], variant: str = "") -> list[Trace]:
    x, draw = shown(curve.x, 8), _with_ends_apart if NUMBERS[curve.key].jumps_at_ends else line
    return [draw(id, x, y, variant) for id, y in values.items()]


def _with_ends_apart(id: str, x: Floats, y: Floats, variant: str) -> Trace:
    """One-way traffic is no limit of two-way traffic, so each end stands apart as a point."""
    x, y = (np.insert(values, [1, -1], np.nan) for values in (x, y))
    if variant:
        return line(id, x, y, variant)
    marker = {"symbol": f"{LOOKS[id].symbol}-open", "size": [8, *[0] * (len(x) - 2), 8], "opacity": 1}
    return line(id, x, y, mode="lines+markers", marker=marker | {"line": {"width": 2}}, cliponaxis=False)


def _describe(id: str, curve: Curve, y: Floats, measure: Measure) -> str:
    name, finite = STRATEGIES[id].short_name, np.isfinite(y)
    feasible = curve.x[finite]
    if not feasible.size:
        return f"{name}: infeasible throughout."
    reach = ""
    if feasible[0] > curve.x[0]:
        reach += f" from about {words.with_unit(curve.key, words.rough(feasible[0]))}"
    if feasible[-1] < curve.x[-1]:
        reach += f" to about {words.with_unit(curve.key, words.rough(feasible[-1]))}"
    peak = f"{words.number(y[finite].max())}\u00a0{measure.unit}"
    return f"{name}: at most {peak}{', feasible' if reach else ''}{reach}."
