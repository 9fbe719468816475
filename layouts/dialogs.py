"""Share, and Save."""

from typing import Any

from markupsafe import Markup

from .markup import join, tag
from .widgets import action, download, file_picker, message, panel, text_box, toolbar


def dialogs() -> Markup:
    return join(_share(), _save())


def _dialog(id: str, title: str, *children: Any) -> Markup:
    head = tag("div.dialog-head", tag("h2", title, id=f"{id}-title"), action("Close", "close"))
    return tag("dialog", head, *children, id=id, aria_labelledby=f"{id}-title")


def _share() -> Markup:
    local = (
        tag("strong", "Only this computer can open this address. "),
        "To serve the room, start with ",
        tag("code", "make run HOST=0.0.0.0"),
        " or ",
        tag("code", "fdtwr serve --host 0.0.0.0"),
        ", open the page under this computer's network name or address, and share again.",
    )
    hosts = (tag("label", "This computer's address in the room", for_="share-host"), tag("select", id="share-host"))
    return _dialog(
        "share",
        "Share this view",
        tag("p.drift", local, id="share-local"),
        tag("div.select", hosts, id="share-hosts"),
        tag("div", id="share-code"),
        tag("textarea", id="share-link", readonly=True, rows=2, aria_label="Link"),
        tag("p.note", id="share-status", role="status"),
    )


def _save() -> Markup:
    name = (tag("label", "Name", for_="field-name"), text_box("name", "Name", placeholder="Optional"))
    return _dialog(
        "save",
        "Save or load",
        tag("div.field-row.wide", name),
        message("name"),
        toolbar(
            download("Save as JSON", "scenario.json"),
            file_picker("scenario-file", "Load JSON", ".json,application/json"),
            download("HTML report", "report.html"),
        ),
        panel("python"),
        toolbar(action("Copy as Python", "copy-python"), tag("p", id="save-status", role="status")),
    )
