"""Results as small tables."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from markupsafe import Markup

from fdtwr_core import Result, Scenario
from fdtwr_core.drawing.units import suited
from fdtwr_core.errors import first_few
from fdtwr_core.inputs.parameters import NODES, leaf_keys
from fdtwr_core.inputs.presets import PRESETS
from fdtwr_core.optimum.result import definitions
from fdtwr_core.physics.slots import Strategy
from fdtwr_core.physics.units import watts_to_dbm
from fdtwr_core.studies.fading import FadingResult
from fdtwr_core.studies.peaks import Peak
from fdtwr_core.studies.sweeps import moved_keys

from ..base import words
from ..base.markup import join, table, tag
from ..base.swatch import swatch
from ..controls.widgets import MAIN_SLIDERS
from .story import slots_named
from .what_if import what_if

_ENDLESS_DBM = 300  # a power from here on is written as ∞
_MOST_MESSAGES = 20
_EACH_LINK_ALONE = (
    "A capacity is that of the link alone. This strategy has its own law for the powers, "
    "so it may meet a demand with less, as by adding up two signals."
)


def strategy_label(strategy: Strategy) -> Markup:
    return tag("span", swatch(strategy), strategy.short_name, data_strategy=strategy.id)


def answers(texts: Mapping[Strategy, str]) -> Markup:
    """One short answer for each strategy."""
    items = (
        tag("div", tag("dt", strategy_label(strategy)), tag("dd", text))
        for strategy, text in texts.items()
    )
    return tag("dl.answers", items)


def best_rates(peaks: Mapping[Strategy, Peak], values: Mapping[str, Any]) -> Markup:
    """The rate at which each strategy is most efficient, with that efficiency."""

    def in_words(strategy: Strategy, peak: Peak) -> Markup:
        if math.isnan(peak.total_rate_mbps):
            return join("nowhere feasible")
        rate = words.amount(peak.total_rate_mbps, "Mbps", words.rough)
        efficiency = words.amount(peak.ee_mbit_per_j, "Mbit/J")
        return join(f"{rate} ({efficiency})", what_if(values, strategy))

    return answers({strategy: in_words(strategy, peak) for strategy, peak in peaks.items()})


def own_schedule(
    own: Result, best: Result, ceilings_w: Mapping[str, float], values: Mapping[str, Any]
) -> Markup:
    """The outcome of the user's own slot lengths, with tables of what they need."""
    tied_slots = [slots for slots in own.definition.slots_by_stage if len(slots) > 1]
    ties = " ".join(f"{slots_named(slots).capitalize()} are equally long." for slots in tied_slots)
    slots = [f"Slot {number}" for number in range(1, len(own.slots) + 1)]
    densities = [_density(each, values["max_bits_per_hz"]) for each in own.bits_per_hz]
    powers = _power_rows(own, ceilings_w)
    return join(
        tag("p.outcome", _outcome(own, best), what_if(values, own.definition)),
        bool(ties) and tag("p.note", ties),
        table(["Modulation", *slots], [["Bit/s/Hz", *densities]], "Bits per hertz"),
        table(["Sender", "Needs (dBm)", "Limit (dBm)"], powers, "Powers needed"),
        table(["Link", "Capacity", "Demand"], _link_rows(own), "Link capacities"),
        own.definition.family == "own" and tag("p.note", _EACH_LINK_ALONE),
    )


def _outcome(own: Result, best: Result) -> Markup:
    if not own.feasible:
        return join(tag("strong", "Infeasible. "), own.reason)
    lost_mj = own.energy_mj - best.energy_mj
    if lost_mj > best.energy_mj * 1e-7:
        share = words.percent(lost_mj / best.energy_mj)
        against = f"{words.amount(lost_mj, 'mJ')} ({share}) more than the optimum"
    else:
        against = "which is the optimum"
    efficiency = tag("strong", f"{words.amount(own.ee_mbit_per_j, 'Mbit/J')}. ")
    return join(efficiency, f"A frame takes {words.amount(own.energy_mj, 'mJ')}, {against}.")


def _power_rows(own: Result, ceilings_w: Mapping[str, float]) -> Iterator[list[str]]:
    for number, (plan, slot) in enumerate(zip(own.definition.slots, own.slots, strict=True), 1):
        where = f", slot {number}" if len(own.slots) > 1 else ""
        for node in plan.senders:
            power_dbm = watts_to_dbm(max(slot.powers_w[node], 0.0))
            limit_dbm = watts_to_dbm(max(ceilings_w[node], 0.0))
            if power_dbm == -math.inf:
                need = "silent"
            else:
                need = words.decibels(power_dbm if power_dbm < _ENDLESS_DBM else math.inf)
            if power_dbm > limit_dbm + 1e-9:
                need = tag("strong.over", need, " (too much)")
            yield [node.upper() + where, need, words.decibels(limit_dbm)]


def _link_rows(own: Result) -> Iterator[list[str]]:
    for slot in own.slots:
        for link, capacity in slot.capacities_mbps.items():
            name = f"{link.sender.upper()} → {link.receiver.upper()}"
            demand = slot.demands_mbps[link]
            yield [name, words.amount(capacity, "Mbps"), words.amount(demand, "Mbps")]


