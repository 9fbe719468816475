"""The answer in words: who wins, why, and whether real radios could do it.

These builders are vectorised.
"""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from markupsafe import Markup
from numpy.typing import NDArray

from fdtwr_core import Result
from fdtwr_core.arrays import Floats, Indices
from fdtwr_core.errors import listed
from fdtwr_core.inputs.parameters import NODES
from fdtwr_core.optimum.ranking import levelled
from fdtwr_core.optimum.result import definitions, energy_by_kind
from fdtwr_core.physics.slots import Strategy
from fdtwr_core.physics.strategies import BASELINE
from fdtwr_core.physics.system import OVERHEADS, suppression_db
from fdtwr_core.studies.realism import MODULATION_RECORD, SUPPRESSION_RECORD, beyond_practice

from ..base import words
from ..base.markup import join, tag
from ..base.vectorised import each, texts

Results = Mapping[str, Result]
_NOBODY = "None of the compared strategies can carry this traffic."
_SHOWN = f"a 2013 Wi-Fi prototype showed {SUPPRESSION_RECORD.value:.0f}"
# Idling counts with the circuits: alone, it would pass for a saving of whoever is on the air
# longest.
_SAVINGS = {
    "radiated power": ["radiated"],
    "amplifier losses": ["amplifier_loss"],
    "circuit power": ["circuits", "idle"],
    "overheads": list(OVERHEADS),
}


def ranking(results: Results) -> tuple[Floats, Indices]:
    """The efficiencies, a row for each strategy; and at each position, the rows from the best."""
    efficiencies = levelled(np.array([result.ee_mbit_per_j for result in results.values()]))
    return efficiencies, np.argsort(-efficiencies, axis=0, kind="stable")


def strategy_column(results: Results) -> NDArray[np.object_]:
    """The strategies as an array, which rows of a ranking can index."""
    return np.array(definitions(results), dtype=object)


class Verdict(NamedTuple):
    headline: str
    why: str
    caveat: str

    def html(self, name: str, *, of_real_radios: bool) -> Markup:
        """The three sentences, under the scenario's name.

        With real radios, `why` says what they can run. Presenter mode keeps that, and hides any
        other.
        """
        why = tag("p.why.kept" if of_real_radios else "p.why", self.why)
        sentences = tag("p.headline", self.headline), why, tag("p.caveat", self.caveat)
        return join(bool(name) and tag("div.scenario-name", name), sentences)


def verdict_of(
    results: Results, subject: str | None, ordinary: Results, *, beside_the_cards: bool
) -> Verdict:
    """The verdict on the winner, or on the strategy that is the `subject` of the page.

    With a real radio, `ordinary` has all that it can run, whether those are among the `results` or
    not.
    """
    strategies = strategy_column(results)
    efficiencies, order = ranking(results)
    # These three hold a strategy's row for each position.
    best = order[0]
    own = best if subject is None else np.full_like(best, list(results).index(subject))
    rival = np.where(own == best, _rivals(results, efficiencies, order), best)

    own_ee = _pick(efficiencies, own)
    rival_ee = np.where(rival == own, np.nan, _pick(efficiencies, rival))
    if subject is None:
        headline = texts(_winner, strategies[own], own_ee, strategies[rival], rival_ee)
        airtimes = [sum(result.durations_ms) for result in results.values()]
        own_ms = _pick(airtimes, own)
        rival_ms = np.where(np.isnan(rival_ee), np.nan, _pick(airtimes, rival))
        saving = np.where(own_ee == rival_ee, "", _greatest_saving(results, own, rival))
        lone = len(results) == 1
        why = texts(_why, strategies[own], own_ms, strategies[rival], rival_ms, saving, lone)
        choose = "Choose" if beside_the_cards else "On the overview, choose"
        why = [text or f"{choose} a strategy to see why." for text in why]
    else:
        headline = texts(_standing, strategies[own], own_ee, strategies[rival], rival_ee)
        why = texts(_schedule, results[subject].reason, *results[subject].durations_ms)
    if ordinary:
        ordinary_ee, (first, *_) = ranking(ordinary)
        runnable, runnable_ee = strategy_column(ordinary)[first], _pick(ordinary_ee, first)
        is_subject = subject is not None
        headline = texts(_what_if, headline, strategies[own], own_ee)
        why = texts(
            _on_real_radios, why, strategies[own], own_ee, is_subject, runnable, runnable_ee
        )
    candidates = np.vstack([own, order] if subject is None else [own])
    return Verdict(each(str, headline), each(str, why), _caveats(results, candidates))


