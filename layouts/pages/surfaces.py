"""Efficiency over two parameters."""

from markupsafe import Markup

from fdtwr_core.inputs.parameters import NUMBERS

from ..markup import join, tag
from ..paper_figures import PAIRS
from ..widgets import chart, message, row, select, toggles, toolbar, view


def frame() -> Markup:
    pairs = {f"{NUMBERS[x].label} × {NUMBERS[y].label}": {"x": x, "y": y} for x, y in PAIRS}
    return join(
        toolbar(toggles("The paper's pairs of axes", pairs)),
        toolbar((select(view(key)) for key in "xyz"), message("x", "y")),
        row(chart("surface", marks=True, size="tall"), chart("winners", marks=True, size="tall"), kind="wide-left"),
        tag(
            "p.note",
            "Drag to rotate, and click a name in the legend to hide its surface. "
            "Click a surface or the map to move the sliders there.",
        ),
    )
