"""Panels that every page has. Their places are in layouts/documents/ and layouts/controls/."""

from statistics import mean
from typing import Any

from markupsafe import Markup

from fdtwr_core.files.scenarios import to_python
from fdtwr_core.inputs.parameters import NUMBERS, leaf_keys
from fdtwr_core.studies.relevance import inert_keys
from fdtwr_core.studies.sweeps import position, slider_span
from layouts.base.markup import tag
from layouts.base.units import suited
from layouts.controls.sidebar import SLIDER_KEYS
from layouts.fragments import tables
from layouts.fragments.verdict import Verdict, total_suppression, verdict_of

from ..context import Context
from ..panel import Cost, panel

_TOO_SMALL_TO_READ = 0.01  # a slider that ends below this has its field in a smaller unit


def _subject(context: Context) -> str | None:
    """The strategy that the verdict is about, where that is not the winner."""
    return context.view["strategy"] if context.page == "optimum" else None


def _verdict(context: Context) -> Verdict:
    return verdict_of(context.results_by_position, _subject(context), context.ordinary_by_position)


@panel("verdict", reads=["scenario", _subject], cost=Cost.INSTANT)
def verdict(context: Context) -> Markup:
    return _verdict(context).html(context.scenario.name)


@panel("link-preview", reads=["physics", _subject])
def link_preview(context: Context) -> dict[str, str]:
    """The verdict as plain text, which chat programs show under a link."""
    return _verdict(context)._asdict()


def _suppression(context: Context) -> Markup:
    return total_suppression(context.values_by_position)


# It is as cheap to build as a key would be, so it is its own input, and is sent only when it changes.
suppression = panel("suppression", reads=[_suppression], cost=Cost.INSTANT)(_suppression)


@panel("control-states", reads=["scenario", "page"], cost=Cost.INSTANT)
def control_states(context: Context) -> dict[str, Any]:
    """`ControlState` in assets/base/types.d.ts, by key. The browser asks for them only once a drag has ended."""
    states: dict[str, dict[str, Any]] = {}
    for key in filter(NUMBERS.__contains__, SLIDER_KEYS):
        span, here = slider_span(context.scenario, key), position(context.scenario, key)
        leaves = [context.values[leaf] for leaf in leaf_keys(key)]
        states[key] = {"span": (span.low, span.high, span.step), "at": mean(leaves) if here is None else here}
        if span.log:
            states[key]["stops"] = span.stops()
        if 0 < span.high < _TOO_SMALL_TO_READ:
            states[key]["unit"] = suited(span.low, NUMBERS[key].unit)
    inert = inert_keys(context.scenario, context.strategies)
    if context.page == "design":  # its map always compares with a direct link
        inert = {key: reason for key, reason in inert.items() if key not in ("extra_loss_ab_db", "relay_angle_deg")}
    for key, reason in inert.items():
        states.setdefault(key, {})["inert"] = reason
    return {"controls": states}


@panel("handout", reads=["scenario"])
def handout(context: Context) -> Markup:
    return tables.scenario_table(context.scenario)


@panel("python", reads=["scenario"])
def python(context: Context) -> Markup:
    program = to_python(context.scenario, context.strategies)
    return tag("pre", program, tabindex=0, role="group", aria_label="Python program")


PANELS = [verdict, link_preview, suppression, control_states, handout, python]
