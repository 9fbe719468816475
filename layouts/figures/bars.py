"""The optimum in detail: slot lengths, powers, energy, and what optimising is worth."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fdtwr_core import Result
from fdtwr_core.inputs.parameters import NODES
from fdtwr_core.physics.strategies import STRATEGIES
from fdtwr_core.physics.units import watts_to_dbm

from .. import words
from ..theme import LIGHT, LOOKS
from ..view_keys import SLOT_KEYS
from .base import EE_TITLE, Chart, Trace, axis, decibel_axis, layout, note, shown, steady_axis

Results = Mapping[str, Result]
# kind: (label, colour, pattern)
ENERGY_STYLES = {
    "radiated": ("Radiated", "sand", ""),
    "amplifier_loss": ("PA loss", "rose", "/"),
    "circuits": ("Circuits", "slate", ""),
    "idle": ("Idle", "mist", "."),
}
_NONE_FEASIBLE = "No strategy is feasible."
_SUBSCRIPTS = str.maketrans("123456789", "₁₂₃₄₅₆₇₈₉")


class _Groups:
    """Bars side by side, in a labelled group for each strategy."""

    def __init__(self, members: Mapping[str, Sequence[str]]) -> None:
        self.ticks = [tick for ticks in members.values() for tick in ticks]
        self.labels = [
            f"{STRATEGIES[id].short_name}: {tick}".removesuffix(": ") for id, ticks in members.items() for tick in ticks
        ]
        self.places: list[float] = []
        self.middles = {}
        for id, ticks in members.items():
            first = self.places[-1] + (1.7 if len(ticks) > 1 else 1) if self.places else 0
            self.places += [round(first + index, 1) for index in range(len(ticks))]
            self.middles[id] = (first + self.places[-1]) / 2

    def trace(self, name: str, y: ArrayLike, **more: Any) -> Trace:
        hover = {"hovertext": self.labels, "hovertemplate": "%{hovertext}: %{y:.4~g}"}
        return {"type": "bar", "name": name, "x": self.places, "y": shown(y)} | hover | more

    def layout(self, identity: str, results: Results, yaxis: dict[str, Any], **more: Any) -> dict[str, Any]:
        # An empty first line makes room for the ticks, at any size of type.
        above = " <br>" * any(self.ticks)
        notes = []
        for id, x in self.middles.items():
            name = STRATEGIES[id].short_name.replace(" ", "<br>", 1)
            notes.append(note(above + name, x, 0, xref="x", yanchor="top", yshift=-3, font={"weight": 600}))
            notes += [note("infeasible", x, 0.1, xref="x")] * (not results[id].feasible)
        xaxis = {"tickvals": self.places, "ticktext": self.ticks, "ticks": "", "tickangle": 0, "showgrid": False}
        xaxis |= {"range": [-0.7, self.places[-1] + 0.7], "fixedrange": True, "showticklabels": any(self.ticks)}
        legend = {"traceorder": "normal"} | more.pop("legend", {})
        return layout(identity, xaxis=xaxis, yaxis=yaxis, annotations=notes, legend=legend, **more)


def _shades(ids: Sequence[str], depth: int) -> dict[str, Any]:
    """Bars in their strategies' colours: solid, tinted or hollow."""
    colours = [LOOKS[id].colour for id in ids]
    fill = (colours, [LOOKS[id].tint for id in ids], LIGHT["surface"])[depth % 3]
    return {"color": fill, "line": {"color": colours, "width": 1.5}}


def slots_chart(results: Results, frame_ms: float) -> Chart:
    groups = _Groups({id: [""] for id in results})
    lengths = np.full((len(results), len(SLOT_KEYS) + 1), np.nan)
    used = []
    for row, (id, result) in zip(lengths, results.items(), strict=True):
        busy_ms = sum(result.durations_ms)
        row[: len(result.durations_ms)] = result.durations_ms
        row[-1] = round(1 - busy_ms / frame_ms, 9) * frame_ms
        airtime = f"{words.number(busy_ms)}\u00a0ms" if result.feasible else "infeasible"
        used.append(f"{STRATEGIES[id].short_name}: {airtime}.")
    styles = [
        (f"Slot {n + 1}", _shades(list(results), n), "ink" if n % 3 else "surface") for n in range(len(SLOT_KEYS))
    ]
    styles.append(("Idle", {"color": LIGHT["shade"]}, "ink"))
    data = [
        groups.trace(
            name,
            column,
            marker=marker,
            text=[words.number(value) if value > frame_ms / 11 else "" for value in column],
            textposition="inside",
            insidetextanchor="middle",
            textfont={"color": LIGHT[writing]},
        )
        for (name, marker, writing), column in zip(styles, lengths.T, strict=True)
    ]
    return Chart(
        "Slot lengths",
        f"Time on the air, of a {words.exact(frame_ms)}\u00a0ms frame. {' '.join(used)}",
        data,
        groups.layout("slots", results, axis("Time (ms)", (0, frame_ms * 1.01)), barmode="stack", bargap=0.35),
    )


