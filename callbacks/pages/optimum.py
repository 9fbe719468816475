"""Why one strategy's optimum is where it is, and whether anything does better."""

from typing import Any

from markupsafe import Markup

from fdtwr_core import Result
from fdtwr_core.catalogue import Catalogue
from fdtwr_core.inputs.parameters import CHOICES, NODES
from fdtwr_core.physics.system import amplifier_of
from fdtwr_core.physics.units import dbm_to_watts
from fdtwr_core.studies.schedules import naive_schedules, own_schedule, room_for_each_slot_ms
from layouts.base.markup import join, tag
from layouts.base.view_keys import SLOT_KEYS
from layouts.controls.widgets import box, choice_toggles, number_field, row, slider, toolbar, view
from layouts.documents.dashboard import Page
from layouts.figures.amplifiers import Amplifiers, amplifier_chart
from layouts.figures.chart import Chart, Marks
from layouts.figures.landscape import landscape_chart, own_point, slot_span
from layouts.figures.naive import naive_chart
from layouts.fragments import tables
from layouts.fragments.limit import ASSUMPTIONS

from ..context import Context
from ..panel import chart, panel
from . import limit, mix


def _own(context: Context) -> Result:
    """The result of the user's own slot lengths.

    A length that is the optimum's as the page shows it, in three or four digits, means the
    optimum's own.
    """
    lengths = [context.view[key] for key in SLOT_KEYS]
    for slot, best in enumerate(context.chosen.durations_ms):
        if lengths[slot] in (float(f"{best:.3g}"), float(f"{best:.4g}")):
            lengths[slot] = None
    return own_schedule(context.scenario, context.chosen, lengths)


@panel("landscape.now", reads=["physics", "strategy", *SLOT_KEYS])
def own_mark(context: Context) -> Marks:
    has_chosen = any(context.view[key] is not None for key in SLOT_KEYS)
    return own_point(_own(context), context.chosen, has_chosen)


@chart(
    "landscape",
    "Energy against slot length",
    reads=["physics", "dragging", "strategy"],
    marks=own_mark,
    size="tall",
)
def landscape(context: Context) -> Chart:
    return landscape_chart(context.landscape, context.chosen)


@panel("own-schedule", reads=["physics", "strategy", *SLOT_KEYS])
def own_tables(context: Context) -> Markup:
    ceilings_w = {node: float(amplifier_of(context.values, node).ceiling_w) for node in NODES}
    return tables.own_schedule(_own(context), context.chosen, ceilings_w, context.values)


@panel("own-controls", reads=["physics", "strategy"])
def own_controls(context: Context) -> dict[str, Any]:
    """The states of the slots' sliders."""
    usual = own_schedule(context.scenario, context.chosen, [None] * len(SLOT_KEYS)).durations_ms
    room_ms = room_for_each_slot_ms(context.scenario, context.chosen_strategy)
    states: dict[str, Any] = {key: {"unused": True} for key in SLOT_KEYS}
    for slot in context.chosen_strategy.leaders:
        span = slot_span(context.landscape, max(usual), room_ms[slot])
        states[SLOT_KEYS[slot]] = {"span": span, "value": float(f"{usual[slot]:.4g}")}
    return {"controls": states}


@chart("naive", "What the optimisation is worth")
def naive(context: Context) -> Chart:
    schedules = {
        id: naive_schedules(context.scenario, each.definition)
        for id, each in context.results.items()
    }
    return naive_chart(context.results, schedules)


def _amplifier_chart(context: Context, *, efficiency: bool) -> Chart:
    by_model = {
        model: {node: amplifier_of(context.values | {"pa_model": model}, node) for node in NODES}
        for model in CHOICES["pa_model"].options
    }
    max_w = {node: dbm_to_watts(context.values[f"max_power_{node}_dbm"]) for node in NODES}
    amplifiers = Amplifiers(by_model, max_w, context.values["pa_model"])
    return amplifier_chart(amplifiers, context.chosen, efficiency=efficiency)


@chart("amplifier-draw", "Power drawn by the amplifiers", reads=["physics", "strategy"])
def amplifier_draw(context: Context) -> Chart:
    return _amplifier_chart(context, efficiency=False)


@chart("amplifiers", "Amplifier efficiency", reads=["physics", "strategy"])
def amplifier_efficiency(context: Context) -> Chart:
    return _amplifier_chart(context, efficiency=True)


def _arranged(catalogue: Catalogue) -> Markup:
    try_it = box(
        "Try your own schedule",
        tag("p.note.screen-only", "Move a slider, or click the plot."),
        (number_field(view(key), slider(view(key)), data_slot=key) for key in SLOT_KEYS),
        own_tables,
        own_controls,
    )
    better = box(
        "Can anything do better?",
        tag("h3", "A cleverer scheme?"),
        limit.sentence,
        tag("p.note", ASSUMPTIONS),
        tag("h3", "A mix of these strategies?"),
        mix.advice,
    )
    return join(
        toolbar(choice_toggles(view("strategy", catalogue), **dict.fromkeys(SLOT_KEYS))),
        row(landscape, try_it, kind="wide-left"),
        row(naive, kind="one"),
        row(amplifier_draw, amplifier_efficiency),
        row(better, limit.by_rate),
        row(mix.plane, mix.by_split),
    )


_PANELS = [
    landscape,
    own_tables,
    own_controls,
    naive,
    amplifier_draw,
    amplifier_efficiency,
    *mix.PANELS,
    *limit.PANELS,
]
PAGE = Page("optimum", "Optimum", _arranged, _PANELS)
