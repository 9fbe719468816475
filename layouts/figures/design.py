"""The designer's figures."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from fdtwr_core import Result
from fdtwr_core.arrays import Floats
from fdtwr_core.inputs.parameters import NUMBERS
from fdtwr_core.physics.strategies import STRATEGIES
from fdtwr_core.studies.design import Sensitivity
from fdtwr_core.studies.fading import ADAPTIVE, FadingResult

from .. import words
from ..fragments.tables import answers, fading_table
from ..markup import join
from ..theme import LIGHT, LOOKS
from .base import EE_TITLE, Chart, Trace, axis, dot, empty_note, extent, layout, line, note, pointer, shown, steady_axis

# Total suppression from transmitter to receiver, in dB, as reported.
BUILT_RADIOS = (("Jain et al., 2011", 73), ("Columbia ORBIT, 2018", 90), ("Korpi et al., 2017", 100))
_SENSITIVITIES_SHOWN = 10


def break_even_chart(
    rates: Floats, levels: Mapping[str, Floats], rate: float, here: Mapping[str, float], passive_db: float
) -> Chart:
    """`passive_db` is the relay's suppression before any cancellation."""
    ids = [id for id in levels if STRATEGIES[id].full_duplex]
    data = [line(id, shown(rates), levels[id], showlegend=bool(extent(levels[id]))) for id in ids]
    data += [dot(id, rate, here[id]) for id in ids]
    labels = []
    for name, total in BUILT_RADIOS:
        style = {"color": LIGHT["edge"], "width": 1}
        trace = {"type": "scatter", "mode": "lines", "name": name, "yaxis": "y2", "showlegend": False}
        data.append(trace | {"x": shown(rates[[0, -1]]), "y": [total] * 2, "line": style, "hoverinfo": "skip"})
        labels.append(note(f"{name}: {total} dB", 1, total, yref="y2", xanchor="right", yanchor="bottom", borderpad=0))
    low, high = extent(*(levels[id] + passive_db for id in ids), [total for _, total in BUILT_RADIOS]) or (0, 0)
    totals = (20 * math.floor(low / 20 - 0.2), 20 * math.ceil(high / 20 + 0.2))
    texts = {
        id: "no amount is enough"
        if math.isnan(here[id])
        else f"{here[id]:.1f}\u00a0dB ({here[id] + passive_db:.1f}\u00a0dB in all)"
        for id in ids
    }
    return Chart(
        "Cancellation needed to match half duplex",
        join(
            answers(texts),
            f"At {words.exact(rate)}\u00a0Mbps, cancelling alike at all nodes. Where half duplex is infeasible, "
            "being feasible is enough. Grey lines are totals that built radios have reached.",
        ),
        data,
        layout(
            "break-even",
            xaxis=axis(NUMBERS["total_rate_mbps"].title, (rates[0], rates[-1])),
            yaxis=axis("Cancellation (dB)", (totals[0] - passive_db, totals[1] - passive_db)),
            yaxis2=axis("Total suppression at R (dB)", totals, overlaying="y", side="right", showgrid=False)
            | {"tickmode": "auto", "automargin": True},
            annotations=labels,
            hovermode="x unified",
        ),
    )


def rate_region_chart(
    shares: Floats, most: Mapping[str, Floats], now: tuple[float, float], here: Mapping[str, float]
) -> Chart:
    data = [
        line(id, shown(rates * shares), rates * (1 - shares), hovertemplate="%{x:.4~g} and %{y:.4~g} Mbps")
        for id, rates in most.items()
    ]
    reach = [trace[side] for trace in data for side in "xy"] + [now]
    texts = {id: "nothing" if math.isnan(r) else f"{words.number(r)}\u00a0Mbps" for id, r in here.items()}
    return Chart(
        "Rates that can be carried",
        join(answers(texts), "The greatest total rate at your split. Each strategy carries all below its line."),
        [*data, pointer("Now", *now, "circle")],
        layout(
            "region",
            xaxis=steady_axis("Forward rate, A to B (Mbps)", *reach),
            yaxis=steady_axis("Reverse rate, B to A (Mbps)", *reach),
        ),
    )