def total_suppression(values: Mapping[str, Any]) -> Markup:
    def stretch(*levels_db: float) -> str:
        low, high = f"{min(levels_db):.1f}", f"{max(levels_db):.1f}"
        return low if low == high else f"{low} to {high}"

    totals_db = {node: suppression_db(values, node) for node in NODES}
    cancelled_db = {node: values[f"cancellation_{node}_db"] for node in NODES}
    cancelled = each(stretch, *cancelled_db.values())
    passive = each(stretch, *(totals_db[node] - cancelled_db[node] for node in NODES))
    parts = f"Here, cancellation gives {cancelled}\u00a0dB and the antennas {passive}\u00a0dB."
    total = tag("strong", each(stretch, *totals_db.values()), "\u00a0dB")
    return join(tag("span.suppression", "Total suppression: ", data_example=parts), total)


def _pick(table: Any, rows: Indices) -> Any:
    """One entry of each column of a table, from the row that `rows` gives for it.

    The table has a row for each strategy and a column for each position.
    """
    return np.asarray(table)[rows, np.arange(len(rows))]


def _rivals(results: Results, efficiencies: Floats, order: Indices) -> Indices:
    """The row with which the winner is compared, at each position.

    That is the best relay if the winner has none, or else half duplex, or else the runner-up.
    """
    ids, best = np.array(list(results)), order[0]
    relayed = np.array([result.definition.uses_relay for result in results.values()])
    rival = order[1] if len(results) > 1 else best
    # The later preference overrides the earlier.
    preferences = (ids == BASELINE, ids[best] != BASELINE), (relayed, ~relayed[best])
    for is_wanted, applies in preferences:
        best_wanted = _pick(order, np.argmax(is_wanted[order], axis=0))
        is_feasible = ~np.isnan(_pick(efficiencies, best_wanted))
        rival = np.where(applies & is_wanted[best_wanted] & is_feasible, best_wanted, rival)
    return rival


def _greatest_saving(results: Results, own: Indices, rival: Indices) -> Any:
    """The name of the kind of energy on which the `own` strategy saves most against its rival."""
    energies = [energy_by_kind(result) for result in results.values()]
    nothing = np.zeros(len(own))
    saved = []
    for kinds in _SAVINGS.values():
        spent = [sum(by_kind.get(kind, nothing) for kind in kinds) for by_kind in energies]
        saved.append(_pick(spent, rival) - _pick(spent, own))
    return np.array(list(_SAVINGS))[np.argmax(saved, axis=0)]


def _caveats(results: Results, candidates: Indices) -> str:
    """The caveat on the first of the `candidates` that counts on more than real radios do.

    The first candidate is the verdict's own strategy, which the caveat does not name.
    """
    excesses = [beyond_practice(result) for result in results.values()]
    suppression_db, bits_per_hz = np.swapaxes(excesses, 0, 1)
    is_optimistic = ~(np.isnan(suppression_db) & np.isnan(bits_per_hz))
    first_optimistic = np.argmax([_pick(is_optimistic, rows) for rows in candidates], axis=0)
    named = _pick(candidates, first_optimistic)
    other = strategy_column(results)[named]
    other[named == candidates[0]] = None
    return each(_caveat, other, _pick(suppression_db, named), _pick(bits_per_hz, named))


def _as_subject(name: str) -> str:
    """A name as a sentence's subject: one with a comma in it gets a second after it."""
    return f"{name}," if "," in name else name


