"""Why the optimum is where it is."""

from fdtwr_core import Result
from fdtwr_core.inputs.parameters import CHOICES, NODES
from fdtwr_core.physics.strategies import STRATEGIES
from fdtwr_core.physics.system import amplifier_of
from fdtwr_core.physics.units import dbm_to_watts
from fdtwr_core.studies.schedules import naive_schedules, own_schedule
from layouts.base.view_keys import SLOT_KEYS
from layouts.figures import amplifiers, landscape, naive
from layouts.fragments import tables

from ..solution import Solution
from .registry import Content, panel, rough_if_moving


def _own(solution: Solution) -> Result:
    return own_schedule(solution.scenario, solution.chosen, [solution.view[key] for key in SLOT_KEYS])


@panel("landscape", "strategy", depends=rough_if_moving)
def _landscape(solution: Solution) -> Content:
    return landscape.landscape_chart(solution.landscape, solution.chosen)


@panel("landscape.now", "strategy", *SLOT_KEYS)
def _own_point(solution: Solution) -> Content:
    return landscape.own_point(_own(solution), any(solution.view[key] is not None for key in SLOT_KEYS))


@panel("own-schedule", "strategy", *SLOT_KEYS)
def _own_schedule(solution: Solution) -> Content:
    return tables.own_schedule(_own(solution), solution.chosen, solution.ceilings_w, solution.values["max_bits_per_hz"])


@panel("own-controls", "strategy")
def _own_controls(solution: Solution) -> Content:
    usual = own_schedule(solution.scenario, solution.chosen, [None] * len(SLOT_KEYS)).durations_ms
    span = landscape.slot_span(solution.landscape)
    return {key: {"unused": True} for key in SLOT_KEYS} | {
        SLOT_KEYS[slot]: {"span": span, "value": float(f"{usual[slot]:.4g}")}
        for slot in STRATEGIES[solution.chosen.strategy].leaders
    }


@panel("naive")
def _naive(solution: Solution) -> Content:
    return naive.naive_chart(solution.results, {id: naive_schedules(solution.scenario, id) for id in solution.results})


def _amplifiers(solution: Solution) -> amplifiers.Amplifiers:
    by_model = {
        model: {node: amplifier_of(solution.values | {"pa_model": model}, node) for node in NODES}
        for model in CHOICES["pa_model"].options
    }
    max_w = {node: dbm_to_watts(solution.values[f"max_power_{node}_dbm"]) for node in NODES}
    return amplifiers.Amplifiers(by_model, max_w, solution.values["pa_model"])


@panel("amplifier-draw", "strategy")
def _amplifier_draw(solution: Solution) -> Content:
    return amplifiers.amplifier_chart(_amplifiers(solution), solution.chosen, efficiency=False)


@panel("amplifiers", "strategy")
def _amplifier_efficiency(solution: Solution) -> Content:
    return amplifiers.amplifier_chart(_amplifiers(solution), solution.chosen, efficiency=True)
