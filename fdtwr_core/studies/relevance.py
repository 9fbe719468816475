"""Parameters that do nothing in a scenario, and why."""

from collections.abc import Iterator, Sequence

import numpy as np

from ..inputs.parameters import NODES, NUMBERS, PART_LABELS, leaf_keys
from ..inputs.scenario import Scenario
from ..physics.slots import Strategy
from ..physics.strategies import STRATEGIES, Chosen, chosen_strategies

_AMPLIFIER_KEYS = {
    "etpa": (("etpa_u", "papr_db"), "Only an envelope-tracking amplifier (ETPA) has this."),
    "fitted": (("pa_exponent", "pa_standing_share"), "Only a fitted amplifier has this."),
}
_DUPLEX_KEYS = ("cancellation_db", "antenna_spacing_cm", "extra_isolation_db", "canceller_power_mw")
_APPROXIMATED = "fd-1ts"


def inert_keys(scenario: Scenario, strategies: Chosen = None) -> dict[str, str]:
    """The keys that change no result of these strategies, each with the reason.

    A general key is among them if all its parts are.

    >>> inert_keys(Scenario(pa_model="tpa"))["etpa_u"]
    'Only an envelope-tracking amplifier (ETPA) has this.'
    """
    inert: dict[str, str] = {}
    for keys, reason in _rules(scenario, [STRATEGIES[id] for id in chosen_strategies(strategies)]):
        for key in keys:
            inert = dict.fromkeys(leaf_keys(key), reason) | inert
    general = (number for number in NUMBERS.values() if number.parts and inert.keys() >= set(number.part_keys))
    return inert | {number.key: inert[number.part_keys[0]] for number in general}


def _rules(scenario: Scenario, chosen: Sequence[Strategy]) -> Iterator[tuple[Sequence[str], str]]:
    """Where two apply, the first gives the reason."""
    for model, (keys, reason) in _AMPLIFIER_KEYS.items():
        if scenario["pa_model"] != model:
            yield keys, reason
    if not np.any(scenario["etpa_u"]):
        yield ["papr_db"], "It acts through the ETPA overhead, which is 0."

    if all(strategy.uses_relay for strategy in chosen):
        yield ["relay_angle_deg", "extra_loss_ab_db"], "Only the strategies without a relay use the path from A to B."
    if not any(strategy.uses_relay for strategy in chosen):
        relays = [number.part_key("r") for number in NUMBERS.values() if number.parts == NODES]
        yield [*relays, "extra_loss_ar_db", "extra_loss_rb_db"], "No chosen strategy has a relay."

    duplex_nodes = {node for strategy in chosen for slot in strategy.slots for node in slot.duplex_nodes}
    if not duplex_nodes:
        yield _DUPLEX_KEYS, "No chosen strategy is full duplex."
    for node in set(NODES) - duplex_nodes:
        own = [NUMBERS[key].part_key(node) for key in _DUPLEX_KEYS]
        yield own, f"{PART_LABELS[node]} never sends while it receives in the chosen strategies."

    if STRATEGIES[_APPROXIMATED] not in chosen:
        yield ["approximation"], "It changes only one-slot full duplex, which is not chosen."
    if np.all(np.isin(scenario["forward_share"], (0, 1))):
        yield ["approximation"], "One-way traffic needs no approximation."
