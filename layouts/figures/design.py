"""The designer's figures."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from fdtwr_core import Result
from fdtwr_core.arrays import Floats
from fdtwr_core.drawing.looks import LIGHT, look_of
from fdtwr_core.drawing.measures import Quantity
from fdtwr_core.errors import has_scipy, listed
from fdtwr_core.inputs.parameters import NUMBERS, Number
from fdtwr_core.physics.slots import Strategy
from fdtwr_core.studies.design import Sensitivity
from fdtwr_core.studies.fading import ADAPTIVE, K_FACTOR, MODEL, SIGMA, FadingResult
from fdtwr_core.studies.places import Place
from fdtwr_core.studies.realism import SUPPRESSION_RECORD
from fdtwr_core.studies.sweeps import Span, round_up

from ..base import words
from ..base.markup import join, tag
from ..fragments.tables import answers, fading_table
from .axes import (
    EE,
    FORWARD,
    REVERSE,
    axis,
    empty_note,
    extent,
    layout,
    note,
    quantity_of,
    span_axis,
    steady_axis,
)
from .chart import Chart, Series, Table, Trace
from .groups import BAR
from .traces import BOTH_READINGS, dot, line, pointer, polyline, reading, shown, upright

# Total suppression from transmitter to receiver, in dB, as reported.
BUILT_RADIOS = (
    ("Jain et al., 2011", 73),
    ("Columbia ORBIT, 2018", 90),
    ("Korpi et al., 2017", 100),
    (SUPPRESSION_RECORD.source, SUPPRESSION_RECORD.value),
)
_SENSITIVITIES_SHOWN = 10
_RECORD_STYLE: Trace = {
    "yaxis": "y2",
    "line": {"color": LIGHT["edge"], "width": 1},
    "showlegend": False,
    "hoverinfo": "skip",
    "hovertemplate": None,
}
_RIGHT_AXIS = {
    "overlaying": "y",
    "side": "right",
    "showgrid": False,
    "tickmode": "auto",
    "automargin": True,
}
_ABOVE_ITS_LINE: Trace = {
    "xanchor": "right",
    "yanchor": "bottom",
    "xshift": -2,
    "yshift": 1,
    "borderpad": 0,
}
_REACHING, _CHANGE = Quantity("Frames that reach it", "%"), Quantity("Change in efficiency", "%")


def _listed_if_drawn(curve: Series) -> Series:
    """The curve, which is in the legend only if two neighbouring points make a line to see."""
    lengths = np.hypot(np.diff(curve.x), np.diff(curve.y))  # NaN at a gap
    return curve.styled(showlegend=bool((lengths > 0).any()))


def break_even_chart(
    span: Span,
    rates: Floats,
    levels: Mapping[Strategy, Floats],
    rate: float,
    passive_db: Mapping[str, float],
) -> Chart:
    """The cancellation at which each full-duplex strategy matches its twin, against the rate.

    `rates` holds `rate`. `passive_db` is each node's suppression before any cancellation.
    """
    duplex = {strategy: curve for strategy, curve in levels.items() if strategy.full_duplex}
    here = {strategy: curve[np.searchsorted(rates, rate)] for strategy, curve in duplex.items()}
    nodes = {strategy: "r" if strategy.uses_relay else "a" for strategy in duplex}
    node = "a" if set(nodes.values()) == {"a"} else "r"
    passive = passive_db[node]
    data: list[Series | Trace] = [
        _listed_if_drawn(line(strategy, shown(rates), shown(curve)))
        for strategy, curve in duplex.items()
    ]
    data.append(upright("Now", [rate] * 2))
    data += [dot(strategy, [rate], shown(level)) for strategy, level in here.items()]

    labels = []
    if not duplex:
        labels.append(note("None of the chosen strategies is full duplex", y=1, yanchor="bottom"))
    elif not extent(*duplex.values()):
        labels.append(note("No amount is enough at these rates", y=1, yanchor="bottom"))

    # A radio that falls short of the spacing and isolation alone would lie at a negative
    # cancellation.
    built = {name: total for name, total in BUILT_RADIOS if total >= passive}
    suppression = f"Total suppression at {node.upper()} (dB)"
    ends = shown(rates[[0, -1]])
    for name, total in built.items():
        level = polyline(f"{name}: {suppression}", ends, [total] * 2, **_RECORD_STYLE)
        data.append(replace(level, in_table=False))
        label = note(f"{name}: {total} dB", 1, total, yref="y2", bgcolor=LIGHT["surface"])
        labels.append(label | _ABOVE_ITS_LINE)

    built_cancellations = [total - passive for total in built.values()]
    least, most = extent(*duplex.values(), built_cancellations) or (0, 0)
    low = max(10 * math.floor(least / 10 - 0.4), 0)
    high = 10 * math.ceil(most / 10 + 0.6)

    def needed(strategy: Strategy) -> str:
        if math.isnan(here[strategy]):
            return "no amount is enough"
        in_all = here[strategy] + passive_db[nodes[strategy]]
        return f"{here[strategy]:.1f}\u00a0dB ({in_all:.1f}\u00a0dB in all)"

    if built:
        about_radios = "; grey lines are totals that the cited radios showed."
    else:
        about_radios = ", more than any radio that we cite."
    summary = join(
        answers({strategy: needed(strategy) for strategy in duplex}),
        f"At {words.amount(rate, 'Mbps', words.exact)}, cancelling alike at all nodes, ",
        "each against its half-duplex twin. Where that is infeasible, being feasible is enough. ",
        f"Spacing and isolation give {passive:.1f}\u00a0dB at {node.upper()}{about_radios}",
    )
    return Chart(
        summary,
        (quantity_of(NUMBERS["total_rate_mbps"]), quantity_of(NUMBERS["cancellation_db"])),
        data,
        layout(
            "break-even",
            xaxis=span_axis(span),
            yaxis=axis(low, high),
            yaxis2=axis(low + passive, high + passive, title={"text": suppression}) | _RIGHT_AXIS,
            annotations=labels,
            hovermode="x unified",
        ),
    )


def rate_region_chart(
    span: Span, shares: Floats, most: Mapping[Strategy, Floats], rate: float, share: float
) -> Chart:
    """The most that each strategy carries, in the plane of the two rates.

    `span` is the total rate's, and `shares` holds `share`.
    """
    data = []
    for strategy, rates in most.items():
        forward, reverse = shown(rates * shares), shown(rates * (1 - shares))
        border = line(strategy, forward, reverse, hovertemplate=BOTH_READINGS)
        data.append(_listed_if_drawn(border))
    now = rate * share, rate * (1 - share)

    def rate_axis(*reach: Any) -> dict[str, Any]:
        if not span.log or min(now) <= 0:
            return steady_axis(*reach)
        _, top = extent(*reach) or now
        return span_axis(replace(span, low=min(span.low, min(now) / 2), high=round_up(top * 1.1)))

    here = {strategy: rates[np.searchsorted(shares, share)] for strategy, rates in most.items()}
    texts = {
        strategy: "nothing" if math.isnan(greatest) else words.amount(greatest, "Mbps")
        for strategy, greatest in here.items()
    }
    in_table = np.isin(shares, [*np.linspace(0, 1, 101)[::5], share])
    columns = [(strategy.short_name, shown(rates[in_table], 4)) for strategy, rates in most.items()]
    return Chart(
        join(
            answers(texts),
            "The greatest total rate at your split. Each strategy carries all below its line.",
        ),
        (FORWARD, REVERSE),
        [*data, pointer("Now", *now, "circle")],
        layout(
            "region",
            xaxis=rate_axis(now, *(series.x for series in data)),
            yaxis=rate_axis(now, *(series.y for series in data)),
        ),
        Table(
            Quantity("Greatest total rate", "Mbps"),
            [(quantity_of(NUMBERS["forward_share"]), shown(shares[in_table], 4)), *columns],
        ),
    )


def place_chart(
    places: Floats,
    results: Mapping[str, Result],
    best: Mapping[str, Place],
    now: float,
    total: float,
) -> Chart:
    """The efficiency against the relay's distance from A, with each strategy's best place.

    `best` holds the best place of each strategy that has a relay, and `places` holds their
    distances.
    """
    heights = {id: result.ee_mbit_per_j for id, result in results.items()}
    highest = {
        id: np.interp(place.distance_ar_m, places, heights[id]) for id, place in best.items()
    }
    peaks = {id: place.distance_ar_m for id, place in best.items() if not place.all_equal}

    def in_words(id: str) -> str:
        if math.isnan(best[id].distance_ar_m):
            return "nowhere feasible"
        where = f"{words.amount(peaks[id], 'm')} from A" if id in peaks else "all places are equal"
        return f"{where} ({words.amount(highest[id], 'Mbit/J')})"

    texts = {results[id].definition: in_words(id) for id in best}
    curves = [line(results[id].definition, shown(places, 7), shown(y)) for id, y in heights.items()]
    tops = [dot(results[id].definition, [x], shown(highest[id]), "best") for id, x in peaks.items()]
    now_label = note("now", now, 1, xref="x", xanchor="left", yanchor="top")
    clicks = {"x": ["distance_ar_m", 0.1, places[0], places[-1]], "rest": ["distance_rb_m", total]}
    return Chart(
        join(
            answers(texts),
            f"The two hops add up to {words.amount(round(total, 1), 'm', words.exact)}. ",
            tag("span.screen-only", "Click to move the relay."),
        ),
        (Quantity("Distance from A", "m"), EE),
        [*map(_listed_if_drawn, curves), upright("Now", [now] * 2), *tops],
        layout(
            "place",
            xaxis=axis(0, total),
            yaxis=steady_axis(*heights.values()),
            annotations=[now_label, *empty_note(*heights.values())],
            hovermode="x unified",
            meta={"clicks": clicks},
        ),
    )


def sensitivity_chart(
    strategy: Strategy, ranked: Sequence[Sensitivity], numbers: Mapping[str, Number]
) -> Chart:
    look = look_of(strategy)
    top = [each for each in ranked if each.down_percent or each.up_percent][:_SENSITIVITIES_SHOWN]
    labels = [numbers[each.key].label for each in top]
    changes = np.array([(each.down_percent, each.up_percent) for each in top]).reshape(-1, 2)
    outlined = {"color": look.tint, "line": {"color": look.colour, "width": 1}}
    styles = (("1 dB less", outlined), ("1 dB more", {"color": look.colour}))
    bars = {"type": "bar", "orientation": "h", "hovertemplate": "%{x:+.3~r} %"}
    data = [
        Series(name, shown(column), labels, style=bars | {"marker": marker})
        for (name, marker), column in zip(styles, changes.T, strict=True)
    ]
    gaps = [
        note("infeasible", 0, row + (side - 0.5) * 0.45, xref="x", yref="y", xanchor="right")
        for row, side in np.argwhere(np.isnan(changes))
    ]
    _, reach = steady_axis(np.abs(changes))["range"]
    yaxis = {
        "type": "category",
        "range": [max(len(top), 1) - 0.5, -0.5],
        "ticks": "",
        "dtick": 1,
        "title": {"text": ""},
        "automargin": True,
        "fixedrange": True,
        "visible": bool(top),
    }
    summary = "This strategy is infeasible here, so there is nothing to compare."
    if top:
        first_three = listed([labels[0], *map(words.name_in_sentence, labels[1:3])])
        summary = (
            f"{first_three} matter most. A step is 1\u00a0dB: "
            "one unit of a value in dB, a factor of 1.26 for any other, at all nodes together."
        )
        if any(each.key == "path_loss_slope_db" and each.up_percent > 0 for each in top):
            summary += (
                " A steeper slope helps as the loss at 1\u00a0km is held, "
                "and these links are shorter."
            )
    return Chart(
        summary,
        (_CHANGE, BAR),
        data,
        layout(
            strategy.id,
            xaxis=axis(-reach, reach, zeroline=True, zerolinecolor=LIGHT["edge"]),
            yaxis=yaxis,
            annotations=gaps if top else [note("Infeasible", bgcolor=LIGHT["surface"])],
        ),
        Table(_CHANGE, [(BAR, labels), *((series.name, series.x) for series in data)]),
        title=f"What matters most: {words.name_in_sentence(strategy.name)}",
    )


def fading_chart(
    results: Mapping[str, FadingResult],
    strategies: Mapping[str, Strategy],
    model: str,
    shape: Mapping[str, float],
    draws: int,
) -> Chart:
    """The share of frames that reach each efficiency. `shape` has the model's own parameters."""
    data: dict[str, Series] = {}
    for id, result in results.items():
        levels, reaching = result.distribution
        x = shown(np.append(0, levels))
        y = shown(100 * np.append(1 - result.outage, reaching))
        if id == ADAPTIVE:  # a band beneath the others, since it often runs along one of them
            band = {"color": LIGHT["mist"], "width": 11}
            data[id] = polyline("Best of each frame", x, y, line=band, legendrank=2000)
        else:
            data[id] = line(strategies[id], x, y)
    xaxis = steady_axis(*(series.x for series in data.values()))
    table_x = np.linspace(0, xaxis["range"][1], 21)
    columns = [
        (each.name, shown(np.interp(table_x, each.x, each.y, right=0), 4)) for each in data.values()
    ]
    own = [
        f"{each.label} {words.amount(shape[each.key], each.unit, words.exact)}"
        for each in (K_FACTOR, SIGMA)
        if each.key in shape
    ]
    remark = f"Fading: {'; '.join([MODEL.options[model], *own])}. From {draws:,} frames."
    with_intervals = has_scipy()
    if with_intervals:
        about = f"From {draws:,} frames, with 95\u00a0% intervals."
    else:
        about = f"From {draws:,} frames. Confidence intervals need SciPy, and are left out."
    about += " A curve starts below 100\u00a0% by its outage."
    if any(each.ee_mbit_per_j > results[ADAPTIVE].ee_mbit_per_j for each in results.values()):
        about += (
            " Dropping costly frames saves energy, so more outage can give more bits per joule."
        )
    band_first = [ADAPTIVE, *(id for id in data if id != ADAPTIVE)]
    curves = [data[id].styled(hovertemplate=reading("y", 3)) for id in band_first]
    notes = []
    if results[ADAPTIVE].outage == 1:
        notes.append(note("Every frame is an outage", bgcolor=LIGHT["surface"]))
    return Chart(
        join(fading_table(results, strategies, with_intervals), about),
        (EE, _REACHING),
        [*map(_listed_if_drawn, curves)],
        layout(
            "fading", xaxis=xaxis, yaxis=axis(0, 102), annotations=notes, meta={"remark": remark}
        ),
        Table(_REACHING, [(EE, shown(table_x, 4)), *columns]),
    )
