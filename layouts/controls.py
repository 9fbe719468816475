"""The controls beside every page, all made from the parameter table."""

from dash import html
from dash.development.base_component import Component

from fdtwr_core.inputs.parameters import CHOICES, NUMBERS, PARAMETERS, PART_LABELS, TABLE, Choice, Number
from fdtwr_core.inputs.presets import PRESET

from . import widgets
from .widgets import attributes

MAIN_SLIDERS = (
    "total_rate_mbps",
    "cancellation_db",
    "pa_efficiency",
    "forward_share",
    "distance_ar_m",
    "distance_rb_m",
)
_MAIN_CHOICE = "pa_model"


def controls() -> Component:
    folded = [
        _choice(row) if isinstance(row, Choice) else _parts(row) if row.parts else _single(row)
        for row in TABLE
        if row.key != _MAIN_CHOICE and (row.key not in MAIN_SLIDERS or NUMBERS[row.key].parts)
    ]
    summary = html.Summary(["All other parameters", html.Span(id="folded-count", className="badge")])
    preset = [
        html.Div([widgets.select(PRESET), widgets.reset("all to the preset", *PARAMETERS)], className="field-row"),
        html.P(id="preset-note", className="help"),
    ]
    body = [
        html.Div(
            [_main_slider(NUMBERS[key]) for key in MAIN_SLIDERS],
            className="sliders",
            **attributes(data_panel="spans", data_queue="live"),
        ),
        html.Div(
            [
                _choice(CHOICES[_MAIN_CHOICE]),
                html.Div(preset, className="field"),
                html.Details([summary, *folded], id="folded"),
            ],
            className="secondary",
        ),
    ]
    return html.Aside(
        [
            widgets.action("Controls", "dock", "dock-handle", aria_expanded="true"),
            html.Div(body, className="controls-body"),
        ],
        id="controls",
        **attributes(aria_label="Scenario"),
    )


def _main_slider(number: Number) -> Component:
    label = f"Play: sweep {number.label}"
    play = widgets.action("", "play", "icon play", data_sweeps=number.key, aria_label=label, aria_pressed="false")
    extras = [html.Div([play, widgets.slider(number)], className="slider-row"), html.P(number.help, className="help")]
    if number.key == "cancellation_db":
        extras.append(widgets.panel("suppression", "help kept"))
    if number.parts:
        extras.append(html.P(className="help kept", **attributes(data_apart=number.key)))
    return widgets.number_field(number, *extras)


def _single(number: Number) -> Component:
    return widgets.number_field(number, html.P(number.help, className="help"))


def _choice(choice: Choice) -> Component:
    row = html.Div(
        [html.Span(choice.label, className="label"), widgets.reset(choice.label, choice.key)], className="field-row"
    )
    return html.Div([row, widgets.choice_toggles(choice), html.P(choice.help, className="help")], className="field")


def _parts(number: Number) -> Component:
    """A row of the A / R / B table. A part's own value wins over the one for all."""
    keys = (number.key, *number.part_keys)
    boxes = [html.Label(["All", widgets.text_box(number.key, f"{number.title}, all", f"field-all-{number.key}")])]
    boxes += [
        html.Label([PART_LABELS[part], widgets.text_box(key, NUMBERS[key].title)])
        for part, key in zip(number.parts, number.part_keys, strict=True)
    ]
    own = number.part_keys if number.key in MAIN_SLIDERS else keys
    return html.Div(
        [
            html.Div(
                [html.Span(number.title, className="label"), widgets.reset(number.title, *own)], className="field-row"
            ),
            html.Div(boxes, className="parts"),
            html.P(number.help, className="help"),
            widgets.message(*keys),
        ],
        className="field",
    )
