"""The first page: who wins, the relay at work, and the curves and bars."""

from markupsafe import Markup

from ..base.markup import tag
from ..controls.widgets import chart, choice_toggles, panel, select, view


def build() -> Markup:
    swap = tag("div.swap", choice_toggles(view("show")), tag("span.note", "or press C"))
    return tag(
        "div.instrument",
        panel("cards", "cards"),
        panel("scene", "box", role="group", aria_label="The relay, to scale"),
        swap,
        chart("ee-rate", marks=True, size="compact"),
        chart("slots", size="compact"),
        chart("powers", size="compact"),
        panel("comparison"),
        panel("ladder", "box"),
        chart("ee-parameter", marks=True, control=select(view("against"), labelled=False)),
        chart("energy"),
    )
