"""A strategy's look, outside the charts."""

from markupsafe import Markup
from numpy.typing import ArrayLike

from .markup import tag
from .theme import LOOKS
from .vectorised import each


def swatch(ids: ArrayLike) -> Markup:
    """A strategy's line, as in the charts."""
    stroke = each(lambda id: f"var(--series{LOOKS[id].index})", ids)
    line = tag("path", d="M0 4H26", stroke=stroke, stroke_dasharray=each(lambda id: LOOKS[id].dash_array, ids))
    return tag("svg.swatch", line, viewBox="0 0 26 8", aria_hidden="true")


def own_colours(id: str) -> str:
    """For the style of an element that stands for a strategy."""
    return f"--own:var(--series{LOOKS[id].index});--own-tint:var(--tint{LOOKS[id].index})"
