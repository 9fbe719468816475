"""Dash components that the pages share. Each control names its key, and the browser wires it by that."""

from collections.abc import Mapping
from typing import Any

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component
from markupsafe import Markup

from fdtwr_core.inputs.parameters import Choice, Number

from .markup import set_button, tag


def attributes(**names: Any) -> dict[str, Any]:
    """`data_key="x"` as `data-key="x"`."""
    return {name.replace("_", "-"): value for name, value in names.items() if value is not None}


def panel(id: str, className: str = "", *, slow: bool = False, **more: Any) -> Component:
    """A place that the server fills. A slow one waits its turn, and holds nothing else up."""
    wiring = attributes(data_panel=id, data_queue="slow" if slow else "live", **more)
    return html.Div(id=id, className=className, **wiring)


def chart(id: str, *, marks: bool = False, slow: bool = False, size: str = "", control: Any = None) -> Component:
    """A figure with its title, summary, downloads and data table."""
    queue, about = "slow" if slow else "live", attributes(aria_describedby=f"{id}-title")
    return html.Figure(
        [
            html.Div([html.H2("Loading…", id=f"{id}-title"), control], className="chart-head"),
            html.Div(className="plot", role="group", **attributes(aria_labelledby=f"{id}-title")),
            html.Div(className="summary"),
            html.Div(
                [
                    html.Button("Reset view", **attributes(data_action="reset-view"), **about),
                    html.Button("Table", **attributes(data_action="table", aria_expanded="false"), **about),
                    html.A("CSV", **attributes(data_download=f"{id}.csv"), **about),
                    html.Button("SVG", **attributes(data_action="image"), **about),
                ],
                className="chart-tools",
            ),
            html.Div(className="data", hidden=True, **attributes(data_panel=f"{id}.table", data_queue=queue)),
        ],
        id=id,
        className=f"box chart {size}",
        **attributes(data_panel=f"{id} {id}.now" if marks else id, data_queue=queue),
    )


def action(label: str, name: str, className: str = "button", **more: Any) -> Component:
    return html.Button(label, type="button", className=className, **attributes(data_action=name, **more))


def toggles(label: str, options: Mapping[str, Mapping[str, str | None]]) -> Component:
    """One button for each set of changes. The one that is in force shows as pressed."""
    buttons = [set_button(text, changes, "", aria_pressed="false") for text, changes in options.items()]
    return html.Div(buttons, className="toggles", role="group", **attributes(aria_label=label))


def choice_toggles(choice: Choice, **also: None) -> Component:
    return toggles(choice.label, {label: {choice.key: value, **also} for value, label in choice.options.items()})


def select(choice: Choice, *, labelled: bool = True) -> Component:
    options = [html.Option(label, value=value) for value, label in choice.options.items()]
    box = html.Select(options, id=f"field-{choice.key}", **attributes(data_key=choice.key))
    caption = html.Label(choice.label, htmlFor=f"field-{choice.key}", className="" if labelled else "unseen")
    return html.Div([caption, box], className="select")


def text_box(key: str, label: str, id: str | None = None, **more: Any) -> Markup:
    """Text, so that `0,35`, `35%` and `1e-6` all reach the server, which reads the number."""
    typing = {"autocomplete": "off", "spellcheck": "false", "enterkeyhint": "done"}
    return tag("input.entry", type="text", id=id or f"field-{key}", data_key=key, aria_label=label, **typing, **more)


def file_picker(id: str, label: str, accept: str) -> Markup:
    return tag("label.button.picker", label, tag("input.unseen", type="file", id=id, accept=accept))


def message(*keys: str) -> Component:
    """Where an error about any of these keys appears."""
    return html.P(className="message", role="alert", **attributes(data_message=" ".join(keys)))


def reset(label: str, *keys: str) -> Markup:
    """Shows only while one of the keys differs from the preset."""
    text = f"Reset {label}"
    return set_button("↺", dict.fromkeys(keys), "icon.reset", aria_label=text, title=text, data_resets=" ".join(keys))


def number_field(number: Number, *extras: Any, **more: Any) -> Component:
    """A label, a typed value and its unit; then any extras, and its error."""
    row: list[Any] = [
        html.Label(number.label, htmlFor=f"field-{number.key}", title=number.help),
        reset(number.label, number.key),
        text_box(number.key, number.title),
        html.Span(number.unit, className="unit"),
    ]
    parts = [html.Div(row, className="field-row"), *extras, message(number.key)]
    return html.Div(parts, className="field", **attributes(**more))


def slider(number: Number) -> Component:
    low, high = number.span
    return dmc.Slider(
        id=f"slider-{number.key}",
        min=low,
        max=high,
        step=number.step,
        value=low,
        updatemode="drag",
        label=None,
        thumbLabel=number.title,
        size="sm",
        thumbSize=18,
    )
