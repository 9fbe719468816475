"""Curves, a map of winners or a surface, with Matplotlib, which is imported only to draw one."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats
from ..errors import InputError, import_extra, quoted
from ..inputs.parameters import Choice, leaf_keys
from ..inputs.scenario import Scenario
from ..inputs.values import checked_choice, checked_number, unknown_key
from ..physics.strategies import Chosen, strategies_of
from ..studies.design import require_single
from ..studies.sweeps import knowing, moved_keys
from .measures import EFFICIENCY, MEASURES

_MEASURE = Choice(
    "measure", "Measure", {key: each.quantity.label for key, each in MEASURES.items()}
)
_RATE = "total_rate_mbps"
_MOST_POINTS = {"curves": 10_000, "a map": 250_000, "a surface": 10_000}


def plot(
    scenario: Scenario,
    over: Mapping[str, ArrayLike],
    *,
    measure: str = "ee",
    strategies: Chosen = None,
    ax: Any = None,
    limits: bool = False,
    spectral: bool = False,
    surface: bool = False,
) -> Any:
    """Draws curves over one key, and over two a map of winners or a `surface`.

    `limits` adds those of `efficiency_limit` to curves of efficiency. `spectral` shows the total
    rate over the bandwidth. Without `ax`, the figure suits one column of a journal. It returns
    Matplotlib's Axes.
    """
    require_single(scenario)
    if not isinstance(over, Mapping) or len(over) not in (1, 2):
        raise InputError(
            f"over: {quoted(over)} is not a dict of one key or two, each with its values", ("over",)
        )
    chosen = strategies_of(strategies)
    scenario = knowing(scenario, list(over), chosen)
    shown = MEASURES[checked_choice(_MEASURE, measure)]
    values = _checked_axes(scenario, over)
    surface = surface or getattr(ax, "name", "") == "3d"
    kind = "a surface" if surface else "a map"
    if len(values) == 1:
        kind = "curves"
    if surface and (kind == "curves" or getattr(ax, "name", "3d") != "3d"):
        raise InputError("a surface takes two keys, and 3D axes or none")
    if limits and (kind != "curves" or shown is not EFFICIENCY):
        raise InputError("the limits go with curves of the efficiency")
    if kind == "a map" and shown is not EFFICIENCY:
        raise InputError(
            "a map shows who is most efficient; for another measure, ask for a surface"
        )
    if spectral and (_RATE not in values or "bandwidth_mhz" in values):
        raise InputError(f"spectral efficiency needs {_RATE} as an axis, and one bandwidth")
    if math.prod(map(len, values.values())) > _MOST_POINTS[kind]:
        raise InputError(f"{kind} can have up to {_MOST_POINTS[kind]:,} points")
    if not chosen:
        raise InputError("strategies: the list is empty", ("strategies",))
    require_matplotlib()
    from .pictures import Picture

    picture = Picture(scenario, values, chosen, _RATE if spectral else None, ax)
    if kind == "curves":
        return picture.curves(shown, limits=limits)
    return picture.surfaces(shown) if surface else picture.map()


def require_matplotlib() -> Any:
    return import_extra("Matplotlib", "plot", "a figure")


def _checked_axes(scenario: Scenario, over: Mapping[str, ArrayLike]) -> dict[str, Floats]:
    axes, numbers = {}, scenario.key_table.numbers
    for key, given in over.items():
        if key not in numbers:
            raise unknown_key(str(key), numbers)
        if not moved_keys(scenario, key):
            raise InputError(
                f"{key} would change nothing, as the scenario sets {', '.join(leaf_keys(key))}",
                (key,),
            )
        values = checked_number(numbers[key], given)
        axes[key] = np.unique(values)
        if np.ndim(values) != 1 or axes[key].size < 2:
            raise InputError(f"{key}: give a list of two values or more", (key,))
    return axes
