"""The named radios, and which of them is where. The fit of a user's own table is in callbacks/datasheets.py."""

from markupsafe import Markup

from fdtwr_core import named_radios
from layouts.base.markup import tag
from layouts.fragments import radios
from layouts.sections.radios import about_the_named_radios, own_radio

from ..context import Context
from ..panel import panel
from .arrange import box, page


@panel("named-radios")
def named(context: Context) -> Markup:
    return radios.named(named_radios(), context.scenario)


@panel("radios-in-use")
def in_use(context: Context) -> Markup:
    return radios.in_use(named_radios(), context.scenario)


_WHAT_IT_SETS = "A radio sets a node’s power limit and what it draws. Rate, modem and distances stay as they are."
PAGE = page(
    "radios",
    "Radios",
    own_radio(),
    box("The nodes now", in_use, tag("p.note", _WHAT_IT_SETS)),
    box("Named radios", about_the_named_radios(), named),
    for_reading=True,
)
