"""What every HTML document has, served or saved."""

from typing import Any

from markupsafe import Markup

from ..base import theme
from ..base.markup import tag


def html_page(title: Any, head: Any, body: Markup, styles: str = "", **attributes: Any) -> Markup:
    metas = (
        tag("meta", charset="utf-8"),
        tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
        tag("meta", name="color-scheme", content="light dark"),
    )
    whole_head = tag("head", metas, tag("title", title), head, tag("style", Markup(theme.css() + styles)))
    return Markup("<!DOCTYPE html>\n") + tag("html", whole_head, body, lang="en", **attributes)