def _lead(ee: float, rival: Strategy, rival_ee: float) -> str:
    ratio = ee / rival_ee
    if ratio == 1:
        lead = "the same as"
    elif ratio < 1:
        lead = f"{words.percent(1 - ratio)} less than"
    elif ratio < 3:
        lead = f"{words.percent(ratio - 1)} more than"
    else:
        lead = f"{words.rough(ratio)} times as much as"
    return f"{words.amount(ee, 'Mbit/J')}, {lead} {words.name_in_sentence(rival.name)}."


def _winner(strategy: Strategy, ee: float, rival: Strategy, rival_ee: float) -> str:
    if math.isnan(ee):
        return _NOBODY
    if math.isnan(rival_ee):
        return f"{_as_subject(strategy.name)} wins with {words.amount(ee, 'Mbit/J')}."
    return f"{_as_subject(strategy.name)} wins: {_lead(ee, rival, rival_ee)}"


def _standing(strategy: Strategy, ee: float, rival: Strategy, rival_ee: float) -> str:
    if math.isnan(ee):
        return f"{_as_subject(strategy.name)} cannot carry this traffic."
    if math.isnan(rival_ee) or ee > rival_ee:
        return _winner(strategy, ee, rival, rival_ee)
    return f"{_as_subject(strategy.name)} reaches {_lead(ee, rival, rival_ee)}"


def _why(
    strategy: Strategy, airtime_ms: float, rival: Strategy, rival_ms: float, saving: str, lone: bool
) -> str:
    if math.isnan(airtime_ms):
        return ""
    own, other = words.amount(airtime_ms, "ms"), words.amount(rival_ms, "ms")
    if lone:
        return f"It is on the air for {own}."
    if math.isnan(rival_ms):
        return "Of those compared, it is the only strategy that can carry this traffic."
    airtime = own + (f" against {other}" if own != other else ", like its rival")
    on_the_air = f"It is on the air for {airtime}"
    if not saving:
        return f"{on_the_air}. Of two that tie, the one that is listed first wins."
    no_relay = rival.uses_relay and not strategy.uses_relay
    choice = "Using no relay is the best choice here. " if no_relay else ""
    return f"{choice}{on_the_air}, and saves most on {saving}."


def _schedule(reason: str, *durations_ms: float) -> str:
    lengths = words.amounts(durations_ms, "ms")
    slots_last = "slots last" if len(durations_ms) > 1 else "slot lasts"
    return reason or f"At its optimum the {slots_last} {lengths}."


def _what_if(headline: str, strategy: Strategy, ee: float) -> str:
    """The headline, which begins with the strategy's name, marked if real radios cannot run it."""
    if not strategy.needs or math.isnan(ee):
        return headline
    rest = headline.removeprefix(strategy.name)
    return f"As a “what if”, {words.name_in_sentence(strategy.name)}{rest}"


def _on_real_radios(
    why: str, strategy: Strategy, ee: float, is_subject: bool, best: Strategy, best_ee: float
) -> str:
    """What the radios lack for this strategy, and which is the best that they can run."""
    if math.isnan(best_ee):
        runs = "None that these radios can run carries this traffic."
    else:
        name = words.name_in_sentence(best.name)
        runs = f"The best that these radios can run is {name}: {words.amount(best_ee, 'Mbit/J')}."
    if math.isnan(ee):
        return why if is_subject or math.isnan(best_ee) else runs
    if needs := strategy.needs:
        return f"It needs {listed(needs)}. {runs}"
    return f"{why} These radios can run it." if strategy == best else runs


def _caveat(other: Strategy | None, suppression_db: float, bits_per_hz: float) -> str:
    needs = []
    if not math.isnan(suppression_db):
        needs.append(f"{suppression_db:.1f}\u00a0dB of suppression ({_SHOWN})")
    if not math.isnan(bits_per_hz):
        needs.append(f"{bits_per_hz:.1f}\u00a0bit/s/Hz (Wi-Fi 7 has {MODULATION_RECORD.value:.1f})")
    who = _as_subject(words.name_in_sentence(other.name)) if other else "this"
    return f"Optimistic: {who} counts on {listed(needs)}." if needs else ""
