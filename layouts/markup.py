"""HTML in which text is escaped unless it is already `Markup`."""

import json
from collections.abc import Iterable, Mapping, Sequence
from html import escape
from typing import Any
from urllib.parse import urlencode

from markupsafe import Markup


def join(*children: Any) -> Markup:
    """Text, markup, or iterables of them; None and False are left out."""
    return Markup(_joined(children))


def tag(name: str, /, *children: Any, **attributes: Any) -> Markup:
    """`name` may carry classes, as `p.note`. Underscores in attribute names become hyphens."""
    name, *classes = name.split(".")
    written = f' class="{" ".join(classes)}"' if classes else ""
    for key, value in attributes.items():
        if value is not None:
            written += f' {key.replace("_", "-")}="{escape(str(value))}"'
    closing = "" if name in ("input", "br") else f"{_joined(children)}</{name}>"
    return Markup(f"<{name}{written}>{closing}")


def set_button(label: Any, changes: Mapping[str, str | None], kind: str = "button", **attributes: Any) -> Markup:
    """Changes some keys of the address; None removes one."""
    return tag(f"button.{kind}", label, type="button", data_set=json.dumps(changes), **attributes)


def go_link(label: Any, page: str, query: Mapping[str, str], kind: str = "go", **attributes: Any) -> Markup:
    """Opens a page with a whole new scenario. The address is relative, so a path prefix is kept."""
    return tag(f"a.{kind}", label, href=f"./{page}?{urlencode(query)}", data_go=page, **attributes)


def table(header: Sequence[Any], rows: Iterable[Sequence[Any]], label: str, kind: str = "numbers") -> Markup:
    """The first cell heads its row. A wide table scrolls inside its box, by keyboard too."""
    head = tag("thead", tag("tr", (tag("th", cell, scope="col") for cell in header)))
    body = (tag("tr", tag("th", row[0], scope="row"), (tag("td", cell) for cell in row[1:])) for row in rows)
    inner = tag(f"table.{kind}", head, tag("tbody", body))
    return tag("div.scroller", inner, tabindex=0, role="group", aria_label=label)


def _joined(children: Iterable[Any]) -> str:
    parts: list[str] = []
    for child in children:
        if isinstance(child, Markup):
            parts.append(child)
        elif isinstance(child, str):
            parts.append(escape(child))
        elif child is not None and child is not False:
            parts.append(_joined(child))
    return "".join(parts)
