"""The controls beside every page, all made from the parameter table."""

from collections.abc import Iterable
from typing import Any

from markupsafe import Markup

from fdtwr_core.inputs.parameters import CHOICES, NUMBERS, PARAMETERS, PART_LABELS, TABLE, Choice, Number
from fdtwr_core.inputs.presets import PRESET

from ..base.markup import tag
from ..base.view_keys import SLOT_KEYS
from . import widgets
from .chooser import chooser
from .widgets import MAIN_SLIDERS

SLIDER_KEYS = (*MAIN_SLIDERS, *SLOT_KEYS, "extra_loss_ab_db")  # on all pages together
_MAIN_CHOICE = "pa_model"


def controls(lesson_sliders: Iterable[str]) -> Markup:
    """A slider that only a lesson has shows with that lesson's step."""
    folded = (
        _choice(row) if isinstance(row, Choice) else _parts(row) if row.parts else _single(row)
        for row in TABLE
        if row.key != _MAIN_CHOICE and (row.key not in MAIN_SLIDERS or NUMBERS[row.key].parts)
    )
    summary = tag("summary", "All other parameters", tag("span.badge", id="folded-count"))
    preset = tag(
        "div.field",
        tag("div.field-row", widgets.select(PRESET), widgets.reset("all to the preset", *PARAMETERS)),
        tag("p.offer", role="status"),
        tag("p.help", id="preset-note"),
        tag("p.help", tag("a", "Use a real radio’s datasheet", href="./radios", data_nav="radios")),
    )
    further = (
        main_slider(NUMBERS[key], id=f"field-lesson-{key}", data_for_lessons=True)
        for key in lesson_sliders
        if key not in MAIN_SLIDERS
    )
    return dock(
        [*further, *(main_slider(NUMBERS[key], data_changes=id) for key, id in MAIN_SLIDERS.items())],
        (chooser(), _choice(CHOICES[_MAIN_CHOICE]), preset, tag("details", summary, folded, id="folded")),
        tag("div", id="changes", role="group", aria_label="What differs from the preset"),
    )


def dock(sliders: Iterable[Markup], secondary: Iterable[Any], between: Markup | None = None) -> Markup:
    """The controls' place: at the side, or on a phone at the bottom."""
    parts = tag("div.sliders", sliders), between, tag("div.secondary", secondary)
    body = tag("div.controls-body", parts, data_panel="control-states", data_only_at_rest=True)
    handle = widgets.action("Controls", "dock", "dock-handle", aria_expanded="true")
    return tag("aside", handle, body, id="controls", aria_label="Scenario")


def main_slider(number: Number, **more: Any) -> Markup:
    label = f"Play: sweep {number.label}"
    play = widgets.action("", "play", "icon.play", data_sweeps=number.key, aria_label=label, aria_pressed="false")
    return widgets.number_field(
        number,
        tag("div.slider-row", play, widgets.slider(number)),
        widgets.panel("suppression", "help.kept") if number.key == "cancellation_db" else tag("p.help", number.help),
        bool(number.parts) and tag("p.help.kept", data_apart=number.key),
        data_slot=number.key,
        **more,
    )


def _single(number: Number) -> Markup:
    return widgets.number_field(number, tag("p.help", number.help))


def _choice(choice: Choice) -> Markup:
    head = tag("div.field-row", tag("span.label", choice.label), widgets.reset(choice.label, choice.key))
    return tag("div.field", head, widgets.choice_toggles(choice), tag("p.help", choice.help), widgets.inert(choice.key))


def _parts(number: Number) -> Markup:
    """A row of the A / R / B table. A part's own value wins over the one for all."""
    keys = (number.key, *number.part_keys)
    boxes = [tag("label", "All", widgets.text_box(number.key, f"{number.title}, all", f"field-all-{number.key}"))]
    boxes += [
        tag("label", PART_LABELS[part], widgets.text_box(key, NUMBERS[key].title))
        for part, key in zip(number.parts, number.part_keys, strict=True)
    ]
    own = number.part_keys if number.key in MAIN_SLIDERS else keys
    return tag(
        "div.field",
        tag("div.field-row", tag("span.label", number.title), widgets.reset(number.title, *own)),
        tag("div.parts", boxes),
        tag("p.help", number.help),
        widgets.inert(number.key),
        widgets.message(*keys),
    )
