"""The solver's numbers by name, as lessons quote and compare them."""

import math
import operator
import re
from collections.abc import Callable, Mapping
from functools import cached_property
from itertools import pairwise
from typing import Any

from ..errors import InputError, quoted
from ..inputs.scenario import Scenario
from ..optimum.result import Result
from ..optimum.solver import solve
from ..physics.strategies import STRATEGIES
from ..studies.design import break_even_cancellation_db, max_total_rate_mbps
from ..studies.schedules import naive_schedules

_COMPARISONS = {"<": operator.lt, ">": operator.gt}


class _Outcome:
    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario

    @cached_property
    def results(self) -> dict[str, Result]:
        return solve(self.scenario)

    def share_percent(self, id: str, *kinds: str) -> float:
        result = self.results[id]
        return 100 * sum(node[kind] for node in result.energy_split_mj.values() for kind in kinds) / result.energy_mj


QUANTITIES: dict[str, Callable[[_Outcome, str], float]] = {
    "ee": lambda o, id: o.results[id].ee_mbit_per_j,
    "slowest_ee": lambda o, id: naive_schedules(o.scenario, id)["slowest"].ee_mbit_per_j,
    "fastest_ee": lambda o, id: naive_schedules(o.scenario, id)["fastest"].ee_mbit_per_j,
    "time_ms": lambda o, id: sum(o.results[id].durations_ms),
    "t1_ms": lambda o, id: o.results[id].to_dict()["t1_ms"],
    "t2_ms": lambda o, id: o.results[id].to_dict()["t2_ms"],
    "p_a_mw": lambda o, id: o.results[id].to_dict()["p_a_w"] * 1e3,
    "p_b_mw": lambda o, id: o.results[id].to_dict()["p_b_w"] * 1e3,
    "radiated_percent": lambda o, id: o.share_percent(id, "radiated"),
    "amplifier_loss_percent": lambda o, id: o.share_percent(id, "amplifier_loss"),
    "circuits_percent": lambda o, id: o.share_percent(id, "circuits", "idle"),
    "max_rate_mbps": lambda o, id: max_total_rate_mbps(o.scenario)[id],
    "break_even_db": lambda o, id: break_even_cancellation_db(o.scenario)[id],
}


class Quantities:
    """`fd-1ts.ee` is of the step's own scenario, and `weak.fd-1ts.ee` of its variant named `weak`."""

    def __init__(self, scenario: Scenario, variants: Mapping[str, Mapping[str, Any]]) -> None:
        self._outcomes = {"": _Outcome(scenario)} | {
            name: _Outcome(scenario.replace(**changes)) for name, changes in variants.items()
        }

    def value(self, name: str) -> float:
        """NaN where the strategy is infeasible."""
        rest, _, quantity = name.strip().rpartition(".")
        variant, _, id = rest.rpartition(".")
        if variant not in self._outcomes or id not in STRATEGIES or quantity not in QUANTITIES:
            known = ", ".join(QUANTITIES)
            raise InputError(f"{quoted(name)} is not [VARIANT.]STRATEGY.QUANTITY; the quantities are {known}")
        return QUANTITIES[quantity](self._outcomes[variant], id)

    def fill(self, text: str) -> str:
        """Puts numbers in place of `{names}`."""

        def number(match: re.Match[str]) -> str:
            if math.isnan(value := self.value(match[1])):
                raise InputError(f"{match[0]} has no value here")
            return f"{value:.1f}" if abs(value) >= 1 else f"{value:.2g}"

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