def _density(bits_per_hz: float, densest: float) -> Markup:
    text = words.number(bits_per_hz)
    if bits_per_hz > densest * (1 + 1e-9):
        return tag("strong.over", text, " (too dense)")
    return tag("strong", text, " (the limit)") if bits_per_hz > densest * (1 - 1e-5) else join(text)


def battery_table(
    results: Mapping[str, Result],
    lives_h: Mapping[str, Mapping[str, float]],
    values: Mapping[str, Any],
) -> Markup:
    def cell(id: str, node: str) -> Any:
        if node not in results[id].definition.nodes:
            return words.NONE
        if not results[id].feasible:
            return "infeasible"
        result = results[id]
        frame = f"{words.amount(sum(result.energy_split_mj[node].values()), 'mJ')}/frame"
        return join(
            tag("strong", words.hours(lives_h[id][node])),
            tag("small", words.watts(result.mean_power_w[node])),
            any(result.overhead_mj.values()) and tag("small", frame),
        )

    rows = []
    for strategy in definitions(results):
        label = join(strategy_label(strategy), what_if(values, strategy))
        rows.append([label, *(cell(strategy.id, node) for node in NODES)])
    header = ["Strategy", *(f"Node {node.upper()}" for node in NODES)]
    return table(header, rows, "Battery life and mean power")


def fading_table(
    results: Mapping[str, FadingResult], strategies: Mapping[str, Strategy], with_intervals: bool
) -> Markup:
    def estimate(value: float, interval: tuple[float, float] | None, scale: float) -> Markup:
        figure = tag("strong", words.number(value * scale))
        if interval is None:
            return figure
        low, high = words.apart([end * scale for end in interval])
        return join(figure, tag("small", f"{low} to {high}"))

    def wins(share: float) -> Markup:
        meter = tag("span.meter", tag("span", style=f"width:{share:.1%}"))
        return join(words.percent(share), meter)

    best_ee = np.fmax.reduce([each.ee_mbit_per_j for each in results.values()])
    size, unit = suited(best_ee, "Mbit/J")
    rows = []
    for id, result in results.items():
        outage_interval = result.outage_interval if with_intervals else None
        ee_interval = result.ee_interval_mbit_per_j if with_intervals else None
        outage = estimate(result.outage, outage_interval, 100)
        efficiency = estimate(result.ee_mbit_per_j, ee_interval, 1 / size)
        if id in strategies:
            row = [strategy_label(strategies[id]), outage, efficiency, wins(result.win_share)]
        else:
            row = [join("Best of each frame"), outage, efficiency, join()]
        rows.append(row)
    return table(["Strategy", "Outage (%)", unit, "Wins"], rows, "Results under fading")


def parameter_table(scenario: Scenario, live: Collection[str] = ()) -> Markup:
    rows = [
        [row.label, tag("code", row.key), _setting(scenario, row.key, live)]
        for row in scenario.key_table.rows
    ]
    return table(["Parameter", "Key", "Value (A / R / B, or A–R / R–B / A–B)"], rows, "Parameters")


def scenario_table(
    scenario: Scenario, live: Collection[str] = (), more: Sequence[Sequence[str]] = ()
) -> Markup:
    """A table of the preset, the main controls, and whatever else differs from the preset.

    Keys that are `live` are left out.
    """
    keys = dict.fromkeys([*MAIN_SLIDERS, "pa_model", *scenario.changes])
    parameters = scenario.key_table.parameters
    preset = ["Preset", PRESETS[scenario.preset].label]
    fixed_keys = [key for key in keys if key not in live]
    settings = [[parameters[key].label, _setting(scenario, key, live)] for key in fixed_keys]
    return table(["Parameter", "Value"], [preset, *settings, *more], "Scenario")


def _setting(scenario: Scenario, key: str, live: Collection[str]) -> str:
    moved = {leaf for each in live for leaf in moved_keys(scenario, each)}
    parameter = scenario.key_table.parameters[key]
    texts = [
        "live" if leaf in moved else words.setting(parameter, scenario[leaf])
        for leaf in leaf_keys(key)
    ]
    return texts[0] if len(set(texts)) == 1 else " / ".join(texts)


def batch_table(
    header: Sequence[str], rows: Sequence[Sequence[Any]], solved: int, messages: Sequence[str]
) -> Markup:
    """The first rows of an uploaded table's results, and what was wrong with it."""

    def cell(value: Any) -> str:
        if isinstance(value, bool):
            return "yes" if value else "no"
        if isinstance(value, float):
            return words.NONE if math.isnan(value) else words.formatted(value, ".6g")
        return str(value)

    listed = first_few(messages, _MOST_MESSAGES)
    strategies = {row[header.index("strategy")] for row in rows}
    shown = len(rows) // len(strategies) if strategies else 0
    count = f"Solved {words.counted(solved, 'scenario')}."
    if shown < solved:
        count += f" The first {shown} are shown."
    downloads = [
        tag("button.button", f"Download {name}", type="button", data_batch_download=name.lower())
        for name in ("CSV", "XLSX")
    ]
    cells = (list(map(cell, row)) for row in rows)
    return join(
        bool(listed) and tag("ul.problems", (tag("li", message) for message in listed)),
        tag("p.toolbar", tag("strong", count), solved > 0 and downloads),
        solved > 0 and table(header, cells, "Results", "numbers.batch"),
    )
