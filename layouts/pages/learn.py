"""Lessons, and the model's equations."""

from markupsafe import Markup

from ..markup import join, tag
from ..widgets import chart, panel, row


def build() -> Markup:
    veiled = tag("p.veil", "Make your prediction, and the figure appears here.", data_when="guess=")
    revealed = tag("div", chart("lesson-figure", size="tall"), data_when="guess")
    figure = tag("div", veiled, revealed, data_when="lesson", hidden=True)
    return join(row(panel("lesson", "box"), figure, kind="lesson"), panel("reference", "stack"))
