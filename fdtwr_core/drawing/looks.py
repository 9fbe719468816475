"""The colours, and how each strategy is drawn."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import cycle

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
    "series9": ("#b0123c", "#ff8fa8"),  # these three are for users' strategies
    "series10": ("#3d2fa8", "#a79dff"),
    "series11": ("#0b6f7c", "#6fd8e6"),
    "tint0": ("#b5d7ec", "#21506f"),
    "tint1": ("#f6cba8", "#74431f"),
    "tint2": ("#b1e2d2", "#1c5a48"),
    "tint3": ("#b4b9c4", "#5a6170"),
    "tint4": ("#d9dce3", "#3d424e"),
    "tint5": ("#d9ca86", "#6b5d1d"),
    "tint6": ("#f3e6ad", "#4b4116"),
    "tint7": ("#d7aacb", "#733f63"),
    "tint8": ("#f1d4e6", "#4f3046"),
    "tint9": ("#f2b8c6", "#6e2a3b"),
    "tint10": ("#c7c2ee", "#3c3670"),
    "tint11": ("#b4dfe5", "#1d535b"),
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
_OWN_LOOKS = (
    Look(9, "14px,3px,5px,3px", "14 3 5 3", "pentagon"),
    Look(10, "2px,2px,2px,7px", "2 2 2 7", "hexagon"),
    Look(11, "4px,7px", "4 7", "triangle-left"),
)


def looks_of(ids: Iterable[str]) -> dict[str, Look]:
    """Users' strategies take theirs in turn."""
    spare = cycle(_OWN_LOOKS)
    return {id: _LOOKS.get(id) or next(spare) for id in ids}
