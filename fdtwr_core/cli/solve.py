"""Find the optimum of each strategy for one scenario."""

from argparse import ArgumentParser, Namespace

from ..inputs.scenario import Scenario
from ..optimum.result import result_fields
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
    print_table([["", *results], *([name, *(fields[name] for fields in results.values())] for name in numbers)])
    print_reasons(optima)
    return 0
