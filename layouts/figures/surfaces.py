"""Results over two parameters: as surfaces, and as a map of who wins."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from fdtwr_core import Result
from fdtwr_core.arrays import Floats, Mask
from fdtwr_core.inputs.parameters import NUMBERS
from fdtwr_core.physics.strategies import STRATEGIES

from .. import words
from ..theme import LIGHT, LOOKS
from .base import Chart, Marks, Trace, axis, empty_note, extent, layout, note, pointer, shown
from .measures import Measure

_NOTHING = "Nothing feasible"


@dataclass(frozen=True)
class Grid:
    x_key: str
    y_key: str
    x: Floats
    y: Floats
    results: Mapping[str, Result]

    @property
    def axes(self) -> dict[str, dict[str, Any]]:
        return {
            "xaxis": axis(NUMBERS[self.x_key].title, (self.x[0], self.x[-1])),
            "yaxis": axis(NUMBERS[self.y_key].title, (self.y[0], self.y[-1])),
        }

    @property
    def over(self) -> str:
        return " and ".join(words.in_sentence(NUMBERS[key].label) for key in (self.x_key, self.y_key))

    @property
    def hover(self) -> str:
        return f"{NUMBERS[self.x_key].title}: %{{x:.4~g}}<br>{NUMBERS[self.y_key].title}: %{{y:.4~g}}"

    def trace(self, kind: str, name: str, z: Floats, colour: str, **more: Any) -> Trace:
        flat = {"colorscale": [[0, colour], [1, colour]], "showscale": False, "showlegend": True}
        return {"type": kind, "name": name, "x": shown(self.x), "y": shown(self.y), "z": shown(z, 4)} | flat | more


def surface_chart(grid: Grid, measure: Measure, clicks: dict[str, Any] | None = None) -> Chart:
    heights = {id: measure.of(result) for id, result in grid.results.items()}
    data, sentences = [], []
    for id, z in heights.items():
        look, name = LOOKS[id], STRATEGIES[id].short_name
        # Stripes one way, the other way or none tell the surfaces apart without colour.
        striped = {"x": look.index % 3 == 1, "y": look.index % 3 == 2, "z": False}
        span = extent(z)
        stripes = {way: {"show": on, "color": LIGHT["surface"], "highlight": False} for way, on in striped.items()}
        data.append(
            grid.trace(
                "surface",
                name,
                z,
                look.colour,
                uid=id,
                legendgroup=id,
                visible=bool(span),  # Plotly throws on a surface that is all gaps, and the scene stays broken
                contours=stripes,
                lighting={"ambient": 0.75, "diffuse": 0.55, "specular": 0.05},
                hovertemplate=f"{grid.hover}<br>%{{z:.4~g}} {measure.unit}",
            )
        )
        reach = "{} to {}\u00a0{}".format(*map(words.number, span), measure.unit) if span else "infeasible throughout"
        sentences.append(f"{name}: {reach}.")
    zaxis = measure.axis(*heights.values())
    if not extent(*heights.values()):  # without any trace the scene, its axes and its camera would go
        corners: Trace = {"x": shown(grid.x[[0, -1]]), "y": shown(grid.y[[0, -1]]), "z": zaxis["range"]}
        unseen = {"opacity": 0, "hoverinfo": "skip", "showlegend": False, "meta": "outline"}
        data.append({"type": "scatter3d", "mode": "markers", "name": _NOTHING} | corners | unseen)
    scene = grid.axes | {
        "zaxis": zaxis,
        "aspectmode": "manual",
        "aspectratio": {"x": 1, "y": 1, "z": 0.8},
        "camera": {"eye": {"x": -1.2, "y": -1.45, "z": 0.6}, "center": {"x": 0, "y": 0, "z": -0.17}},
    }
    return Chart(
        f"{measure.name} over {grid.over}",
        " ".join(sentences),
        data,
        layout(
            f"{grid.x_key} {grid.y_key} {measure.name}",
            scene=scene,
            margin={"l": 0, "r": 0, "b": 0},
            annotations=empty_note(heights),
            meta={"clicks": clicks},
        ),
    )


def surface_point(x: float | None, y: float | None, results: Mapping[str, Result], measure: Measure) -> Marks:
    marker = {"size": 7, "color": LIGHT["ink"], "line": {"color": LIGHT["surface"], "width": 1}}
    return Marks(
        [
            {
                "type": "scatter3d",
                "mode": "markers",
                "name": f"{STRATEGIES[id].short_name}, now",
                "uid": f"{id}-now",
                "legendgroup": id,
                "showlegend": False,
                "x": [x],
                "y": [y],
                "z": shown(measure.of(result)),
                "marker": marker,
                "hovertemplate": f"%{{z:.4~g}} {measure.unit}",
            }
            for id, result in results.items()
        ]
    )


def winner_map(grid: Grid, clicks: dict[str, Any]) -> Chart:
    efficiencies = np.nan_to_num([result.ee_mbit_per_j for result in grid.results.values()])
    *_, second, best = np.sort(efficiencies, axis=0)
    winners = np.where(best > 0, efficiencies.argmax(axis=0), -1)
    with np.errstate(all="ignore"):
        margins = best / second - 1
    regions = [(STRATEGIES[id].short_name, LOOKS[id].tint, winners == n) for n, id in enumerate(grid.results)]
    regions.append((_NOTHING, LIGHT["shade"], winners < 0))

    data, labels, shares = [], [], []
    for name, colour, won in regions:
        if not won.any():
            continue
        text = np.full(won.shape, "", dtype=object)
        text[won] = [_lead(margin) for margin in margins[won].tolist()]
        hover = f"{grid.hover}<br>%{{text}}" + ("" if name == _NOTHING else " (%{z:.4~g} Mbit/J)")
        z = np.where(won, best, np.nan)
        data.append(grid.trace("heatmap", name, z, colour, text=text.tolist(), hovertemplate=hover, hoverongaps=False))
        shares.append(f"{name}: {words.percent(won.mean())}.")
        if (middle := _deepest(won)) is not None:
            where = {"xref": "x", "yref": "y", "font": {"color": LIGHT["ink"]}}
            labels.append(note(name, grid.x[middle[1]], grid.y[middle[0]], **where))
    return Chart(
        "Who wins where",
        f"Shares of the map over {grid.over}. {' '.join(shares)}",
        data,
        layout(
            f"{grid.x_key} {grid.y_key}",
            **grid.axes,
            annotations=labels,
            meta={"clicks": clicks, "z": "Best efficiency (Mbit/J)"},
        ),
    )


def map_point(x: float | None, y: float | None) -> Marks:
    return Marks(
        [pointer("Now", np.array(x, float), np.array(y, float), "circle", hoverinfo="skip", hovertemplate=None)]
    )


def rates_map(title: str, rates: Floats, z: Floats, z_title: str) -> Chart:
    """One quantity, in percent, over the two rates."""
    span = extent(z)
    trace = {
        "type": "contour",
        "name": z_title,
        "x": shown(rates),
        "y": shown(rates),
        "z": shown(z),
        "colorscale": [[0, LIGHT["shade"]], [1, LIGHT["series0"]]],
        "line": {"color": LIGHT["surface"]},
        "connectgaps": False,
        "colorbar": {"title": {"text": z_title, "side": "right"}, "thickness": 12, "outlinewidth": 0},
        "hovertemplate": "%{x:.4~g} and %{y:.4~g} Mbps: %{z:.3~g} %<extra></extra>",
    }
    return Chart(
        title,
        "From {} to {}\u00a0%. Blank is infeasible.".format(*map(words.number, span)) if span else f"{_NOTHING}.",
        [trace],
        layout(
            title,
            xaxis=axis("Forward rate (Mbps)", (rates[0], rates[-1])),
            yaxis=axis("Reverse rate (Mbps)", (rates[0], rates[-1])),
            annotations=empty_note({"": z}),
            meta={"z": z_title},
        ),
    )


def _lead(margin: float) -> str:
    if np.isnan(margin):
        return "No strategy carries the traffic"
    return "The only feasible one" if np.isinf(margin) else f"Leads by {words.percent(margin)}"


def _deepest(region: Mask) -> tuple[int, int] | None:
    """A cell well inside the region, for its label; None if it is too narrow for one."""
    inside, depth = np.pad(region, 1), 0
    while True:
        core = inside & np.roll(inside, 1, 1) & np.roll(inside, -1, 1)
        if depth % 3 == 0:  # a label is wider than it is tall
            core &= np.roll(inside, 1, 0) & np.roll(inside, -1, 0)
        if not core.any():
            break
        inside, depth = core, depth + 1
    rows, columns = np.nonzero(inside)
    middle = len(rows) // 2
    return (int(rows[middle]) - 1, int(columns[middle]) - 1) if depth > len(region) // 14 else None
