"""Find the optimum of each strategy for one scenario."""

from argparse import ArgumentParser, Namespace
from itertools import zip_longest
from typing import Any

from ..inputs.parameters import NO_MODULATION_LIMIT
from ..inputs.scenario import Scenario
from ..optimum.result import Result, result_fields
from ..optimum.solver import solve
from .common import (
    add_scenario_arguments,
    add_strategies_argument,
    print_json,
    print_reasons,
    print_table,
    scenario_keys,
)


def add_arguments(parser: ArgumentParser) -> None:
    add_scenario_arguments(parser)
    add_strategies_argument(parser)


def run(arguments: Namespace) -> int:
    scenario = Scenario(**scenario_keys(arguments))
    optima = solve(scenario, strategies=arguments.strategies)
    results = {id: result.to_dict() for id, result in optima.items()}
    if arguments.json:
        print_json(scenario, results)
        return 0
    numbers = [name for name in result_fields(optima) if name not in ("feasible", "reason")]
    rows = [["", *results], *([name, *(fields[name] for fields in results.values())] for name in numbers)]
    if scenario["max_bits_per_hz"] < NO_MODULATION_LIMIT:
        rows += _modulation_rows(list(optima.values()))
    print_table(rows)
    print_reasons(optima)
    return 0


def _modulation_rows(results: list[Result]) -> list[list[Any]]:
    slots = zip_longest(*(result.bits_per_hz for result in results), fillvalue="")
    limited = ["yes" if result.binding["modulation"] else "no" if result.feasible else "-" for result in results]
    return [*([f"bit/s/Hz, slot {n}", *each] for n, each in enumerate(slots, 1)), ["at max_bits_per_hz", *limited]]
