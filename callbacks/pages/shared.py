"""Panels that every page has. Their places are in layouts/documents/ and layouts/controls/."""

from collections.abc import Mapping, Sequence
from statistics import mean
from typing import Any

from markupsafe import Markup

from fdtwr_core import Scenario
from fdtwr_core.drawing.units import suited
from fdtwr_core.errors import PowersError
from fdtwr_core.files.program import to_python
from fdtwr_core.inputs.parameters import leaf_keys
from fdtwr_core.physics.channels import cautions, links_of, unread_keys
from fdtwr_core.physics.slots import Strategy
from fdtwr_core.physics.strategies import ids_of
from fdtwr_core.radios import named_radios
from fdtwr_core.radios.own import own_nodes, preset_note
from fdtwr_core.studies.ranges import slider_stretches
from fdtwr_core.studies.realism import is_real_radio
from fdtwr_core.studies.sweeps import MAIN_KEYS, axis_span, moved_keys, position, slider_span
from layouts.base.markup import tag
from layouts.base.view_keys import view_keys
from layouts.controls.sidebar import slider_keys
from layouts.controls.tracks import track
from layouts.documents.dashboard import KEYS_THAT_FOLLOW_THE_MODEL
from layouts.fragments import tables
from layouts.fragments.channels import cautions_text, link_losses
from layouts.fragments.radios import radios_label
from layouts.fragments.verdict import Verdict, total_suppression, verdict_of

from ..context import Context
from ..labels import in_labels
from ..panel import Cost, panel

_TOO_SMALL_TO_READ = 0.01  # a slider that ends below this has its field in a smaller unit


def _subject(context: Context) -> str | None:
    """The strategy that the verdict is about, where that is not the winner."""
    return context.view["strategy"] if context.page == "optimum" else None


def _cautions(context: Context, most: int | None = None) -> str:
    found = cautions(context.values_by_position, links_of(context.strategies))
    labelled = ((in_labels(context.catalogue, note), applies) for note, applies in found)
    return cautions_text(labelled, most)


@panel("link-losses", cost=Cost.INSTANT)
def losses(context: Context) -> Markup:
    return link_losses(context.values_by_position, _cautions(context))


def _verdict(context: Context) -> Verdict:
    results, ordinary = context.results_by_position, context.ordinary_by_position
    said = verdict_of(results, _subject(context), ordinary, beside_the_cards=not context.page)
    return said._replace(caveat=_cautions(context, most=1) + said.caveat)


@panel("verdict", reads=["scenario", "page", _subject], cost=Cost.INSTANT)
def verdict(context: Context) -> Markup:
    return _verdict(context).html(
        context.scenario.name, of_real_radios=is_real_radio(context.values)
    )


@panel("link-preview", reads=["physics", "page", _subject])
def link_preview(context: Context) -> dict[str, str]:
    """The verdict as plain text, which chat programs show under a link."""
    return _verdict(context)._asdict()


def _suppression(context: Context) -> Markup:
    return total_suppression(context.values_by_position)


# It is as cheap to build as a key, so it is its own input, and is sent only when it changes.
suppression = panel("suppression", reads=[_suppression], cost=Cost.INSTANT)(_suppression)


def _own_slider(context: Context) -> str | None:
    return context.address.step.slider if context.address.step else None


def _slider_state(context: Context, key: str) -> dict[str, Any]:
    span, here = slider_span(context.scenario, key), position(context.scenario, key)
    leaves = [context.values[leaf] for leaf in leaf_keys(key)]
    unit = context.key_numbers[key].unit
    state: dict[str, Any] = {
        "span": (span.low, span.high, span.step),
        "at": mean(leaves) if here is None else here,
    }
    if span.log:
        state["stops"] = span.stops()
    if 0 < span.high < _TOO_SMALL_TO_READ:
        state["unit"] = suited(span.low, unit)
    elif here and 0 < here < _TOO_SMALL_TO_READ / 10:
        state["unit"] = suited(here, unit)
    return state


@panel("control-states", reads=["scenario", "page", _own_slider], cost=Cost.INSTANT)
def control_states(context: Context) -> dict[str, Any]:
    """`ControlState` in assets/base/types.d.ts, by key. It is asked for once a drag has ended."""
    sliders = (*slider_keys(context.catalogue), _own_slider(context) or "")
    states = {key: _slider_state(context, key) for key in sliders if key in context.key_numbers}
    for key in KEYS_THAT_FOLLOW_THE_MODEL:
        usual, *others = set(context.scenario.preset_values(key))
        states.setdefault(key, {})["value"] = None if others else usual
    if own := _own_slider(context):
        states[own]["own"] = True
    states["preset"] = {"note": preset_note(context.scenario)}
    if nodes := own_nodes(context.scenario):
        states["preset"]["radio"] = radios_label(named_radios(), context.scenario, nodes)
    inert = context.address.inert_keys()
    for key in unread_keys(context.scenario):
        states.setdefault(key, {})["unused"] = key not in context.scenario.changes
    for key in context.catalogue.keys.defaults:
        states[key]["unused"] = key in inert
    for key, reason in inert.items():
        states.setdefault(key, {})["inert"] = reason
    return {"controls": states}


def awaits_an_answer(context: Context) -> bool:
    """Whether a lesson's question is open, which the tracks would give away."""
    return context.address.step is not None and context.view["guess"] is None


def tracks_of(
    scenario: Scenario, stops: Mapping[str, Sequence[float]], strategies: Sequence[Strategy]
) -> dict[str, Any]:
    """The track of each slider that has these stops."""
    try:
        found = slider_stretches(scenario, stops, strategies)
    except PowersError:  # a plugin fails at some value, which the user may never choose
        return {}
    return {key: track(scenario.key_table.numbers[key], each) for key, each in found.items()}


@panel("tracks", reads=["physics", _own_slider, awaits_an_answer])
def tracks(context: Context) -> dict[str, Any]:
    """The winner along each slider that shows. It is asked for once a drag has ended."""
    if awaits_an_answer(context):
        return {"tracks": {}}
    keys = [*MAIN_KEYS, *(number.key for each in context.strategies for number in each.own_keys)]
    if own := _own_slider(context):
        keys.append(own)
    stops = {key: slider_span(context.scenario, key).stops() for key in keys}
    return {"tracks": tracks_of(context.scenario, stops, context.strategies)}


@panel("handout", reads=["scenario"])
def handout(context: Context) -> Markup:
    return tables.scenario_table(context.scenario)


def _drawn(context: Context) -> tuple[list[str], str]:
    """The keys and the measure of the present curve or surface."""
    view = context.view
    if context.page == "surfaces":
        return [view["x"], view["y"]], view["z"]
    usual_axis = view_keys(context.catalogue)["against"].default
    has_chosen_an_axis = view["show"] == "ee-parameter" or view["against"] != usual_axis
    return [view["against"] if has_chosen_an_axis else "total_rate_mbps"], "ee"


@panel("python", reads=["scenario", _drawn])
def python(context: Context) -> Markup:
    keys, measure = _drawn(context)
    axes = {
        key: axis_span(context.scenario, key) for key in keys if moved_keys(context.scenario, key)
    }
    axes = axes or {"total_rate_mbps": axis_span(context.scenario, "total_rate_mbps")}
    program = to_python(
        context.scenario, ids_of(context.strategies), context.catalogue.origins, axes, measure
    )
    return tag("pre", program, tabindex=0, role="group", aria_label="Python program")


PANELS = [verdict, link_preview, suppression, losses, control_states, tracks, handout, python]
