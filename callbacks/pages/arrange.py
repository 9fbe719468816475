"""Puts panels and plain HTML together into a page, which then knows its panels."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from markupsafe import Markup

from layouts.base.markup import join, tag
from layouts.controls import widgets
from layouts.documents.dashboard import PageLayout

from ..panel import Panel


@dataclass(frozen=True)
class Group:
    """Some HTML, and the panels that have their places in it."""

    html: Markup
    panels: Sequence[Panel]


@dataclass(frozen=True)
class Page(PageLayout):
    panels: Sequence[Panel]


Child = Panel | Group | Markup


def page(path: str, title: str, *children: Child, for_reading: bool = False) -> Page:
    whole = _wrapped(join, children)
    return Page(path, title, whole.html, for_reading, whole.panels)


def row(*children: Child, kind: str = "two") -> Group:
    """`kind` is "one" or "two" for equal columns, or "wide-left"."""
    return _wrapped(partial(widgets.row, kind=kind), children)


def box(title: str, *children: Child, **attributes: Any) -> Group:
    return _wrapped(partial(widgets.box, title, **attributes), children)


def group(name: str, *children: Child, **attributes: Any) -> Group:
    """Any other element, as `tag` makes it."""
    return _wrapped(partial(tag, name, **attributes), children)


def _wrapped(wrap: Callable[..., Markup], children: Sequence[Child]) -> Group:
    html = (child if isinstance(child, Markup) else child.html for child in children)
    panels: list[Panel] = []
    for child in children:
        if isinstance(child, Panel):
            panels.append(child)
        elif isinstance(child, Group):
            panels += child.panels
    return Group(wrap(*html), panels)
