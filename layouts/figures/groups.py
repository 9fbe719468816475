"""Bars side by side, in a labelled group for each strategy."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fdtwr_core import Result
from fdtwr_core.physics.strategies import STRATEGIES

from ..steps import stepped
from ..theme import LIGHT, LOOKS
from .base import Trace, in_two_lines, layout, note, shown

NONE_FEASIBLE = "No strategy is feasible."
_MOST_LEVEL_NAMES = 4  # more are slanted, and their bars' own ticks are left to the pointer


class Groups:
    def __init__(self, members: Mapping[str, Sequence[str]]) -> None:
        self.ticks = [tick for ticks in members.values() for tick in ticks]
        self.labels = [
            f"{STRATEGIES[id].short_name}: {tick}".removesuffix(": ") for id, ticks in members.items() for tick in ticks
        ]
        self.places: list[float] = []
        self.middles = {}
        for id, ticks in members.items():
            first = self.places[-1] + (1.7 if len(ticks) > 1 else 1) if self.places else 0
            self.places += [round(first + index, 1) for index in range(len(ticks))]
            self.middles[id] = (first + self.places[-1]) / 2

    def trace(self, name: str, y: ArrayLike, digits: int = 5, **more: Any) -> Trace:
        """`y` has a height for each bar, or a row of them for each step."""
        hover = {"hovertext": self.labels, "hovertemplate": "%{hovertext}: %{y:.4~g}"}
        return (
            {"type": "bar", "name": name, "x": self.places, "y": stepped(np.atleast_2d(shown(y, digits)))}
            | hover
            | more
        )

    def layout(
        self, identity: str, results: Mapping[str, Result], yaxis: dict[str, Any], **more: Any
    ) -> dict[str, Any]:
        xaxis = {"ticks": "", "showgrid": False, "range": [-0.7, self.places[-1] + 0.7], "fixedrange": True}
        names = [STRATEGIES[id].short_name for id in self.middles]
        notes = [
            note(
                "infeasible",
                x,
                0.02,
                xref="x",
                yanchor="bottom",
                textangle=-90,
                visible=stepped(np.atleast_1d(~feasible)),
            )
            for x, feasible in ((x, np.asarray(results[id].feasible)) for id, x in self.middles.items())
        ]
        if len(names) > _MOST_LEVEL_NAMES:
            xaxis |= {"tickvals": list(self.middles.values()), "ticktext": names, "tickangle": -40, "automargin": True}
        else:
            xaxis |= {
                "tickvals": self.places,
                "ticktext": self.ticks,
                "tickangle": 0,
                "showticklabels": any(self.ticks),
            }
            above = " <br>" * any(self.ticks)  # an empty first line makes room for the ticks, at any size of type
            for name, x in zip(names, self.middles.values(), strict=True):
                text = above + in_two_lines(name)
                notes.append(note(text, x, 0, xref="x", yanchor="top", yshift=-3, font={"weight": 600}))
        return layout(identity, xaxis=xaxis, yaxis=yaxis, annotations=notes, legend={"traceorder": "normal"}, **more)


def shades(ids: Sequence[str], depth: int) -> dict[str, Any]:
    """Bars in their strategies' colours: solid, tinted, hollow or hatched."""
    colours, tints = [LOOKS[id].colour for id in ids], [LOOKS[id].tint for id in ids]
    marker = {
        "color": (colours, tints, LIGHT["surface"], LIGHT["surface"])[depth],
        "line": {"color": colours, "width": 1.5},
    }
    hatching = {"shape": "/", "fillmode": "overlay", "fgcolor": tints, "size": 6, "solidity": 0.5}
    return marker | ({"pattern": hatching} if depth == 3 else {})
