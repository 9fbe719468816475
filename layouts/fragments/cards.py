"""A card for each strategy, or past four a ranked table. These builders are vectorised."""

import json
import math
import re
from collections.abc import Mapping, Sequence
from functools import cache, partial
from itertools import compress
from typing import Any

import numpy as np
from markupsafe import Markup

from fdtwr_core import Result
from fdtwr_core.arrays import Floats, Indices
from fdtwr_core.drawing.units import suited
from fdtwr_core.errors import listed
from fdtwr_core.inputs.parameters import NODES, NUMBERS, leaf_keys
from fdtwr_core.inputs.values import number_text
from fdtwr_core.optimum.result import definitions
from fdtwr_core.physics.slots import Strategy
from fdtwr_core.physics.system import OVERHEADS
from fdtwr_core.studies.cures import Cure
from fdtwr_core.studies.design import hours_on_battery

from ..base import words
from ..base.markup import join, set_button, tag
from ..base.swatch import own_colours, swatch
from ..base.vectorised import each, texts
from ..base.view_keys import SLOT_KEYS
from .verdict import Results, ranking, strategy_column
from .what_if import what_if

MOST_CARDS = 4
_NO_CHANGE = 5e-4  # it would read as ±0 %
_LIMITS = ("frame", "modulation", *NODES)


def strategy_cards(
    results: Results,
    chosen: str,
    cures: Mapping[str, Sequence[Cure]],
    pinned: Results | None,
    values: Mapping[str, Any],
    battery_wh: float,
) -> Markup:
    """The cards, or their table. The `pinned` results are those of a single position."""
    if len(results) > MOST_CARDS:
        return _ranked_table(results, chosen, pinned, values)
    efficiencies = ranking(results)[0]
    figures, unit = written(efficiencies)
    best_ee = np.fmax.reduce(efficiencies)
    details = _details(results, values, battery_wh)

    def card(id: str, ee: Floats, figure: Any) -> Markup:
        strategy = results[id].definition
        mark = what_if(values, strategy) or tag("small", strategy.paper_name)
        return tag(
            "article.card",
            tag("h2", _chooser(strategy, chosen), " ", mark),
            tag(
                "p.figure",
                tag("strong", each(str, figure)),
                tag("span.unit-name", f" {unit} "),
                tag("span.standing", each(_standing, ee, best_ee)),
            ),
            tag("p.detail", details[id], title=each(str, results[id].reason)),
            pinned and tag("p.change", each(_change, ee, pinned[id].ee_mbit_per_j, best_ee)),
            cure_buttons(cures.get(id, ())[:2]),
            id=f"card-{id}",
            style=own_colours(strategy),
            data_strategy=id,
            data_standing=each(_kind, ee, best_ee),
        )

    return join(map(card, results, efficiencies, figures))


def written(efficiencies: Floats) -> tuple[Any, str]:
    """The efficiencies as texts, a row for each strategy, and their unit.

    At each position, all share the unit that suits the best.
    """
    best_by_position = np.fmax.reduce(efficiencies).tolist()
    sizes, units = zip(*(suited(best, "Mbit/J") for best in best_by_position), strict=True)
    scaled_by_position = (efficiencies / sizes).T.tolist()
    figures = np.array([words.apart(row) for row in scaled_by_position]).T
    return np.where(np.isnan(efficiencies), "Infeasible", figures), each(str, units)


def cure_buttons(cures: Sequence[Cure]) -> Markup:
    return tag("p.cures", map(_cure_button, cures))


