"""Lessons, and the model's equations."""

from markupsafe import Markup

from ..base.markup import join, tag
from ..controls.dialogs import export_bar
from ..controls.widgets import action, chart, panel, row


def build() -> Markup:
    veiled = tag("p.veil", "Make your prediction, and the figure appears here.", data_when="guess=")
    revealed = tag("div", chart("lesson-figure", size="tall"), data_when="guess")
    figure = tag("div", veiled, revealed, data_when="lesson", hidden=True)
    saving = export_bar(
        action("Save all lessons as a file", "save-lessons", data_when="lesson="),
        action("Save this lesson as a file", "save-lessons", data_when="lesson", hidden=True),
    )
    return join(row(panel("lesson", "box"), figure, kind="lesson"), saving, panel("reference", "stack"))
