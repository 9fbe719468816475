"""What a slider's track shows: the winner along it, in colours and in words."""

from collections.abc import Sequence
from typing import Any

from markupsafe import Markup

from fdtwr_core.drawing.looks import look_of
from fdtwr_core.inputs.parameters import Number
from fdtwr_core.studies.ranges import Stretch

from ..base import words
from ..base.markup import join, tag


def track(number: Number, stretches: Sequence[Stretch]) -> dict[str, Any]:
    """`Track` in assets/base/types.d.ts."""
    rows = (_row(stretch, _extent(number, stretch, stretches)) for stretch in stretches)
    return {
        "stretches": [(float(f"{each.high:.5g}"), _colour(each)) for each in stretches],
        "html": str(join(tag("strong", "Who wins along this slider"), " ", rows)),
    }


def _colour(stretch: Stretch) -> str | None:
    return f"var(--series{look_of(stretch.winner).index})" if stretch.winner else None


def _row(stretch: Stretch, extent: str) -> Markup:
    if stretch.winner:
        name, key = stretch.winner.short_name, tag("i", style=f"background:{_colour(stretch)}")
    else:
        name, key = "Nothing feasible", tag("i")
    return tag("p", key, tag("span", f"{name}: ", tag("span.extent", f"{extent}.")), " ")


def _extent(number: Number, stretch: Stretch, stretches: Sequence[Stretch]) -> str:
    """Where a stretch lies, in words."""
    place = stretches.index(stretch)
    if len(stretches) == 1:
        return "all along"
    if stretch.low == stretch.high:
        return f"at {words.amount(stretch.low, number.unit, words.exact)}"
    low = _border(stretches[place - 1], stretch)
    if stretch is stretches[-1]:
        return f"from {words.amount(low, number.unit)}"
    high = _border(stretch, stretches[place + 1])
    if place == 0:
        return f"up to {words.amount(high, number.unit)}"
    return words.stretch(low, high, number.unit)


def _border(before: Stretch, after: Stretch) -> float:
    """The value that two neighbours both name: a single point's, or else their gap's middle."""
    for each in (before, after):
        if each.low == each.high:
            return each.low
    return (before.high + after.low) / 2
