"""One of the dashboard's pages as a file, with a slider or two in place of the controls. assets/file/ runs it."""

import base64
import html
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import deflate
from markupsafe import Markup
from plotly.offline import get_plotlyjs

from fdtwr_core import Scenario
from fdtwr_core.inputs.parameters import NUMBERS, Choice
from fdtwr_core.inputs.presets import PRESETS

from ..base import words
from ..base.markup import filled, hole, join, json_script, tag
from ..base.view_keys import VIEW_KEYS
from ..controls.sidebar import MAIN_SLIDERS, dock, main_slider
from ..controls.widgets import action, panel
from ..fragments.tables import parameter_table, scenario_table
from ..pages import PAGES
from .assets import SHEETS, script
from .dashboard import browser_settings
from .standalone import MADE_WITH, whole_file

# The first two follow sliders of their own, and the equations need a font that is a quarter of the file.
_LEFT_OUT = ("own-schedule", "own-controls", "reference")
_POLICY = "default-src 'none'; script-src 'unsafe-inline' data:; style-src 'unsafe-inline'; img-src data: blob:"
_NO_SCRIPTS = "The sliders and the charts need JavaScript. Open this file in a web browser, not in a preview."
_LEVEL = 10  # of libdeflate


@dataclass(frozen=True)
class Place:
    id: str
    chart: bool  # and not its marks, or a fragment
    deep: bool  # in 3D


@cache
def places(page: str) -> list[Place]:
    """The panels that a file of this page shows, read from the page itself."""
    found = [Place("verdict", False, False), Place("suppression", False, False)]
    for name, before, ids in re.findall(r'<(\w+)([^>]*) data-panel="([^"]+)"', PAGES[page].build()):
        found += (Place(id, name == "figure" and not n, " deep" in before) for n, id in enumerate(ids.split()))
    return [place for place in found if place.id not in _LEFT_OUT and not place.id.endswith(".table")]


def document(page: str, name: str, keys: Sequence[str], verdict: str, opened: Mapping[str, Any]) -> tuple[str, str]:
    """What stands before the payload, and what after."""
    title = PAGES[page].title
    header = tag(
        "header",
        tag("span.brand", "fdtwr"),
        tag("span.about", "Which two-way radio relay needs least energy?"),
        tag("div.actions", action("Present", "present", aria_pressed="false", title="Large type, for a projector")),
    )
    main = tag(
        "main",
        tag("h1.unseen", title, id="page-title"),
        tag("noscript", tag("p.banner", _NO_SCRIPTS)),
        tag("p.banner", id="trouble", role="alert"),
        panel("verdict", role="status", aria_live="polite"),
        tag("div", id="handout", hidden=True),
        tag("div.page", PAGES[page].build(), data_page=page),
        id="main",
        tabindex=-1,
    )
    shell = tag("div", header, tag("div.body", _controls(page, keys), main), id="shell")
    code = base64.b64encode(script("file/main.mjs").encode()).decode()
    body = tag(
        "body",
        Markup(filled(shell, {"verdict": Markup(verdict)})),
        json_script("settings", browser_settings("/") | {"readingPages": []}),
        json_script("opened", {"page": page, "hosts": [], **opened}),
        hole("payload"),
        tag("script", src=f"data:text/javascript;base64,{code}", type="module"),
        data_shows=page,
        data_settled="false",
    )
    policy = tag("meta", http_equiv="Content-Security-Policy", content=_POLICY)
    whole = whole_file(" · ".join(filter(None, [name, title, "fdtwr"])), [*SHEETS, "file/file.css"], body, policy)
    before, after = whole.split(hole("payload"))
    return f"{before}\n", f"{after}\n"


def payload(contents: str) -> str:
    """assets/file/unpack.mjs reads it."""

    def packed(id: str, text: str) -> Markup:
        data = base64.b64encode(deflate.gzip_compress(text.encode(), _LEVEL)).decode()
        return tag("script", Markup(data), id=id, type="application/gzip")

    return str(join(packed("contents", contents), packed("plotly", get_plotlyjs())))


def held_fixed(page: str, scenario: Scenario, view: Mapping[str, Any], live: Collection[str]) -> Markup:
    """The scenario but for its `live` keys, and the settings whose controls the served page has."""
    if not live:
        return Markup()
    markup = html.unescape(PAGES[page].build())
    shown = (
        each.parameter for key, each in VIEW_KEYS.items() if f'data-key="{key}"' in markup or f'{{"{key}":' in markup
    )
    rows = [
        [each.label, each.options[value] if isinstance(each, Choice) else words.amount(value, each.unit, words.exact)]
        for each in shown
        if (value := view[each.key]) is not None and each.key not in ("strategy", "show")
    ]
    return join(
        tag("h2", "Held fixed"),
        scenario_table(scenario, live, rows),
        tag(
            "details",
            tag("summary", "All parameters"),
            tag("p.help", PRESETS[scenario.preset].note),
            parameter_table(scenario, live),
        ),
    )


def _controls(page: str, keys: Sequence[str]) -> Markup:
    sliders = (
        main_slider(NUMBERS[key], data_slot=key, data_changes=not page and MAIN_SLIDERS.get(key)) for key in keys
    )
    turning = any(place.deep for place in places(page))
    full_tool = (
        tag("h2", "In the full tool"),
        tag("p.help", "There every control is live. Install fdtwr, run ", tag("code", "fdtwr serve"), ", and open:"),
        tag("code", id="full-address"),
    )
    hint = tag("p.help", "Drag the surfaces to turn them; zoom with Ctrl or ⌘ and the wheel, or a pinch.")
    return dock(sliders, (turning and hint, panel("held"), tag("div", full_tool), tag("p.help", MADE_WITH)))
