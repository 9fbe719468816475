"""Why one strategy's optimum is where it is, and whether a mix does better."""

from markupsafe import Markup

from ..base.markup import join, tag
from ..base.view_keys import SLOT_KEYS
from ..controls.widgets import box, chart, choice_toggles, number_field, panel, row, slider, toolbar, view


def build() -> Markup:
    own = box(
        "Try your own schedule",
        tag("p.note.screen-only", "Move a slider, or click the plot."),
        (number_field(view(key), slider(view(key)), data_slot=key) for key in SLOT_KEYS),
        panel("own-schedule"),
        panel("own-controls"),
    )
    return join(
        toolbar(choice_toggles(view("strategy"), **dict.fromkeys(SLOT_KEYS))),
        row(chart("landscape", marks=True, size="tall"), own, kind="wide-left"),
        row(chart("naive"), kind="one"),
        row(chart("amplifier-draw"), chart("amplifiers")),
        box("Can a mix of strategies do better?", panel("mix", slow=True)),
        row(chart("mix-plane", slow=True, size="tall"), chart("mix-split", marks=True, slow=True, size="tall")),
    )
