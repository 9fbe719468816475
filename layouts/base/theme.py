"""Colours and line styles. Figures name the light colours, and the browser swaps in the dark ones."""

from dataclasses import dataclass
from typing import Any

from fdtwr_core.physics.strategies import STRATEGIES

from .units import LADDERS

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
    "plum": ("#a8508b", "#e39bc8"),
    "olive": ("#8a6d00", "#e6c84a"),
    # A colour for each strategy and a tint for its areas, after Okabe and Ito for colour-blind readers.
    # The paper's three come first, then a deep and a light shade for each further family.
    "series0": ("#0072b2", "#5ab4ec"),
    "series1": ("#d55e00", "#f5954e"),
    "series2": ("#008a65", "#3cc79b"),
    "series3": ("#30353f", "#e2e5ea"),
    "series4": ("#7d8594", "#949cab"),
    "series5": ("#6f5600", "#f0dc7a"),
    "series6": ("#b38a00", "#c4a21f"),
    "series7": ("#7d2f6b", "#f0b6de"),
    "series8": ("#c268a3", "#c878b0"),
    "tint0": ("#b5d7ec", "#21506f"),
    "tint1": ("#f6cba8", "#74431f"),
    "tint2": ("#b1e2d2", "#1c5a48"),
    "tint3": ("#b4b9c4", "#5a6170"),
    "tint4": ("#d9dce3", "#3d424e"),
    "tint5": ("#d9ca86", "#6b5d1d"),
    "tint6": ("#f3e6ad", "#4b4116"),
    "tint7": ("#d7aacb", "#733f63"),
    "tint8": ("#f1d4e6", "#4f3046"),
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


# Beyond the paper's three, a family shares its hue and its kind of dash.
_LOOKS = {
    "fd-1ts": Look(0, "solid", "none", "circle"),
    "fd-2ts": Look(1, "dash", "8 5", "square"),
    "hd-2ts": Look(2, "dot", "3 3", "diamond"),
    "direct-fd": Look(3, "18px,4px", "18 4", "x"),
    "direct-hd": Look(4, "12px,9px", "12 9", "cross"),
    "hd-3ts": Look(5, "10px,3px,2px,3px", "10 3 2 3", "triangle-up"),
    "hd-4ts": Look(6, "10px,3px,2px,3px,2px,3px", "10 3 2 3 2 3", "triangle-down"),
    "af-fd": Look(7, "6px,2px", "6 2", "star"),
    "af-hd": Look(8, "6px,2px,6px,8px", "6 2 6 8", "hexagram"),
}
# A strategy that is not listed borrows a look.
LOOKS = {id: _LOOKS.get(id, list(_LOOKS.values())[n % len(_LOOKS)]) for n, id in enumerate(STRATEGIES)}


def css() -> str:
    """The colours as variables; and while a strategy is brought forward, whatever has another's colour fades."""
    light, dark = ("".join(f"--{name}:{pair[side]};" for name, pair in COLOURS.items()) for side in (0, 1))
    rules = [f":root{{{light}--font:{FONT}}}@media screen and (prefers-color-scheme:dark){{:root{{{dark}}}}}"]
    painted = {
        id: ",".join(f'[style*="rgb{tuple(bytes.fromhex(shade[1:]))}"]' for shade in COLOURS[f"series{look.index}"])
        for id, look in LOOKS.items()
    }
    for when, shades, opacity in [
        ("", ",".join(painted.values()), 0.18),
        *((f'="{id}"', painted[id], 1) for id in LOOKS),
    ]:
        shapes = f"[data-forward{when}] .plot path:is({shades})"
        rules.append(f"{shapes},{shapes}+.bartext{{opacity:{opacity}!important}}")
    return "".join(rules)


def _template(size: int, line: float, grid: str) -> dict[str, Any]:
    axis = {"gridcolor": LIGHT[grid], "linecolor": LIGHT["edge"], "zeroline": False, "exponentformat": "none"}
    flat = axis | {"showline": True, "ticks": "outside", "ticklen": 4, "tickcolor": LIGHT["edge"]}
    flat |= {"title": {"standoff": 8, "font": {"size": min(size + 2, 18)}}}
    deep = axis | {"showbackground": False, "showspikes": False, "nticks": 6}
    # A scene does not make room for its labels, so large ones collide.
    deep |= {"tickangle": 0, "tickfont": {"size": min(size + 1, 14)}, "title": {"font": {"size": min(size + 2, 16)}}}
    return {
        "layout": {
            "font": {"family": FONT, "size": size, "color": LIGHT["ink"]},
            "paper_bgcolor": LIGHT["surface"],
            "plot_bgcolor": LIGHT["surface"],
            "margin": {"l": size * 4.4, "r": size * 1.4, "t": size * 2.6, "b": size * 4.2},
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
        "data": {
            "scatter": [{"line": {"width": line}, "marker": {"size": line * 2 + 5}}],
            "bar": [{"constraintext": "none"}],  # or Plotly shrinks a label to fit its bar
        },
    }


def for_browser() -> dict[str, Any]:
    return {
        "templates": {
            "narrow": _template(11, 2.2, "rule"),
            "normal": _template(12, 2.5, "rule"),
            "image": _template(17, 3.5, "rule"),
            "presenter": _template(18, 5, "mist"),
        },
        "units": LADDERS,
        "dark": dict(COLOURS.values()),
    }