def _ranked_table(
    results: Results, chosen: str, pinned: Results | None, values: Mapping[str, Any]
) -> Markup:
    efficiencies, order = ranking(results)
    positions = np.arange(order.shape[1])
    reasons = np.array([result.reason for result in results.values()])
    before = np.array([pinned[id].ee_mbit_per_j if pinned else np.nan for id in results])
    figures, unit = written(efficiencies)
    best_ee = efficiencies[order[0], positions]

    def row(holders: Indices) -> Markup:
        """The row of one rank. `holders` has the index of its strategy at each position."""
        strategies, ids = strategy_column(results)[holders], np.array(list(results))[holders]
        ee = efficiencies[holders, positions]
        figure = tag("strong", each(str, figures[holders, positions]))
        meter = tag("span.share", style=each("width:{:.0%}".format, np.nan_to_num(ee / best_ee)))
        standing = tag("span.standing", each(_standing, ee, best_ee))
        return tag(
            "tr",
            tag("th", _chooser(strategies, chosen), scope="row"),
            tag("td.figure", figure, what_if(values, strategies)),
            tag("td.gap", meter, standing, title=each(str, reasons[holders, positions])),
            pinned and _change_cell(ee, before[holders], best_ee),
            id=each("card-{}".format, ids),
            style=each(own_colours, strategies),
            data_strategy=each(str, ids),
            data_standing=each(_kind, ee, best_ee),
        )

    titles, caption = ["Strategy", unit, "Gap"], None
    if pinned:
        titles.append("Since pin")
        greatest_change = partial(_greatest_change, definitions(results), before)
        caption = tag("caption", each(greatest_change, *efficiencies))
    head = tag("thead", tag("tr", (tag("th", title, scope="col") for title in titles)))
    body = tag("tbody", map(row, order))
    table = tag("table.ranking", caption, head, body, aria_label="Strategies, best first")
    return tag("div.box", table)


def _change_cell(ee: Floats, pinned_ee: Floats, best_ee: Floats) -> Markup:
    gain, was = each(_gain, ee, pinned_ee), each(_was, pinned_ee, best_ee)
    return tag("td.change", tag("b", gain), " ", tag("small", was))


def _chooser(strategies: Any, chosen: str) -> Markup:
    """The button that chooses a strategy. It takes one strategy, or one for each position."""
    short_name = each(lambda strategy: strategy.short_name, strategies)
    return tag(
        "button.choose",
        swatch(strategies),
        tag("span.name", each(lambda strategy: strategy.name, strategies)),
        tag("span.short-name", short_name, aria_hidden="true"),
        type="button",
        data_set=each(lambda strategy: _choice(strategy.id), strategies),
        aria_pressed=each(lambda strategy: str(strategy.id == chosen).lower(), strategies),
    )


@cache
def _choice(id: str) -> str:
    """The changes that choose a strategy, as JSON. They clear the last one's link and slots."""
    return json.dumps({"strategy": id} | dict.fromkeys(("link", *SLOT_KEYS)), separators=(",", ":"))


def _kind(ee: float, best_ee: float) -> str:
    if math.isnan(ee):
        return "infeasible"
    return "best" if ee == best_ee else "behind"


def _standing(ee: float, best_ee: float) -> str:
    if math.isnan(ee):
        return ""
    return "Best" if ee == best_ee else f"{words.percent(1 - ee / best_ee)} behind"


def _details(results: Results, values: Mapping[str, Any], battery_wh: float) -> dict[str, str]:
    """Each card's line of detail: the energy of a frame, and the limits that are reached.

    With overheads, it is what all nodes spend for each packet, and how long the first battery to go
    flat lasts.
    """

    def per_frame(result: Result) -> list[str]:
        def detail(energy_mj: float, *reached: bool) -> str:
            return f"{words.amount(energy_mj, 'mJ')} a frame. {_limits(reached)}"

        return texts(detail, result.energy_mj, *(result.binding[limit] for limit in _LIMITS))

    def per_packet(result: Result) -> list[str]:
        def detail(packet_mj: float, life_h: float) -> str:
            energy = words.amount(packet_mj, "mJ")
            battery = words.amount(battery_wh, "Wh", words.exact)
            return f"{energy} a packet. {battery} lasts {words.hours(life_h)}."

        share = values["forward_share"]
        packets = np.where((share > 0) & (share < 1), 2, 1)
        (lives_h,) = hours_on_battery({result.strategy: result}, battery_wh).values()
        shortest_life_h = np.min([*lives_h.values()], axis=0)
        return texts(detail, result.energy_mj / packets, shortest_life_h)

    has_overheads = sum(values[leaf] for key in OVERHEADS.values() for leaf in leaf_keys(key)) > 0
    details = {}
    for id, result in results.items():
        usual = per_frame(result)
        if np.any(has_overheads):
            usual = np.where(has_overheads, per_packet(result), usual).tolist()
        details[id] = each(lambda reason, text: _in_brief(reason) or text, result.reason, usual)
    return details


