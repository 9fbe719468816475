"""The best mix: its parts in the plane of the two rates, and its efficiency against the split."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from fdtwr_core.arrays import Floats
from fdtwr_core.drawing.looks import LIGHT
from fdtwr_core.drawing.measures import EFFICIENCY, Quantity
from fdtwr_core.physics.slots import Strategy
from fdtwr_core.studies.curves import Curve
from fdtwr_core.studies.mix import LEAST_GAIN, Mix, Part

from ..base import words
from ..fragments.mix import frames
from .axes import FORWARD, REVERSE, empty_note, layout, quantity_of, span_axis, steady_axis
from .chart import Chart, Series, Table
from .curves import strategy_lines
from .traces import BOTH_READINGS, dot, guide, line, pointer, polyline, reading, shown

# By the number of the mix's parts.
_WHERE = {
    0: (
        "Your traffic is beyond these strategies, even in a mix. "
        "Each line is the most that one can carry."
    ),
    1: (
        "Every frame carries exactly your traffic. "
        "The line is the most that its strategy can carry."
    ),
    2: "Your traffic lies on the line between the two kinds of frame, nearer to the commoner one.",
    3: (
        "Your traffic lies in the triangle of the three kinds of frame: "
        "it is their mean, weighted by their shares."
    ),
}


def plane_chart(
    mix: Mix,
    rate: float,
    split: float,
    splits: Floats,
    most: Mapping[str, Floats],
    strategies: Mapping[str, Strategy],
) -> Chart:
    """The mix's parts and the traffic, in the plane of the two rates.

    `most` holds the greatest total rates at `splits`, of the strategies whose limits are to be
    drawn.
    """
    limits = [
        line(strategies[id], shown(top * splits), shown(top * (1 - splits)))
        for id, top in most.items()
    ]
    rates_of_parts = [_rates(part.total_rate_mbps, part.forward_share) for part in mix.parts]
    corners = np.reshape(rates_of_parts, (-1, 2))
    used = [strategies[part.strategy] for part in mix.parts]
    outline, parts = [], []
    if len(corners) > 1:
        x, y = shown(np.vstack([corners, corners[0]]).T)
        filled = {
            "fill": "toself",
            "fillcolor": LIGHT["shade"],
            "line": {"color": LIGHT["accent"], "width": 2},
        }
        outline = [guide("Mix", x, y, uid="mix", showlegend=False) | filled]
        parts = [*map(_part, range(3), mix.parts, used, frames(mix))]
    asked = pointer("Your traffic", *_rates(rate, split), "star", "accent", size=18, uid="asked")
    series = [each.styled(hovertemplate=BOTH_READINGS) for each in (*limits, *parts, asked)]
    # Both axes are alike, as one of the rates may be zero throughout.
    rates = [values for each in series for values in (each.x, each.y)]
    columns = [
        (Quantity("Kind of frame"), [*map(_name, mix.parts, used)]),
        (Quantity("Share of frames"), [part.share_of_frames for part in mix.parts]),
        *zip((FORWARD, REVERSE), corners.T, strict=True),
    ]
    return Chart(
        _WHERE[len(mix.parts)],
        (FORWARD, REVERSE),
        [*outline, *series],
        layout("mix-plane", xaxis=steady_axis(*rates), yaxis=steady_axis(*rates)),
        Table(Quantity("The parts of the mix"), columns),
    )


def split_chart(alone: Curve, mixed: Floats) -> Chart:
    """The mix's efficiency, `mixed`, over the curves of the strategies `alone`."""
    splits = alone.x[0]
    heights = {id: result.ee_mbit_per_j for id, result in alone.results.items()}
    best = np.fmax.reduce([row for (row,) in heights.values()])
    # A strategy alone is a mix too, and may lie between the grid's loads.
    mixed = np.fmax(mixed, best)
    style = {
        "line": {"color": LIGHT["accent"], "width": 7},
        "opacity": 0.45,
        "hovertemplate": reading("y", 3),
    }
    band = polyline("Best mix", shown(splits, 8), shown(mixed), uid="mix").styled(**style)
    axes = {"xaxis": span_axis(alone.span), "yaxis": steady_axis(mixed)}
    return Chart(
        _greatest_gain(splits, mixed, best),
        (quantity_of(alone.number), EFFICIENCY.quantity),
        [band, *strategy_lines(alone, heights)],
        layout("mix-split", **axes, hovermode="x unified", annotations=empty_note(mixed)),
    )


def _rates(total: float, split: float) -> tuple[float, float]:
    return total * split, total * (1 - split)


def _name(part: Part, strategy: Strategy) -> str:
    way = {0.0: ", B to A", 1.0: ", A to B"}.get(part.forward_share, "")
    return strategy.short_name + way if part.total_rate_mbps else "Empty frames"


def _part(number: int, part: Part, strategy: Strategy, share: str) -> Series:
    """A part's marker. Its share is in the legend, as the star would often hide a label."""
    x, y = shown(_rates(part.total_rate_mbps, part.forward_share))
    point = dot(strategy, [x], [y]) if part.total_rate_mbps else pointer("", x, y, "circle", "edge")
    marker = point.style["marker"] | {"size": round(10 + 6 * part.share_of_frames)}
    named = replace(point, name=f"{_name(part, strategy)}: {share}")
    return named.styled(
        marker=marker, uid=f"part-{number}", legendgroup="", showlegend=True, hoverinfo="all"
    )


def _greatest_gain(splits: Floats, mixed: Floats, best: Floats) -> str:
    if np.isnan(mixed).all():
        return "Nothing is feasible at this total rate, at any split."
    beyond = ""
    if (np.isnan(best) & ~np.isnan(mixed)).any():
        beyond = " At some splits only a mix is feasible."
    gains = np.fmax(mixed / best - 1, 0)  # none where either is infeasible
    if gains.max() < LEAST_GAIN:
        return f"At this total rate, no mix beats a feasible strategy at any split.{beyond}"
    gain = words.percent(gains.max())
    near_the_most = np.count_nonzero(gains > gains.max() - LEAST_GAIN)
    if near_the_most > gains.size / 2:  # a plateau has no peak to name
        where = f"It gains about {gain} at most splits."
    else:
        split = words.exact(round(splits[gains.argmax()], 2))
        where = f"It gains most, about {gain}, near a split of {split}."
    return f"The mix is never below the best strategy. {where}{beyond}"
