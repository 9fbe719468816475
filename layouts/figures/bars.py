"""The optimum in detail: slot lengths, powers, energy, and what optimising is worth."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from fdtwr_core import Result
from fdtwr_core.arrays import Values
from fdtwr_core.parameters import NODES
from fdtwr_core.strategies import STRATEGIES
from fdtwr_core.units import watts_to_dbm

from .. import words
from ..theme import LIGHT, LOOKS
from ..view_keys import SLOT_KEYS
from .base import EE_TITLE, Chart, Trace, axis, decibel_axis, layout, note, shown, steady_axis

Results = Mapping[str, Result]
# kind: (label, colour, pattern)
ENERGY_STYLES = {
    "radiated": ("Radiated", "sand", ""),
    "amplifier_loss": ("Amplifier loss", "rose", "/"),
    "circuits": ("Circuits", "slate", ""),
    "idle": ("Idle", "mist", "."),
}
_SUBSCRIPTS = str.maketrans("123456789", "₁₂₃₄₅₆₇₈₉")


class _Groups:
    """Bars side by side, in a labelled group for each strategy."""

    def __init__(self, members: Mapping[str, Sequence[str]]) -> None:
        self.ticks = [tick for ticks in members.values() for tick in ticks]
        self.labels = [
            f"{STRATEGIES[id].short_name}: {tick}" for id, ticks in members.items() for tick in ticks
        ]
        self.places: list[float] = []
        self.middles = {}
        for id, ticks in members.items():
            first = self.places[-1] + 1.7 if self.places else 0
            self.places += [round(first + index, 1) for index in range(len(ticks))]
            self.middles[id] = (first + self.places[-1]) / 2

    def trace(self, name: str, y: Values, **more: Any) -> Trace:
        return {
            "type": "bar",
            "name": name,
            "x": self.places,
            "y": shown(y),
            "hovertext": self.labels,
            "hovertemplate": "%{hovertext}: %{y:.4~g}",
        } | more

    def layout(self, identity: str, results: Results, yaxis: dict[str, Any], **more: Any) -> dict[str, Any]:
        names = [
            note(_in_two_lines(id), x, 0, xref="x", yanchor="top", font={}) for id, x in self.middles.items()
        ]
        gaps = [
            note("infeasible", x, 0.1, xref="x") for id, x in self.middles.items() if not results[id].feasible
        ]
        xaxis = {
            "tickvals": self.places,
            "ticktext": self.ticks,
            "ticks": "",
            "tickangle": 0,
            "showgrid": False,
        }
        xaxis |= {"range": [-0.7, self.places[-1] + 0.7], "fixedrange": True, "ticklabelstandoff": 0}
        return layout(identity, xaxis=xaxis, yaxis=yaxis, annotations=names + gaps, **more)


def _in_two_lines(id: str) -> str:
    """Below the ticks, which the first, empty line makes room for at any size of type."""
    return " <br>" + STRATEGIES[id].short_name.replace(" ", "<br>", 1)


def _fill(colours: Any, pattern: str) -> dict[str, Any]:
    hatching = {
        "shape": pattern,
        "fillmode": "overlay",
        "fgcolor": LIGHT["surface"],
        "size": 7,
        "solidity": 0.22,
    }
    # Given in full, or Plotly picks its own where the colours are a list.
    if isinstance(colours, list):
        hatching |= {"fgcolor": [LIGHT["surface"]] * len(colours), "bgcolor": colours, "fgopacity": 0.8}
    return {"color": colours} | ({"pattern": hatching} if pattern else {})


def slots_chart(results: Results, frame_ms: float) -> Chart:
    names = [STRATEGIES[id].short_name for id in results]
    lengths = np.full((len(results), len(SLOT_KEYS) + 1), np.nan)
    for row, result in zip(lengths, results.values(), strict=True):
        row[: len(result.durations_ms)] = result.durations_ms
        row[-1] = (
            max(round(1 - sum(result.durations_ms) / frame_ms, 9), 0) * frame_ms
            if result.feasible
            else np.nan
        )
    tints, outlines = ([getattr(LOOKS[id], shade) for id in results] for shade in ("tint", "colour"))
    styles = [
        (f"Slot {n}", _fill(tints, "/" * (1 - n % 2)) | {"line": {"color": outlines, "width": 1.5}})
        for n in range(1, len(SLOT_KEYS) + 1)
    ] + [("Idle", {"color": LIGHT["shade"]})]
    data = [
        {
            "type": "bar",
            "name": name,
            "x": names,
            "y": shown(column),
            "width": 0.6,
            "marker": marker,
            "text": [words.number(value) if value > frame_ms / 14 else "" for value in column],
            "textposition": "inside",
            "insidetextanchor": "middle",
            "textfont": {"color": LIGHT["ink"]},
            "hovertemplate": "%{y:.4~g} ms",
        }
        for (name, marker), column in zip(styles, lengths.T, strict=True)
    ]
    gaps = [
        note("infeasible", x, 0.1, xref="x") for x, each in enumerate(results.values()) if not each.feasible
    ]
    used = [
        f"{name}: {words.number(sum(result.durations_ms))}\u00a0ms."
        if result.feasible
        else f"{name}: infeasible."
        for name, result in zip(names, results.values(), strict=True)
    ]
    xaxis = {
        "type": "category",
        "range": [-0.5, len(names) - 0.5],
        "ticks": "",
        "tickangle": 0,
        "fixedrange": True,
    }
    return Chart(
        "Slot lengths",
        f"Time on the air, of a {words.exact(frame_ms)}\u00a0ms frame. {' '.join(used)}",
        data,
        layout(
            "slots",
            barmode="stack",
            legend={"traceorder": "normal"},
            xaxis=xaxis,
            yaxis=axis("Time (ms)", (0, frame_ms * 1.01)),
            annotations=gaps,
        ),
    )


def powers_chart(results: Results, ceilings_w: Mapping[str, float]) -> Chart:
    ticks: dict[str, list[str]] = {id: [] for id in results}
    bars = []
    for id, result in results.items():
        for node in NODES:
            turns = [n for n, slot in enumerate(STRATEGIES[id].slots) if node in slot.senders]
            for n in turns:
                ticks[id].append(node.upper() + str(n + 1).translate(_SUBSCRIPTS) * (len(turns) > 1))
                bars.append((LOOKS[id].colour, result.slots[n].powers_w[node], max(ceilings_w[node], 0)))
    colours, powers_w, limits_w = zip(*bars, strict=True)
    powers, limits = shown(watts_to_dbm(np.array([powers_w, limits_w])))
    groups, yaxis = _Groups(ticks), decibel_axis("Transmit power (dBm)", powers, limits)
    # Decibels have no zero, so the bars rise from far below any axis.
    floor = -400
    limit_marker = {"symbol": "line-ew", "size": 11, "line": {"color": LIGHT["ink"], "width": 2.5}}
    data = [
        groups.trace("Power sent", powers, marker={"color": colours}) | {"base": floor, "y": powers - floor},
        groups.trace("Limit", limits, type="scatter", mode="markers", marker=limit_marker),
    ]
    margins = limits - powers
    summary = "No strategy is feasible."
    if np.isfinite(margins).any():
        closest = int(np.nanargmin(margins))
        gap = f"{margins[closest]:.1f}\u00a0dB below" if margins[closest] >= 0.05 else "at"
        summary = (
            f"From {words.number(np.nanmin(powers))} to {words.number(np.nanmax(powers))}\u00a0dBm. "
            f"Nearest its limit is {groups.ticks[closest]} in “{groups.labels[closest].partition(':')[0]}”, {gap} it."
        )
    return Chart("Transmit powers", summary, data, groups.layout("powers", results, yaxis))


def energy_chart(results: Results) -> Chart:
    groups = _Groups({id: [node.upper() for node in NODES] for id in results})
    nodes = [kinds for result in results.values() for kinds in result.energy_split_mj.values()]
    data = [
        groups.trace(label, [kinds[kind] for kinds in nodes], marker=_fill(LIGHT[colour], pattern))
        for kind, (label, colour, pattern) in ENERGY_STYLES.items()
    ]
    sentences = []
    for id, result in results.items():
        if result.feasible:
            totals = energy_by_kind(result)
            most = max(totals, key=lambda kind: totals[kind])
            share = f"{words.percent(totals[most] / result.energy_mj)} {ENERGY_STYLES[most][0].lower()}"
            sentences.append(
                f"{STRATEGIES[id].short_name}: {words.number(result.energy_mj)}\u00a0mJ, {share}."
            )
    yaxis = steady_axis("Energy per frame (mJ)", [sum(kinds.values()) for kinds in nodes])
    return Chart(
        "Where the energy goes",
        " ".join(sentences) or "No strategy is feasible.",
        data,
        groups.layout("energy", results, yaxis, barmode="stack", legend={"traceorder": "normal"}),
    )


def energy_by_kind(result: Result) -> dict[str, float]:
    return {kind: sum(node[kind] for node in result.energy_split_mj.values()) for kind in ENERGY_STYLES}


def naive_chart(results: Results, naive: Mapping[str, Results]) -> Chart:
    """`naive` holds each strategy's "slowest" and "fastest" schedule."""
    groups = _Groups({id: ["Slow", "Best", "Fast"] for id in results})
    schedules = [(naive[id]["slowest"], best, naive[id]["fastest"]) for id, best in results.items()]
    rows = np.array([[each.ee_mbit_per_j for each in three] for three in schedules])
    kinds = (("Whole frame", "tint", "/"), ("Optimum", "colour", ""), ("Shortest slots", "tint", "."))
    data = []
    for column, (name, shade, pattern) in enumerate(kinds):
        heights = np.where(np.arange(3) == column, rows, np.nan).ravel()
        colours = [getattr(LOOKS[id], shade) for id in results for _ in kinds]
        text = ["" if math.isnan(height) else words.number(height) for height in heights]
        data.append(
            groups.trace(name, heights, marker=_fill(colours, pattern), text=text, textposition="outside")
        )
    sentences = [
        f"{STRATEGIES[id].short_name}: the whole frame loses {words.percent(max(round(1 - slow / best, 7), 0))}, "
        f"the shortest slots {words.percent(max(round(1 - fast / best, 7), 0))}."
        for id, (slow, best, fast) in zip(results, rows, strict=True)
        if results[id].feasible
    ]
    return Chart(
        "What the optimisation is worth",
        " ".join(sentences) or "No strategy is feasible.",
        data,
        groups.layout("naive", results, steady_axis(EE_TITLE, rows), barmode="overlay"),
    )