@cache
def _in_brief(reason: str) -> str:
    """The reason without its “, even …” clause, for which only the scene has room."""
    return re.sub(r", even .*", ".", reason)


@cache
def _limits(reached: tuple[bool, ...]) -> str:
    names = list(compress(_LIMITS, reached))
    limits = [f"the {name}" for name in names if name not in NODES]
    if nodes := [name.upper() for name in names if name in NODES]:
        limits.append(f"the power of {listed(nodes)}")
    return f"Limited by {listed(limits)}." if limits else "No limit is reached."


def _cure_button(cure: Cure) -> Markup:
    label = words.in_sentence(NUMBERS[cure.key].label).replace("total rate", "the rate")
    verb = "Raise" if cure.raises else "Lower"
    text = f"{verb} {label} to {words.setting(NUMBERS[cure.key], cure.value)}"
    if cure.with_rate_mbps:
        rate = words.setting(NUMBERS["total_rate_mbps"], cure.with_rate_mbps)
        text += f", and lower the rate to {rate}"
    gain = tag("span.gain", f": {words.amount(cure.ee_mbit_per_j, 'Mbit/J')}")
    changes = {key: number_text(value) for key, value in cure.changes.items()}
    return set_button(join(tag("span", text), gain), changes, "chip", title=text)


def _beside(ee: float, best_ee: float) -> str:
    """An efficiency as a bare number if it suits the cards' unit, or else with its own unit."""
    size, _ = suited(best_ee, "Mbit/J")
    if 0.1 <= ee / size < 1000 and not math.isnan(best_ee):
        return words.number(ee / size)
    return words.amount(ee, "Mbit/J")


def _was(pinned_ee: float, best_ee: float) -> str:
    return "was infeasible" if math.isnan(pinned_ee) else f"was {_beside(pinned_ee, best_ee)}"


def _gain(ee: float, pinned_ee: float) -> str:
    if math.isnan(pinned_ee):
        return words.NONE if math.isnan(ee) else "new"
    if math.isnan(ee):
        return "lost"
    ratio = ee / pinned_ee
    if 0.01 < ratio < 10:
        return words.percent(ratio - 1, signed=True)
    return f"×\u00a0{words.rough(ratio)}" if ratio > 1 else f"÷\u00a0{words.rough(1 / ratio)}"


def _greatest_change(strategies: Sequence[Strategy], before: Floats, *now: float) -> str:
    """A sentence on which strategy has changed most since the pin.

    Losing a strategy is the greatest loss, and a newly feasible one the greatest gain.
    """
    was_feasible, is_feasible = ~np.isnan(before), ~np.isnan(now)
    turned = {
        "No longer feasible": was_feasible & ~is_feasible,
        "Newly feasible": ~was_feasible & is_feasible,
    }
    sentences = [
        f"{kind}: {_named(list(compress(strategies, rows)))}"
        for kind, rows in turned.items()
        if rows.any()
    ]
    if sentences:
        return ". ".join(sentences)
    if not is_feasible.any():
        return "None of these is feasible, now or at the pin."
    ratios = np.array(now) / before
    if np.nanmax(abs(ratios - 1)) < _NO_CHANGE:
        return "No change since the pin."
    row, kind = int(np.nanargmax(ratios)), "Greatest gain"
    if ratios[row] <= 1 - _NO_CHANGE:
        kind = "Least loss"
    elif ratios[row] < 1 + _NO_CHANGE:
        row, kind = int(np.nanargmin(ratios)), "Greatest loss"
    return f"{kind} ({_gain(now[row], before[row])}): {_named([strategies[row]])}"


def _named(strategies: Sequence[Strategy]) -> str:
    """One strategy by its name, and several by their number, as the table's rows name them."""
    if len(strategies) == 1:
        return words.name_in_sentence(strategies[0].name)
    return f"{len(strategies)} strategies"


def _change(ee: float, pinned_ee: float, best_ee: float) -> str:
    if math.isnan(pinned_ee):
        return "Pinned: infeasible"
    if math.isnan(ee):
        return f"Pinned: {words.amount(pinned_ee, 'Mbit/J')}"
    return f"Pinned: {_beside(pinned_ee, best_ee)}, now {_gain(ee, pinned_ee)}"
