"""The best mix: its parts in the plane of the two rates, and its efficiency against the split."""

from collections.abc import Mapping

import numpy as np

from fdtwr_core.arrays import Floats
from fdtwr_core.physics.strategies import STRATEGIES
from fdtwr_core.studies.curves import Curve
from fdtwr_core.studies.mix import LEAST_GAIN, Mix, Part

from ..base import words
from ..base.theme import LIGHT
from ..fragments.mix import frames
from .base import EE_TITLE, OUTLINE, Chart, Trace, dot, empty_note, layout, line, pointer, polyline, shown, steady_axis
from .curves import curve_chart

_FORWARD, _REVERSE = "Forward rate, A to B (Mbps)", "Reverse rate, B to A (Mbps)"
_HOVER = "%{x:.4~g} and %{y:.4~g} Mbps"
_WHERE = {
    0: "Your traffic is beyond these strategies, even in a mix. Each line is the most that one can carry.",
    1: "Every frame carries exactly your traffic. The line is the most that its strategy can carry.",
    2: "Your traffic lies on the line between the two kinds of frame, nearer to the commoner one.",
    3: "Your traffic lies in the triangle of the three kinds of frame: it is their mean, weighted by their shares.",
}


def plane_chart(mix: Mix, rate: float, split: float, splits: Floats, most: Mapping[str, Floats]) -> Chart:
    """`most` holds the greatest total rates at `splits`, of the strategies whose limits are to be drawn."""
    data = [line(id, shown(top * splits), top * (1 - splits), hovertemplate=_HOVER) for id, top in most.items()]
    corners = np.reshape([_rates(part.total_rate_mbps, part.forward_share) for part in mix.parts], (-1, 2))
    if len(corners) > 1:
        x, y = shown(np.vstack([corners, corners[0]]).T)
        filled = {"fill": "toself", "fillcolor": LIGHT["shade"], "line": {"color": LIGHT["accent"], "width": 2}}
        data.append(polyline("Mix", x, y, uid="mix", showlegend=False) | filled | OUTLINE)
        data += map(_part, range(3), mix.parts, frames(mix))
    data.append(pointer("Your traffic", *_rates(rate, split), "star", "accent", uid="asked", hovertemplate=_HOVER))
    data[-1]["marker"]["size"] = 18
    rows = [
        [_name(part), *shown([part.share_of_frames, *corner])] for part, corner in zip(mix.parts, corners, strict=True)
    ]
    table = {"of": "The parts of the mix", "rows": [["Kind of frame", "Share of frames", _FORWARD, _REVERSE], *rows]}
    rates = [trace[side] for trace in data for side in "xy"]  # alike on both axes, as one of them may have none
    return Chart(
        "The mix in the plane of the two rates",
        _WHERE[len(mix.parts)],
        data,
        layout(
            "mix-plane", xaxis=steady_axis(_FORWARD, *rates), yaxis=steady_axis(_REVERSE, *rates), meta={"table": table}
        ),
    )


def split_chart(alone: Curve, mixed: Floats) -> Chart:
    """`alone` has one row, and `mixed` is the mix's efficiency along it."""
    splits, best = alone.x[0], np.fmax.reduce([result.ee_mbit_per_j[0] for result in alone.results.values()])
    mixed = np.fmax(mixed, best)  # a strategy alone is a mix too, and may lie between the grid's loads
    style = {"line": {"color": LIGHT["accent"], "width": 7}, "opacity": 0.45, "hovertemplate": "%{y:.3~g}"}
    band = polyline("Best mix", shown(splits, 8), shown(mixed), uid="mix") | style
    chart = curve_chart(alone)
    axes = {"xaxis": chart.layout["xaxis"], "yaxis": steady_axis(EE_TITLE, mixed)}
    return Chart(
        "The best mix against the rate split",
        _greatest_gain(splits, mixed, best),
        [band, *chart.data],
        layout("mix-split", **axes, hovermode="x unified", annotations=empty_note({"mix": mixed})),
    )


def _rates(total: float, split: float) -> tuple[float, float]:
    return total * split, total * (1 - split)


def _name(part: Part) -> str:
    way = {0.0: ", B to A", 1.0: ", A to B"}.get(part.forward_share, "")
    return STRATEGIES[part.strategy].short_name + way if part.total_rate_mbps else "Empty frames"


def _part(number: int, part: Part, share: str) -> Trace:
    """Its share stands in the legend, as a label would often lie under the traffic's star."""
    x, y = shown(_rates(part.total_rate_mbps, part.forward_share))
    trace = dot(part.strategy, x, y) if part.total_rate_mbps else pointer("", x, y, "circle", "edge")
    trace["marker"]["size"] = round(10 + 6 * part.share_of_frames)
    trace |= {"name": f"{_name(part)}: {share}", "uid": f"part-{number}", "legendgroup": "", "showlegend": True}
    return trace | {"hoverinfo": "all", "hovertemplate": _HOVER}


def _greatest_gain(splits: Floats, mixed: Floats, best: Floats) -> str:
    if np.isnan(mixed).all():
        return "Nothing is feasible at this total rate, at any split."
    beyond = " At some splits only a mix is feasible." * bool((np.isnan(best) & ~np.isnan(mixed)).any())
    gains = np.nan_to_num(mixed / best - 1)
    if gains.max() < LEAST_GAIN:
        return f"At this total rate, no mix beats a feasible strategy at any split.{beyond}"
    split, gain = words.exact(round(splits[gains.argmax()], 2)), words.percent(gains.max())
    if np.median(gains) > gains.max() - LEAST_GAIN:  # a plateau has no peak to name
        return f"The mix is never below the best strategy. It gains about {gain} at most splits.{beyond}"
    return f"The mix is never below the best strategy. It gains most, about {gain}, near a split of {split}.{beyond}"
