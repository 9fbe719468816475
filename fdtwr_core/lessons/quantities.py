"""The solver's numbers by name, as lessons quote and compare them."""

import math
import operator
import re
from collections.abc import Callable, Mapping, Sequence
from functools import cache, cached_property, partial
from itertools import pairwise
from typing import Any

from ..errors import InputError, quoted
from ..inputs.parameters import NODES
from ..inputs.scenario import Scenario
from ..optimum.result import Result
from ..optimum.solver import solve
from ..physics.strategies import STRATEGIES
from ..studies.design import break_even_cancellation_db, max_total_rate_mbps
from ..studies.mix import Mix, best_mix
from ..studies.schedules import naive_schedules

_COMPARISONS = {"<": operator.lt, ">": operator.gt}


class _Outcome:
    """One strategy in one scenario. `mix` gives that scenario's best."""

    def __init__(self, scenario: Scenario, id: str, mix: Callable[[], Mix]) -> None:
        self.scenario, self.id, self.mix = scenario, id, mix

    @cached_property
    def result(self) -> Result:
        return self.answer(solve)

    def answer(self, question: Callable[..., Mapping[str, Any]]) -> Any:
        return question(self.scenario, strategies=[self.id])[self.id]

    def slot_ms(self, number: int) -> float:
        """0 for a slot that it lacks."""
        return self.result.to_dict().get(f"t{number}_ms", 0.0)

    def power_mw(self, node: str) -> float:
        return max(powers[node] for powers in self.result.powers_w) * 1e3

    def share_percent(self, *kinds: str) -> float:
        nodes = self.result.energy_split_mj.values()
        return 100 * sum(node[kind] for node in nodes for kind in kinds) / self.result.energy_mj

    def gain_percent(self) -> float:
        twin = _Outcome(self.scenario, STRATEGIES[self.id].twin or self.id, self.mix)
        return 100 * (self.result.ee_mbit_per_j / twin.result.ee_mbit_per_j - 1)

    def frames_percent(self) -> float:
        own = (part for part in self.mix().parts if part.strategy == self.id and part.total_rate_mbps)
        return 100 * sum(part.share_of_frames for part in own) if self.mix().feasible else math.nan


QUANTITIES: dict[str, Callable[[_Outcome], float]] = {
    "ee": lambda o: o.result.ee_mbit_per_j,
    "slowest_ee": lambda o: naive_schedules(o.scenario, o.id)["slowest"].ee_mbit_per_j,
    "fastest_ee": lambda o: naive_schedules(o.scenario, o.id)["fastest"].ee_mbit_per_j,
    "gain_percent": _Outcome.gain_percent,
    "time_ms": lambda o: sum(o.result.durations_ms),
    **{f"t{number}_ms": partial(_Outcome.slot_ms, number=number) for number in (1, 2, 3, 4)},
    "bits_per_hz": lambda o: max(o.result.bits_per_hz),
    **{f"p_{node}_mw": partial(_Outcome.power_mw, node=node) for node in NODES},
    "radiated_percent": lambda o: o.share_percent("radiated"),
    "amplifier_loss_percent": lambda o: o.share_percent("amplifier_loss"),
    "circuits_percent": lambda o: o.share_percent("circuits", "idle"),
    "max_rate_mbps": lambda o: o.answer(max_total_rate_mbps),
    "break_even_db": lambda o: o.answer(break_even_cancellation_db),
    "frames_percent": _Outcome.frames_percent,
}


class Quantities:
    """`fd-1ts.ee` is of the step's own scenario, and `weak.fd-1ts.ee` of its variant named `weak`.

    `mix.ee` is of the best mix of the strategies in view.
    """

    def __init__(self, scenario: Scenario, variants: Mapping[str, Mapping[str, Any]], in_view: Sequence[str]) -> None:
        scenarios = {"": scenario} | {name: scenario.replace(**changes) for name, changes in variants.items()}
        self._mixes = {name: cache(partial(best_mix, each, strategies=in_view)) for name, each in scenarios.items()}
        self._outcomes = {
            (name, id): _Outcome(each, id, self._mixes[name]) for name, each in scenarios.items() for id in STRATEGIES
        }

    def value(self, name: str) -> float:
        """NaN where the strategy is infeasible."""
        rest, _, quantity = name.strip().rpartition(".")
        variant, _, id = rest.rpartition(".")
        if (id, quantity) == ("mix", "ee") and variant in self._mixes:
            return self._mixes[variant]().ee_mbit_per_j
        if (variant, id) not in self._outcomes or quantity not in QUANTITIES:
            known = ", ".join(QUANTITIES)
            raise InputError(f"{quoted(name)} is not [VARIANT.]STRATEGY.QUANTITY; the quantities are {known}")
        return QUANTITIES[quantity](self._outcomes[variant, id])

    def fill(self, text: str) -> str:
        """Puts numbers in place of `{names}`."""

        def number(match: re.Match[str]) -> str:
            if math.isnan(value := self.value(match[1])):
                raise InputError(f"{match[0]} has no value here")
            return f"{value:.1f}" if abs(value) >= 9.995 else f"{value:#.3g}" if value else "0"

        return re.sub(r"\{([^{}]*)\}", number, text)

    def holds(self, condition: str) -> bool:
        """Such as `a > b and 0.9 * c < a < 5`. A quantity with no value counts as 0."""
        outcomes = []
        for chain in re.split(r"\s+and\s+", condition):
            terms, signs = re.split(r"[<>]", chain), re.findall(r"[<>]", chain)
            if not signs:
                raise InputError(f"{quoted(chain)} compares nothing; use < or >")
            values = [math.prod(map(self._factor, term.split("*"))) for term in terms]
            outcomes += [_COMPARISONS[sign](*pair) for sign, pair in zip(signs, pairwise(values), strict=True)]
        return all(outcomes)

    def _factor(self, text: str) -> float:
        value = float(text) if re.fullmatch(r"\s*\d+(\.\d+)?\s*", text) else self.value(text)
        return 0.0 if math.isnan(value) else value
