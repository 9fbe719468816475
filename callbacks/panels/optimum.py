"""Why the optimum is where it is."""

from fdtwr_core import Result
from fdtwr_core.parameters import CHOICES, NODES
from fdtwr_core.schedules import naive_schedules, own_schedule
from fdtwr_core.system import amplifier_of
from fdtwr_core.units import dbm_to_watts
from layouts.figures import amplifiers, bars, landscape
from layouts.fragments import tables
from layouts.view_keys import SLOT_KEYS

from ..visit import Visit
from .registry import Content, panel


def _own(visit: Visit) -> Result:
    return own_schedule(visit.scenario, visit.chosen, [visit.view[key] for key in SLOT_KEYS])


@panel("landscape", "strategy")
def _landscape(visit: Visit) -> Content:
    return landscape.landscape_chart(visit.landscape, visit.chosen)


@panel("landscape.now", "strategy", *SLOT_KEYS)
def _own_point(visit: Visit) -> Content:
    return landscape.own_point(_own(visit), any(visit.view[key] is not None for key in SLOT_KEYS))


@panel("own-schedule", "strategy", *SLOT_KEYS)
def _own_schedule(visit: Visit) -> Content:
    return tables.own_schedule(_own(visit), visit.chosen, visit.ceilings_w)


@panel("own-controls", "strategy")
def _own_controls(visit: Visit) -> Content:
    usual = own_schedule(visit.scenario, visit.chosen, [None] * len(SLOT_KEYS)).durations_ms
    span = landscape.slot_span(visit.landscape)
    used = {key: {"span": span, "value": float(f"{ms:.4g}")} for key, ms in zip(SLOT_KEYS, usual, strict=False)}
    return {key: {"unused": True} for key in SLOT_KEYS} | used


@panel("naive")
def _naive(visit: Visit) -> Content:
    return bars.naive_chart(visit.results, {id: naive_schedules(visit.scenario, id) for id in visit.results})


def _amplifiers(visit: Visit) -> amplifiers.Amplifiers:
    by_model = {
        model: {node: amplifier_of(visit.values | {"pa_model": model}, node) for node in NODES}
        for model in CHOICES["pa_model"].options
    }
    max_w = {node: dbm_to_watts(visit.values[f"max_power_{node}_dbm"]) for node in NODES}
    return amplifiers.Amplifiers(by_model, max_w, visit.values["pa_model"])


@panel("amplifier-draw", "strategy")
def _amplifier_draw(visit: Visit) -> Content:
    return amplifiers.amplifier_chart(_amplifiers(visit), visit.chosen, efficiency=False)


@panel("amplifiers", "strategy")
def _amplifier_efficiency(visit: Visit) -> Content:
    return amplifiers.amplifier_chart(_amplifiers(visit), visit.chosen, efficiency=True)
