"""Panels as the server delivers them, with no server."""

import re
from types import SimpleNamespace

from callbacks.address import Address
from callbacks.delivery import Delivery
from callbacks.web.cache import Cache
from fdtwr_core.server.settings import Settings


def new_delivery():
    """With an empty cache. Its pools' jobs run in this process, so that their warnings fail the test too."""

    def run(job, *arguments):
        return job(*arguments)

    here = SimpleNamespace(run=run, run_unless_crowded=run, start=lambda: None)
    return Delivery(Cache(Settings.from_environment()), here, here)


def content(query, id, page=""):
    return new_delivery().contents(Address.parse(query, page), id)[id]


def html(query, id, page=""):
    return content(query, id, page)["html"].replace("\xa0", " ")


def text(query, id, page=""):
    return words_of(html(query, id, page))


def words_of(markup):
    return " ".join(re.sub("<[^>]*>", " ", markup).split())