def place_chart(
    places: Floats, results: Mapping[str, Result], best: Mapping[str, tuple[float, float]], now: float
) -> Chart:
    """`best` holds each strategy's best distance, and its efficiency there."""
    heights = {id: result.ee_mbit_per_j for id, result in results.items()}
    total = places[0] + places[-1]
    texts = {
        id: "nowhere feasible"
        if math.isnan(place)
        else f"{words.number(place)}\u00a0m from A ({words.number(efficiency)}\u00a0Mbit/J)"
        for id, (place, efficiency) in best.items()
    }
    marker = {"type": "line", "x0": now, "x1": now, "y0": 0, "y1": 1, "yref": "paper"}
    return Chart(
        "Where to put the relay",
        join(answers(texts), f"The two hops add up to {words.exact(total)}\u00a0m. Click to move the relay."),
        [line(id, shown(places, 7), y) for id, y in heights.items()]
        + [dot(id, *pair, "best") for id, pair in best.items()],
        layout(
            "place",
            xaxis=axis("Distance from A (m)", (0, total)),
            yaxis=steady_axis(EE_TITLE, *heights.values()),
            shapes=[marker | {"line": {"color": LIGHT["edge"], "width": 1}}],
            annotations=[note("now", now, 1, xref="x", xanchor="left", yanchor="top"), *empty_note(heights)],
            hovermode="x unified",
            meta={"clicks": {"x": ["distance_ar_m", 0.1, places[0], places[-1]], "rest": ["distance_rb_m", total]}},
        ),
    )


def sensitivity_chart(id: str, ranked: Sequence[Sensitivity]) -> Chart:
    top = [each for each in ranked if each.down_percent or each.up_percent][:_SENSITIVITIES_SHOWN]
    labels = [NUMBERS[each.key].label for each in top]
    changes = np.array([(each.down_percent, each.up_percent) for each in top]).reshape(-1, 2)
    outlined = {"color": LOOKS[id].tint, "line": {"color": LOOKS[id].colour, "width": 1}}
    styles = (("1 dB less", outlined), ("1 dB more", {"color": LOOKS[id].colour}))
    data = [
        {
            "type": "bar",
            "orientation": "h",
            "name": name,
            "y": labels,
            "x": shown(column),
            "marker": marker,
            "hovertemplate": "%{x:+.3~g} %",
        }
        for (name, marker), column in zip(styles, changes.T, strict=True)
    ]
    gaps = [
        note("infeasible", 0, row + (side - 0.5) * 0.45, xref="x", yref="y", xanchor="right")
        for row, side in zip(*np.nonzero(np.isnan(changes)), strict=True)
    ]
    reach = steady_axis("", np.abs(changes))["range"][1]
    summary = f"{STRATEGIES[id].name} is infeasible here, so there is nothing to compare."
    if top:
        summary = (
            f"{words.listed([labels[0], *map(words.in_sentence, labels[1:3])])} matter most. A step is 1\u00a0dB: "
            "one unit of a value in dB, a factor of 1.26 for any other, at all nodes together."
        )
        if any(each.key == "path_loss_slope_db" and each.up_percent > 0 for each in top):
            summary += " A steeper slope helps as the loss at 1\u00a0km is held, and these links are shorter."
    return Chart(
        f"What matters most: {words.in_sentence(STRATEGIES[id].name)}",
        summary,
        data,
        layout(
            id,
            xaxis=axis("Change in efficiency (%)", (-reach, reach), zeroline=True, zerolinecolor=LIGHT["edge"]),
            yaxis={"type": "category", "range": [max(len(top), 1) - 0.5, -0.5], "ticks": "", "dtick": 1}
            | {"automargin": True, "fixedrange": True, "visible": bool(top)},
            annotations=gaps if top else [note("Infeasible")],
        ),
    )


def fading_chart(results: Mapping[str, FadingResult], draws: int) -> Chart:
    data: list[Trace] = []
    for id, result in results.items():
        levels, reaching = result.distribution
        x, y = np.append(0, levels), 100 * np.append(1 - result.outage, reaching)
        hover = {"hovertemplate": "%{y:.3~g} %"}
        if id == ADAPTIVE:
            style = {"color": LIGHT["ink"], "width": 1}
            trace = {"type": "scatter", "mode": "lines", "name": "Best of each frame", "line": style}
            data.append(trace | {"x": shown(x), "y": shown(y)} | hover)
        else:
            data.append(line(id, shown(x), y, **hover))
    return Chart(
        "Efficiency frame by frame",
        join(
            fading_table(results),
            f"From {draws:,} frames, with 95\u00a0% intervals. A curve starts below 100\u00a0% by its outage.",
        ),
        data,
        layout(
            "fading",
            xaxis=steady_axis(EE_TITLE, *(trace["x"] for trace in data)),
            yaxis=axis("Frames that reach it (%)", (0, 101)),
        ),
    )
