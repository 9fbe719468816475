"""Colours and line styles. Figures name the light colours, and the browser swaps in the dark ones."""

from dataclasses import dataclass
from typing import Any

from fdtwr_core.physics.strategies import STRATEGIES

# `system-ui` comes late, as on a bare Linux it is a very wide face.
FONT = 'Inter, -apple-system, BlinkMacSystemFont, "Segoe UI", Roboto, "Noto Sans", Arial, system-ui, sans-serif'
# name: (light, dark). The page's own CSS variables are written from this too.
COLOURS = {
    "page": ("#f5f6f8", "#14161b"),
    "surface": ("#ffffff", "#1d2027"),
    "ink": ("#1b1f27", "#eceef2"),
    "muted": ("#565e6c", "#a9b0bd"),
    "rule": ("#e1e4ea", "#343945"),
    "edge": ("#868e9c", "#788091"),
    "shade": ("#eceef3", "#292d37"),
    "accent": ("#5244c2", "#b0a6ff"),
    "danger": ("#b3261e", "#ff9d94"),
    "sand": ("#e3a82b", "#d9a441"),
    "rose": ("#c98bb1", "#a8688f"),
    "slate": ("#7b8aa3", "#8795ad"),
    "mist": ("#cfd5df", "#4b5262"),
    # After Okabe and Ito, for colour-blind readers; each with a tint for areas.
    "series0": ("#0072b2", "#5ab4ec"),
    "series1": ("#d55e00", "#f5954e"),
    "series2": ("#008a65", "#3cc79b"),
    "series3": ("#a8508b", "#e39bc8"),
    "series4": ("#8a6d00", "#e6c84a"),
    "series5": ("#444b59", "#c5cad4"),
    "tint0": ("#b5d7ec", "#21506f"),
    "tint1": ("#f6cba8", "#74431f"),
    "tint2": ("#b1e2d2", "#1c5a48"),
    "tint3": ("#e6c5db", "#613a53"),
    "tint4": ("#ebdfae", "#5c4f17"),
    "tint5": ("#c9cdd6", "#474d5a"),
}
LIGHT = {name: light for name, (light, _) in COLOURS.items()}


@dataclass(frozen=True)
class Look:
    """How one strategy is drawn everywhere. Colour is never the only difference."""

    index: int
    dash: str
    dash_array: str  # the same pattern, for SVG
    symbol: str

    @property
    def colour(self) -> str:
        return LIGHT[f"series{self.index}"]

    @property
    def tint(self) -> str:
        return LIGHT[f"tint{self.index}"]


PATTERNS = (
    Look(0, "solid", "none", "circle"),
    Look(1, "dash", "8 5", "square"),
    Look(2, "dot", "3 3", "diamond"),
    Look(3, "dashdot", "8 3 3 3", "triangle-up"),
    Look(4, "longdash", "14 5", "triangle-down"),
    Look(5, "longdashdot", "14 4 3 4", "star"),
)
LOOKS = {id: PATTERNS[index] for index, id in enumerate(STRATEGIES)}


def css_variables() -> str:
    light, dark = ("".join(f"--{name}:{pair[side]};" for name, pair in COLOURS.items()) for side in (0, 1))
    return f":root{{{light}--font:{FONT}}}@media(prefers-color-scheme:dark){{:root{{{dark}}}}}"


def _template(size: int, line: float, grid: str) -> dict[str, Any]:
    axis = {"gridcolor": LIGHT[grid], "linecolor": LIGHT["edge"], "zeroline": False}
    flat = axis | {"showline": True, "ticks": "outside", "ticklen": 4, "tickcolor": LIGHT["edge"]}
    flat |= {"title": {"standoff": 8}, "exponentformat": "power"}
    deep = axis | {"showbackground": False, "showspikes": False, "nticks": 6}
    # A scene does not make room for its labels, so large ones collide.
    deep |= {"tickfont": {"size": min(size - 1, 13)}, "title": {"font": {"size": min(size + 2, 16)}}}
    return {
        "layout": {
            "font": {"family": FONT, "size": size, "color": LIGHT["ink"]},
            "paper_bgcolor": LIGHT["surface"],
            "plot_bgcolor": LIGHT["surface"],
            "margin": {"l": size * 4.4, "r": size, "t": size * 2.6, "b": size * 4.2},
            "xaxis": flat,
            "yaxis": flat,
            "scene": {"xaxis": deep, "yaxis": deep, "zaxis": deep},
            "legend": {
                "orientation": "h",
                "x": 0,
                "y": 1.02,
                "yanchor": "bottom",
                "tracegroupgap": 0,
                "bgcolor": "rgba(0,0,0,0)",
                "itemwidth": max(30, line * 11),
            },
            "hoverlabel": {"bgcolor": LIGHT["surface"], "font": {"color": LIGHT["ink"]}, "namelength": -1},
            "annotationdefaults": {"showarrow": False},
        },
        "data": {"scatter": [{"line": {"width": line}, "marker": {"size": line * 2 + 5}}]},
    }


def for_browser() -> dict[str, Any]:
    return {
        "templates": {
            "narrow": _template(11, 2.2, "rule"),
            "normal": _template(12, 2.5, "rule"),
            "presenter": _template(18, 5, "mist"),
        },
        "dark": dict(COLOURS.values()),
    }
