"""The answer in words: who wins, a card per strategy, and what differs from the pinned scenario."""

from collections.abc import Mapping, Sequence
from functools import cache

from markupsafe import Markup

from fdtwr_core import Result, Scenario
from fdtwr_core.inputs.parameters import NODES, NUMBERS, PARAMETERS, TABLE, leaf_keys
from fdtwr_core.inputs.values import number_text
from fdtwr_core.physics.strategies import BASELINE, STRATEGIES
from fdtwr_core.physics.system import suppression_db
from fdtwr_core.studies.cures import Cure

from .. import words
from ..figures.bars import energy_by_kind
from ..markup import join, set_button, tag
from ..theme import LOOKS

Results = Mapping[str, Result]
# Idling counts with the circuits: alone, it would pass for a saving of whoever is on the air longest.
_SAVINGS = {
    "radiated power": ["radiated"],
    "amplifier losses": ["amplifier_loss"],
    "circuit power": ["circuits", "idle"],
}


def ranking(results: Results) -> list[str]:
    """The feasible strategies, best first."""
    feasible = [id for id, result in results.items() if result.feasible]
    return sorted(feasible, key=lambda id: -results[id].ee_mbit_per_j)


def verdict(results: Results, name: str) -> Markup:
    headline, why = _headline(results)
    return join(tag("p.headline", name and tag("span.scenario-name", name, ": "), headline), tag("p.why", why))


def _headline(results: Results) -> tuple[str, str]:
    order = ranking(results)
    if not order:
        return ("No strategy can carry this traffic.", "Each card on the overview gives the cause, and any cure.")
    best, name = results[order[0]], STRATEGIES[order[0]].name
    subject = f"{name}," if "," in name else name
    efficiency = f"{words.number(best.ee_mbit_per_j)}\u00a0Mbit/J"
    if len(order) == 1:
        return f"{subject} wins with {efficiency}.", "It is the only strategy that can carry this traffic."
    # The question is whether full duplex pays, so half duplex is the rival wherever it can be.
    rival = results[BASELINE if BASELINE in order[1:] else order[1]]
    ratio = best.ee_mbit_per_j / rival.ee_mbit_per_j
    lead = f"{words.percent(ratio - 1)} more than" if ratio < 3 else f"{words.rough(ratio)} times as much as"
    own, other = energy_by_kind(best), energy_by_kind(rival)
    saving = max(_SAVINGS, key=lambda name: sum(other[kind] - own[kind] for kind in _SAVINGS[name]))
    times = [words.number(sum(each.durations_ms)) for each in (best, rival)]
    airtime = f"{times[0]}\u00a0ms" + (f" against {times[1]}\u00a0ms" if times[0] != times[1] else ", like its rival")
    return (
        f"{subject} wins: {efficiency}, {lead} {words.in_sentence(STRATEGIES[rival.strategy].name)}.",
        f"It is on the air for {airtime}, and saves most on {saving}.",
    )


@cache
def swatch(id: str) -> Markup:
    """The strategy's line, as in the charts."""
    look = LOOKS[id]
    stroke = tag("path", d="M0 4H26", stroke=f"var(--series{look.index})", stroke_dasharray=look.dash_array)
    return tag("svg.swatch", stroke, viewBox="0 0 26 8", aria_hidden="true")


def cards(results: Results, cures: Mapping[str, Sequence[Cure]], pinned: Results | None) -> Markup:
    order = ranking(results)
    return join(
        _card(result, results[order[0]] if order else None, cures.get(id, ()), pinned[id] if pinned else None)
        for id, result in results.items()
    )


def _card(result: Result, best: Result | None, cures: Sequence[Cure], pinned: Result | None) -> Markup:
    strategy = STRATEGIES[result.strategy]
    if result.feasible and best:
        behind = f"{words.percent(1 - result.ee_mbit_per_j / best.ee_mbit_per_j)} behind"
        standing = tag("span.badge", "Best") if result is best else tag("span.behind", behind)
        figure = tag("p.figure", tag("strong", words.number(result.ee_mbit_per_j)), " Mbit/J ", standing)
        detail = tag("p.detail", f"{words.number(result.energy_mj)}\u00a0mJ a frame. {_limits(result)}")
    else:
        figure = tag("p.figure", tag("strong.infeasible", "Infeasible"))
        detail = join(tag("p.detail", result.reason), tag("p.cures", map(_cure_button, cures[:3])))
    return tag(
        "article.card" + ".best" * (result is best),
        tag("h2", swatch(strategy.id), tag("span", strategy.name), " ", tag("small", f"({strategy.paper_name})")),
        figure,
        pinned and tag("p.change", _change(result, pinned)),
        detail,
        id=f"card-{strategy.id}",
        style=f"--own:var(--series{LOOKS[strategy.id].index})",
    )


def _limits(result: Result) -> str:
    nodes = [node.upper() for node in NODES if result.binding[node]]
    limits = ["the frame"] * result.binding["frame"] + [f"the power of {words.listed(nodes)}"] * bool(nodes)
    return f"Limited by {' and '.join(limits)}." if limits else "No limit is reached."


def _cure_button(cure: Cure) -> Markup:
    label = words.in_sentence(NUMBERS[cure.key].label).replace("total rate", "the rate")
    text = f"{'Raise' if cure.raises else 'Lower'} {label} to {words.setting(cure.key, cure.value)}"
    return set_button(text, {key: number_text(value) for key, value in cure.changes.items()}, "chip")


def _change(result: Result, pinned: Result) -> str:
    if not pinned.feasible:
        return "Pinned: infeasible"
    before = f"Pinned: {words.number(pinned.ee_mbit_per_j)}"
    if not result.feasible:
        return before
    return f"{before}, now {words.percent(result.ee_mbit_per_j / pinned.ee_mbit_per_j - 1, signed=True)}"


def comparison(scenario: Scenario, pinned: Scenario | None) -> Markup:
    if pinned is None:
        return Markup()
    now, before = scenario.resolved(), pinned.resolved()
    items = []
    for row in TABLE:
        changed = {leaf: (before[leaf], now[leaf]) for leaf in leaf_keys(row.key) if before[leaf] != now[leaf]}
        if len(changed) == len(leaf_keys(row.key)) and len(set(changed.values())) == 1:
            changed = {row.key: changed.popitem()[1]}
        for key, (old, new) in changed.items():
            items.append(tag("li", f"{PARAMETERS[key].label}: {words.setting(key, old)} → {words.setting(key, new)}"))
    lead = f"Against “{pinned.name}”, pinned:" if pinned.name else "Against the pinned scenario:"
    same = "nothing differs yet. Move a slider."
    return tag("div.comparison", tag("strong", lead), " ", tag("ul", items) if items else same)


def suppression(scenario: Scenario) -> Markup:
    values = scenario.resolved()
    low, high = (f"{pick(suppression_db(values, node) for node in NODES):.1f}" for pick in (min, max))
    return join("Total suppression: ", tag("strong", low if low == high else f"{low} to {high}", "\u00a0dB"))
