"""Everything around the pages: the header, the notices, the dialogs and the browser's settings."""

from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html
from dash.development.base_component import Component

from fdtwr_core.files.rows import UPLOAD_LIMITS
from fdtwr_core.files.scenarios import MAX_FILE_BYTES, SCENARIO_KEYS
from fdtwr_core.inputs.parameters import NUMBERS
from fdtwr_core.inputs.presets import DEFAULT_PRESET, PRESETS

from . import theme, widgets
from .controls import MAIN_SLIDERS, controls
from .pages import PAGES
from .view_keys import SLOT_KEYS, VIEW_KEYS
from .widgets import action, attributes, panel

QUEUES = ("live", "slow")
SLIDERS = (*MAIN_SLIDERS, *SLOT_KEYS)


def index_page(icon_url: str) -> str:
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
{{%metas%}}
<meta name="color-scheme" content="light dark">
<title>{{%title%}}</title>
<link rel="icon" href="{icon_url}">
<style>{theme.css_variables()}</style>
{{%css%}}
</head>
<body>
<noscript>fdtwr needs JavaScript.</noscript>
{{%app_entry%}}
{{%config%}}
{{%scripts%}}
{{%renderer%}}
</body>
</html>"""


def shell(prefix: str) -> Component:
    pages = [html.Div(page.build(), className="page", hidden=True, **attributes(data_page=page.path)) for page in PAGES]
    main = html.Main(
        [
            html.H1(id="page-title", className="unseen"),
            html.Div(
                [html.P(id=name, className="banner", role="alert") for name in ("offline", "stale")],
                className="banners",
            ),
            html.Div(id="notices", role="alert"),
            panel("verdict", role="status", aria_live="polite"),
            *pages,
        ],
        id="main",
        tabIndex="-1",
    )
    stores = [dcc.Store(f"{queue}-{role}") for queue in QUEUES for role in ("request", "answer")]
    return dmc.MantineProvider(
        [
            _header(prefix),
            html.Div([controls(), main], className="body"),
            _share_dialog(),
            _save_dialog(),
            dcc.Store("settings", data=_browser_settings(prefix)),
            *stores,
        ],
        defaultColorScheme="auto",
        theme={"fontFamily": theme.FONT, "respectReducedMotion": True},
    )


def _header(prefix: str) -> Component:
    links = [html.A(page.title, href=prefix + page.path, **attributes(data_nav=page.path)) for page in PAGES]
    buttons = [
        action("Pin", "pin", aria_pressed="false", title="Keep this scenario, to compare with"),
        action("Share", "share"),
        action("Save", "save", title="Save, load or export this scenario"),
        action("Present", "present", aria_pressed="false", title="Large type, for a projector"),
    ]
    return html.Header(
        [
            action("Skip to the results", "skip", "button skip"),
            html.Span("fdtwr", className="brand"),
            html.Nav(links, **attributes(aria_label="Pages")),
            html.Div(buttons, className="actions"),
        ]
    )


def _dialog(id: str, title: str, *children: Any) -> Component:
    head = html.Div([html.H2(title, id=f"{id}-title"), action("Close", "close")], className="dialog-head")
    return html.Dialog([head, *children], id=id, **attributes(aria_labelledby=f"{id}-title"))


def _share_dialog() -> Component:
    local: list[Any] = [
        html.Strong("Only this computer can open this address. "),
        "To serve the room, start with ",
        html.Code("make run HOST=0.0.0.0"),
        " or ",
        html.Code("fdtwr serve --host 0.0.0.0"),
        ", open the page under this computer's network name or address, and share again.",
    ]
    return _dialog(
        "share",
        "Share this view",
        html.P(local, id="share-local", className="drift"),
        html.Div(id="share-code"),
        html.Textarea(id="share-link", readOnly="readOnly", rows="2", **attributes(aria_label="Link")),
        html.P(id="share-status", role="status", className="note"),
    )


def _save_dialog() -> Component:
    def download(label: str, name: str) -> Component:
        return html.A(label, className="button", **attributes(data_download=name))

    name: list[Any] = [
        html.Label("Name", htmlFor="field-name"),
        widgets.text_box("name", "Name", placeholder="Optional"),
    ]
    return _dialog(
        "save",
        "Save or load",
        html.Div(name, className="field-row wide"),
        widgets.message("name"),
        html.Div(
            [
                download("Save as JSON", "scenario.json"),
                widgets.file_picker("scenario-file", "Load JSON", ".json,application/json"),
                download("HTML report", "report.html"),
            ],
            className="toolbar",
        ),
        panel("python"),
        html.Div(
            [action("Copy as Python", "copy-python"), html.P(id="save-status", role="status")], className="toolbar"
        ),
    )


def _browser_settings(prefix: str) -> dict[str, Any]:
    view_defaults = {key: each.default for key, each in VIEW_KEYS.items() if each.default is not None}
    return {
        "prefix": prefix,
        "readingPages": [page.path for page in PAGES if page.for_reading],
        "pages": {page.path: page.title for page in PAGES},
        "presets": {id: {"note": each.note, "values": dict(each.values)} for id, each in PRESETS.items()},
        "defaults": view_defaults | {"preset": DEFAULT_PRESET},
        "scenarioKeys": SCENARIO_KEYS,
        "parts": {key: number.part_keys for key, number in NUMBERS.items() if number.parts},
        "generalKeys": {key: number.general_key for key, number in NUMBERS.items() if number.general_key},
        "spans": {key: [*NUMBERS[key].span, NUMBERS[key].step] for key in MAIN_SLIDERS},
        "limits": {"batch": UPLOAD_LIMITS.file_bytes, "scenario": MAX_FILE_BYTES},
        "theme": theme.for_browser(),
    }
