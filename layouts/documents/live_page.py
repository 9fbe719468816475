"""One of the dashboard's pages as a file, with a slider or two. assets/file/ runs it."""

import base64
from collections.abc import Collection, Mapping, Sequence
from typing import Any

import deflate
from markupsafe import Markup

from fdtwr_core import Scenario
from fdtwr_core.catalogue import Catalogue
from fdtwr_core.inputs.parameters import Number
from fdtwr_core.radios.own import preset_note

from ..base import words
from ..base.markup import filled, hole, join, json_script, tag
from ..base.view_keys import view_keys
from ..controls.sidebar import dock, main_slider
from ..controls.widgets import MAIN_SLIDERS, panel
from ..fragments.tables import parameter_table, scenario_table
from . import start_check
from .assets import SHEETS, plotly_script, script
from .dashboard import PRESENT, QUESTION, VERDICT, Page, browser_settings
from .skeleton import MADE_WITH, whole_file

_POLICY = (
    "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:"
)
_LEVEL = 10  # of libdeflate


def document(
    catalogue: Catalogue,
    page: Page,
    name: str,
    keys: Sequence[str],
    verdict: Markup,
    opened: Markup,
    *,
    in_3d: bool,
) -> tuple[str, str]:
    """What stands before the payload, and what after."""
    header = tag(
        "header",
        tag("span.brand", "fdtwr"),
        tag("span.about", QUESTION),
        tag("div.actions", PRESENT),
    )
    main = tag(
        "main",
        tag("h1.unseen", page.title, id="page-title"),
        VERDICT,
        tag("div", id="handout", hidden=True),
        tag("div.page", page.arranged(catalogue), data_page=page.path),
        id="main",
        tabindex=-1,
    )
    shell = tag(
        "div",
        header,
        tag(
            "div.body", _controls(page, [catalogue.keys.numbers[key] for key in keys], in_3d), main
        ),
        id="shell",
    )
    body = tag(
        "body",
        start_check.notice(in_a_file=True),
        Markup(filled(shell, {"verdict": verdict})),
        json_script("settings", browser_settings(catalogue, [page], "/") | {"readingPages": []}),
        opened,
        hole("payload"),
        tag("script", Markup(script("file/main.mjs")), type="module"),
        start_check.end_of_file(),
        data_shows=page.path,
        data_settled="false",
    )
    policy = tag("meta", http_equiv="Content-Security-Policy", content=_POLICY)
    title = page.tab_title(name)
    whole = whole_file(
        catalogue, title, [*SHEETS, "file/file.css"], body, policy, start_check.watcher()
    )
    before, after = whole.split(hole("payload"))
    return f"{before}\n", f"{after}\n"


def payload(contents: bytes) -> str:
    """assets/file/payload.mjs reads it."""

    def packed(id: str, text: bytes) -> Markup:
        data = base64.b64encode(deflate.gzip_compress(text, _LEVEL)).decode()
        return tag("script", Markup(data), id=id, type="application/gzip")

    return str(join(packed("contents", contents), packed("plotly", plotly_script().encode())))


def fixed_settings(
    catalogue: Catalogue, scenario: Scenario, view: Mapping[str, Any], live: Collection[str]
) -> Markup:
    """The scenario but for its `live` keys, and these settings of the view."""
    if not live:
        return Markup()
    parameters = (view_key.parameter for view_key in view_keys(catalogue).values())
    rows = [
        [each.label, words.setting(each, view[each.key])]
        for each in parameters
        if view.get(each.key) is not None
    ]
    return join(
        tag("h2", "Held fixed"),
        scenario_table(scenario, live, rows),
        tag(
            "details",
            tag("summary", "All parameters"),
            tag("p.help", preset_note(scenario)),
            parameter_table(scenario, live),
        ),
    )


def _controls(page: Page, numbers: Sequence[Number], in_3d: bool) -> Markup:
    sliders = (
        main_slider(each, data_changes=not page.path and MAIN_SLIDERS.get(each.key))
        for each in numbers
    )
    full_tool = (
        tag("h2", "In the full tool"),
        tag(
            "p.help",
            "There every control is live. If your course runs fdtwr, put this after its address:",
        ),
        tag("code", id="full-address"),
    )
    hint = tag(
        "p.help", "Drag the surface to turn it; zoom with Ctrl or ⌘ and the wheel, or a pinch."
    )
    return dock(
        sliders, (in_3d and hint, panel("fixed"), tag("div", full_tool), tag("p.help", MADE_WITH))
    )
