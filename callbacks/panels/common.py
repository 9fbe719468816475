"""Panels that belong to no one page."""

from statistics import mean
from typing import Any

from fdtwr_core.files.scenarios import to_python
from fdtwr_core.inputs.parameters import NUMBERS, leaf_keys
from fdtwr_core.studies.relevance import inert_keys
from fdtwr_core.studies.sweeps import position, slider_span
from layouts.base.markup import tag
from layouts.base.units import suited
from layouts.documents.dashboard import slider_keys
from layouts.fragments import tables, verdict

from ..solution import Solution
from .registry import Content, panel

_TOO_SMALL_TO_READ = 0.01  # a slider that ends below this has its field in a smaller unit


def _subject(solution: Solution) -> str | None:
    return solution.view["strategy"] if solution.address.page == "optimum" else None


@panel("verdict", depends=lambda solution: (solution.physics, solution.scenario.name, _subject(solution)), stepped=True)
def _verdict(solution: Solution) -> Content:
    return verdict.verdict(solution.step_results, solution.scenario.name, _subject(solution), solution.ordinary_results)


def _suppression(solution: Solution) -> Content:
    return verdict.suppression(solution.step_values)


@panel("control-states", depends=lambda solution: (solution.scenario, solution.address.page), ahead=False)
def _control_states(solution: Solution) -> Content:
    states: dict[str, dict[str, Any]] = {}
    for key in filter(NUMBERS.__contains__, slider_keys()):
        span, here = slider_span(solution.scenario, key), position(solution.scenario, key)
        leaves = [solution.values[leaf] for leaf in leaf_keys(key)]
        states[key] = {"span": (span.low, span.high, span.step), "at": mean(leaves) if here is None else here}
        states[key] |= {"stops": span.stops()} if span.log else {}
        if 0 < span.high < _TOO_SMALL_TO_READ:
            states[key]["unit"] = suited(span.low, NUMBERS[key].unit)
    inert = inert_keys(solution.scenario, solution.strategies)
    for key in ("extra_loss_ab_db", "relay_angle_deg") if solution.address.page == "design" else ():
        inert.pop(key, None)  # the map of the plane always compares with a direct link
    for key, reason in inert.items():
        states.setdefault(key, {})["inert"] = reason
    return states


# It costs no more to make than a key would, and is sent only when it changes.
panel("suppression", depends=_suppression, stepped=True)(_suppression)


@panel("handout", depends=lambda solution: solution.scenario)
def _handout(solution: Solution) -> Content:
    return tables.scenario_table(solution.scenario)


@panel("python", depends=lambda solution: solution.scenario)
def _python(solution: Solution) -> Content:
    program = to_python(solution.scenario, solution.strategies)
    return tag("pre", program, tabindex=0, role="group", aria_label="Python program")
