"""Efficiency over two parameters."""

from markupsafe import Markup

from fdtwr_core.inputs.parameters import NUMBERS

from ..base.markup import join, tag
from ..controls.widgets import chart, message, row, select, toggles, toolbar, view
from .paper_figures import PAIRS


def build() -> Markup:
    pairs = {f"{NUMBERS[x].label} × {NUMBERS[y].label}": {"x": x, "y": y} for x, y in PAIRS}
    axes = tag("div.box.axes.screen-only", (select(view(key)) for key in "xyz"), message("x", "y"))
    return join(
        toolbar(toggles("The paper's pairs of axes", pairs)),
        row(
            chart("surface", marks=True, size="large.deep"),
            tag("div.stack", chart("winners", marks=True), axes),
            kind="wider-left",
        ),
        tag(
            "p.note.screen-only",
            "Drag the surfaces to turn them; zoom with Ctrl or ⌘ and the wheel, or with a pinch. Point at a name "
            "in the legend to bring its surface forward, and click it to hide it. Click a surface, or click or drag "
            "on the map, to move the sliders there.",
        ),
    )
