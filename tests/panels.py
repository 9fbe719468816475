"""Panels as the server delivers them, with no server."""

import re
from functools import cache

from callbacks.address import Address
from callbacks.cache import Cache
from callbacks.delivery import Delivery
from callbacks.pages import PANELS
from callbacks.workplace import Workplace
from fdtwr_core.catalogue import Catalogue
from fdtwr_core.physics.strategies.plugins import load_plugins
from fdtwr_core.server.settings import Settings
from layouts.sections.paper_figures import FIGURES

# The panels of the paper's figures, and those that follow the user's scenario.
PAPER = [plot.id for figure in FIGURES for plot in figure.plots]
LIVE = [id for id in PANELS if id not in PAPER and not id.endswith(".table")]


@cache
def catalogue(*plugins):
    """The built-in strategies and lessons, and these plugins."""
    return Catalogue.with_lessons(load_plugins(map(str, plugins)), None)


def address_of(query, page="", plugins=()):
    return Address.parse(catalogue(*plugins), query, page)


def new_delivery(*plugins):
    """With an empty cache.

    All its jobs run in this process, so that their warnings fail the test too.
    """
    return Delivery(
        catalogue(*plugins), Cache(Settings.from_environment().cache_entries), Workplace()
    )


def content(query, id, page="", plugins=()):
    return new_delivery(*plugins).contents(address_of(query, page, plugins), id)[id]


def html(query, id, page="", plugins=()):
    return content(query, id, page, plugins)["html"].replace("\xa0", " ")


def text(query, id, page="", plugins=()):
    return words_of(html(query, id, page, plugins))


def raw_values_in(content):
    """Each nan, inf or None that has slipped into a panel's words."""
    words = " ".join(content.get(part, "") for part in ("html", "summary", "title"))
    return re.findall(r"\b(nan|inf|None(?! of| that))\b", words)


def words_of(markup):
    return " ".join(re.sub("<[^>]*>", " ", markup).split())
