"""The document that a link opens. It already holds the answer to the link's own scenario."""

import ipaddress
from contextlib import suppress
from urllib.parse import urlsplit

from flask import Flask, Response, request
from markupsafe import Markup

from fdtwr_core.files.links import page_name
from fdtwr_core.inputs.values import number_text
from fdtwr_core.server.machine import network_addresses
from fdtwr_core.server.settings import Settings
from fdtwr_core.studies.sweeps import position
from layouts.base.markup import filled, hole, join, json_script
from layouts.controls.widgets import MAIN_SLIDERS
from layouts.documents import dashboard

from ..address import Address
from ..delivery import Delivery
from ..opening import Contents, browser_settings, notices_of, open_link
from ..pages import PAGES
from .bundles import Bundles


def install(server: Flask, delivery: Delivery, bundles: Bundles, settings: Settings) -> None:
    catalogue, prefix, pages = delivery.catalogue, settings.path_prefix, PAGES.values()
    styles = bundles.styles()
    scripts = join(
        json_script("settings", browser_settings(catalogue, prefix)),
        hole("opened"),
        bundles.scripts(),
    )
    documents = {
        page.path: dashboard.document(catalogue, page, pages, prefix, styles, scripts)
        for page in pages
    }
    not_found = dashboard.not_found(catalogue, pages, prefix, styles)

    def serve(path: str = "") -> Response:
        # Some programs encode the ? too, and then the query arrives as a part of the path.
        path, _, encoded_query = path.partition("?")
        page = page_name(path)
        if page not in PAGES:
            return Response(not_found, 404)
        queries = [encoded_query, request.query_string.decode(errors="replace")]
        address, panels = open_link(delivery, page, "&".join(filter(None, queries)))
        delivery.prepare(page)  # now, so that the pools get ready while the scripts load
        hosts = network_addresses(settings.host) if _from_this_computer() else []
        response = Response(filled(documents[page], _fillings(address, panels, hosts)))
        response.cache_control.no_cache = True
        response.add_etag(weak=True)
        response.make_conditional(request)
        return response

    # In place of Dash's page, which is the same for every address, and empty.
    server.view_functions |= dict.fromkeys(("/", "/<path:path>"), serve)


def _fillings(address: Address, panels: Contents, hosts: list[str]) -> dict[str, str]:
    """What fills the document's holes."""
    name = address.scenario.name
    states = panels.pop("control-states", {}).get("controls", {})
    sentences = panels.pop("link-preview", {"headline": ""})
    fillings: dict[str, str] = {id: Markup(content["html"]) for id, content in panels.items()}
    for key in MAIN_SLIDERS:
        value = position(address.scenario, key)
        # A field in another unit than its key's waits for the scripts.
        if value is not None and "unit" not in states.get(key, {}):
            fillings[key] = number_text(value)
    if address.view["present"] == "on":
        fillings["mode"] = "presenting slide" if address.step else "presenting"
    return fillings | {
        "title": PAGES[address.page].tab_title(name),
        "preview-title": ": ".join(filter(None, [name, sentences["headline"]])),
        "description": " ".join(sentences.values()).strip(),
        "notices": notices_of(address),
        "show": address.view["show"],
        "opened": dashboard.opened_script(address.page, address.to_query(), states, hosts),
    }


def _from_this_computer() -> bool:
    """Whether the visitor may learn the machine's addresses.

    Behind a proxy on this machine, only the Host header tells.
    """
    with suppress(ValueError):
        host = (urlsplit(request.host_url).hostname or "").replace("localhost", "127.0.0.1")
        named = ipaddress.ip_address(host)
        sender = ipaddress.ip_address(request.remote_addr or "")
        return sender.is_loopback and (named.is_loopback or named.is_unspecified)
    return False
