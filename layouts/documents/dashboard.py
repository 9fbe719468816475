"""The whole document around the pages, with holes for what depends on the link."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlencode

from markupsafe import Markup

from fdtwr_core.catalogue import Catalogue
from fdtwr_core.files.grid import UPLOAD_LIMITS
from fdtwr_core.files.scenarios import MAX_FILE_BYTES
from fdtwr_core.inputs.parameters import PARAMETERS, Number, Parameter, leaf_keys
from fdtwr_core.inputs.presets import DEFAULT_PRESET, PRESET, PRESETS, Preset
from fdtwr_core.inputs.units import SPELLINGS
from fdtwr_core.physics.strategies import ORDINARY, STRATEGIES
from fdtwr_core.radios.own import RADIO_KEYS

from ..base import theme
from ..base.glossary import GLOSSARY
from ..base.markup import hole, join, json_script, tag
from ..base.view_keys import SLOT_KEYS, view_keys
from ..controls.dialogs import dialogs
from ..controls.sidebar import controls
from ..controls.widgets import action, panel
from . import start_check
from .skeleton import html_page

# What these are while unset depends on the path-loss model, so the controls' states tell it.
KEYS_THAT_FOLLOW_THE_MODEL = ("extra_loss_db", *leaf_keys("extra_loss_db"))
# A live page in one file has these too.
QUESTION = "Which two-way radio relay needs least energy?"
PRESENT = action("Present", "present", aria_pressed="false", title="Large type, for a projector")
VERDICT = panel("verdict", role="status", aria_live="polite")


@dataclass(frozen=True)
class Page:
    path: str
    title: str
    arranged: Callable[[Catalogue], Markup]  # gives its HTML
    panels: Sequence[Any]  # those that have their places in the HTML; see callbacks/panel.py
    for_reading: bool = False  # a phone then starts with the controls folded away

    def tab_title(self, scenario_name: str = "") -> str:
        return " · ".join(filter(None, [scenario_name, self.title, "fdtwr"]))


Pages = Collection[Page]


def document(
    catalogue: Catalogue, page: Page, pages: Pages, prefix: str, links: Markup, scripts: Markup
) -> Markup:
    """The HTML that opens on `page`. It holds all `pages`, so 3D views keep their WebGL contexts.

    `links` go into the head, and `scripts` at the end.
    """
    previews = (
        tag("meta", name="description", content=hole("description")),
        tag("meta", property="og:title", content=hole("preview-title")),
        tag("meta", property="og:description", content=hole("description")),
        tag("meta", property="og:type", content="website"),
    )
    body = tag(
        "body.undocked" if page.for_reading else "body",
        start_check.notice(),
        tag("div", _shell(catalogue, page, pages, prefix), id="shell"),
        tag("div", id="react-entry-point"),
        scripts,
        data_shows=page.path,
        data_settled="false",
    )
    head = (previews, start_check.watcher(), links)
    return html_page(
        catalogue, hole("title"), head, body, class_=hole("mode"), data_show=hole("show")
    )


def not_found(catalogue: Catalogue, pages: Pages, prefix: str, links: Markup) -> Markup:
    buttons = (tag("a.button", page.title, href=prefix + page.path) for page in pages)
    body = tag(
        "main.report.stack",
        tag("h1", "There is no such page"),
        tag("p", "The address may have been cut short or mistyped. These are the pages of fdtwr:"),
        tag("p.toolbar", buttons),
    )
    return html_page(catalogue, "No such page · fdtwr", links, tag("body", body))


def browser_settings(catalogue: Catalogue, pages: Pages, prefix: str) -> dict[str, Any]:
    """assets/base/settings.mjs describes each."""
    keys, of_the_view = catalogue.keys, view_keys(catalogue)
    view_numbers = [
        each.parameter for each in of_the_view.values() if isinstance(each.parameter, Number)
    ]
    view_defaults = {
        key: each.default for key, each in of_the_view.items() if each.default is not None
    }
    ordinary = "; ".join(STRATEGIES[id].short_name for id in ORDINARY)
    return {
        "prefix": prefix,
        "readingPages": [page.path for page in pages if page.for_reading],
        "pages": {page.path: page.title for page in pages},
        "presets": {id: _fixed_values(each) for id, each in PRESETS.items()},
        "defaults": view_defaults | dict(keys.defaults) | {"preset": DEFAULT_PRESET},
        "strategies": list(catalogue.strategies),
        "radioKeys": RADIO_KEYS,
        "slotKeys": SLOT_KEYS,
        "scenarioKeys": keys.scenario_keys,
        "parts": {key: each.part_keys for key, each in PARAMETERS.items() if each.parts},
        "generalKeys": {
            key: each.general_key for key, each in PARAMETERS.items() if each.general_key
        },
        "limits": {"batch": UPLOAD_LIMITS.file_bytes, "scenario": MAX_FILE_BYTES},
        "wording": {
            each.key: _wording(each) for each in (PRESET, *keys.parameters.values(), *view_numbers)
        },
        "whatIf": (
            f"An ordinary radio can run only these: {ordinary}. Any other strategy is a “what if”."
        ),
        "glossary": GLOSSARY,
        "unitSpellings": [*SPELLINGS.items()],
        "theme": theme.for_browser(),
    }


def opened_script(
    page: str, query: Mapping[str, str], controls: Mapping[str, Any], hosts: Sequence[str] = ()
) -> Markup:
    """The link that a document opens on: `opened` in assets/base/settings.mjs."""
    opened = {"page": page, "query": query, "hosts": hosts, "controls": controls}
    return json_script("opened", opened)


def _fixed_values(preset: Preset) -> dict[str, Any]:
    return {
        key: value for key, value in preset.values.items() if key not in KEYS_THAT_FOLLOW_THE_MODEL
    }


def _wording(parameter: Parameter) -> dict[str, Any]:
    more = (
        {"unit": parameter.unit}
        if isinstance(parameter, Number)
        else {"options": parameter.options}
    )
    return {"label": parameter.label, **more}


def _shell(catalogue: Catalogue, shown: Page, pages: Pages, prefix: str) -> Markup:
    main = tag(
        "main",
        tag("h1.unseen", shown.title, id="page-title"),
        tag(
            "div.banners",
            (tag("p.banner", id=name, role="alert") for name in ("offline", "stale")),
            tag("p.banner.calm.offer", id="replaced", role="status"),
        ),
        tag("div", hole("notices"), id="notices", role="alert"),
        VERDICT,
        panel("handout", hidden=True),
        (
            tag("div.page", page.arranged(catalogue), hidden=page is not shown, data_page=page.path)
            for page in pages
        ),
        id="main",
        tabindex=-1,
    )
    return join(
        _header(catalogue, shown, pages, prefix),
        tag("div.body", controls(catalogue), main),
        dialogs(catalogue),
    )


def _header(catalogue: Catalogue, shown: Page, pages: Pages, prefix: str) -> Markup:
    links = (
        tag(
            "a",
            page.title,
            href=prefix + page.path,
            data_nav=page.path,
            aria_current=page is shown and "page",
        )
        for page in pages
    )
    buttons = (
        action("Pin", "pin", aria_pressed="false", title="Keep this scenario, to compare with"),
        action("Share", "share"),
        action("Save", "save", title="Save, load or export this scenario"),
        PRESENT,
    )
    first_id = next(iter(catalogue.lessons), "1")
    href = f"{prefix}learn?{urlencode({'lesson': first_id})}"
    first_lesson = tag("a", "Start with lesson 1", href=href, data_go="learn")
    return tag(
        "header",
        action("Skip to the results", "skip", "button.skip"),
        tag("span.brand", "fdtwr"),
        tag("nav", links, aria_label="Pages"),
        tag("p.about", QUESTION, " ", first_lesson),
        tag("div.actions", buttons),
    )