def powers_chart(results: Results, ceilings_w: Mapping[str, float]) -> Chart:
    ticks: dict[str, list[str]] = {id: [] for id in results}
    bars = []
    for id, result in results.items():
        for node in NODES:
            turns = [n for n, slot in enumerate(STRATEGIES[id].slots) if node in slot.senders]
            for n in turns:
                ticks[id].append(node.upper() + str(n + 1).translate(_SUBSCRIPTS) * (len(turns) > 1))
                bars.append((LOOKS[id].colour, result.powers_w[n][node], max(ceilings_w[node], 0)))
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
    summary = _NONE_FEASIBLE
    if np.isfinite(margins).any():
        closest = int(np.nanargmin(margins))
        gap = f"{margins[closest]:.1f}\u00a0dB below" if margins[closest] >= 0.05 else "at"
        strategy = groups.labels[closest].partition(":")[0]
        summary = (
            f"From {words.number(np.nanmin(powers))} to {words.number(np.nanmax(powers))}\u00a0dBm. "
            f"The tightest: in “{strategy}”, {groups.ticks[closest]} is {gap} its limit."
        )
    return Chart("Transmit powers", summary, data, groups.layout("powers", results, yaxis))


def energy_chart(results: Results) -> Chart:
    groups = _Groups({id: [node.upper() for node in NODES] for id in results})
    hatching = {"fillmode": "overlay", "fgcolor": LIGHT["surface"], "size": 7, "solidity": 0.22}
    nodes = [kinds for result in results.values() for kinds in result.energy_split_mj.values()]
    data = [
        groups.trace(
            label,
            [kinds[kind] for kinds in nodes],
            marker={"color": LIGHT[colour], "pattern": hatching | {"shape": pattern}},
        )
        for kind, (label, colour, pattern) in ENERGY_STYLES.items()
    ]
    sentences = []
    for id, result in results.items():
        if result.feasible:
            totals = energy_by_kind(result)
            most = max(totals, key=lambda kind: totals[kind])
            share = f"{words.percent(totals[most] / result.energy_mj)} {words.in_sentence(ENERGY_STYLES[most][0])}"
            sentences.append(f"{STRATEGIES[id].short_name}: {words.number(result.energy_mj)}\u00a0mJ, {share}.")
    yaxis = steady_axis("Energy per frame (mJ)", [sum(kinds.values()) for kinds in nodes])
    return Chart(
        "Where the energy goes",
        " ".join(sentences) or _NONE_FEASIBLE,
        data,
        groups.layout(
            "energy", results, yaxis, barmode="stack", legend={"entrywidth": 0.5, "entrywidthmode": "fraction"}
        ),
    )


def energy_by_kind(result: Result) -> dict[str, float]:
    return {kind: sum(node[kind] for node in result.energy_split_mj.values()) for kind in ENERGY_STYLES}


def naive_chart(results: Results, naive: Mapping[str, Results]) -> Chart:
    """`naive` holds each strategy's "slowest" and "fastest" schedule."""
    groups = _Groups({id: [""] * 3 for id in results})
    schedules = [(naive[id]["slowest"], best, naive[id]["fastest"]) for id, best in results.items()]
    rows = np.array([[each.ee_mbit_per_j for each in three] for three in schedules])
    data = []
    for column, (name, depth) in enumerate((("Whole frame", 1), ("Optimum", 0), ("Shortest slots", 2))):
        heights = np.where(np.arange(3) == column, rows, np.nan).ravel()
        marker = _shades([id for id in results for _ in range(3)], depth)
        text = ["" if math.isnan(height) else words.number(height) for height in heights]
        data.append(groups.trace(name, heights, marker=marker, text=text, textposition="outside"))

    def loss(naive: float, best: float) -> str:
        return words.percent(max(round(1 - naive / best, 7), 0))

    sentences = [
        f"{STRATEGIES[id].short_name}: the whole frame loses {loss(slow, best)}, the shortest slots {loss(fast, best)}."
        for id, (slow, best, fast) in zip(results, rows, strict=True)
        if results[id].feasible
    ]
    return Chart(
        "What the optimisation is worth",
        " ".join([*sentences, "Slots share the whole frame by their traffic."] if sentences else [_NONE_FEASIBLE]),
        data,
        groups.layout("naive", results, steady_axis(EE_TITLE, rows), barmode="overlay"),
    )
