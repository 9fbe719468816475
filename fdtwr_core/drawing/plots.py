"""Curves, a map of winners or a surface, with Matplotlib. That is imported only when a plot is drawn."""

import math
from collections.abc import Mapping
from contextlib import nullcontext
from importlib import import_module
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats
from ..errors import InputError, quoted
from ..inputs.parameters import NUMBERS, Choice, leaf_keys
from ..inputs.scenario import Scenario
from ..inputs.values import checked_choice, checked_number, unknown_key
from ..optimum.solver import solve
from ..physics.strategies import Chosen
from ..studies.design import require_single
from ..studies.limit import both_limits
from ..studies.sweeps import moved_keys
from .layers import axis_of, layers_of
from .measures import EFFICIENCY, MEASURES
from .units import suited

_MEASURE = Choice("measure", "Measure", {key: each.quantity.label for key, each in MEASURES.items()})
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
    """Draws curves over one key, and over two a map of winners or a `surface`. It returns Matplotlib's Axes.

    `limits` adds those of `efficiency_limit` to curves of efficiency. `spectral` shows the total rate over the
    bandwidth. Without `ax`, the figure suits one column of a journal.
    """
    require_single(scenario)
    shown, values = MEASURES[checked_choice(_MEASURE, measure)], _checked_axes(scenario, over)
    surface = surface or getattr(ax, "name", "") == "3d"
    kind = "curves" if len(values) == 1 else "a surface" if surface else "a map"
    if surface and (kind == "curves" or getattr(ax, "name", "3d") != "3d"):
        raise InputError("a surface takes two keys, and 3D axes or none")
    if limits and (kind != "curves" or shown is not EFFICIENCY):
        raise InputError("the limits go with curves of the efficiency")
    if kind == "a map" and shown is not EFFICIENCY:
        raise InputError("a map shows who is most efficient; for another measure, ask for a surface")
    if spectral and (_RATE not in values or "bandwidth_mhz" in values):
        raise InputError(f"spectral efficiency needs {_RATE} as an axis, and one bandwidth")
    if math.prod(map(len, values.values())) > _MOST_POINTS[kind]:
        raise InputError(f"{kind} can have up to {_MOST_POINTS[kind]:,} points")
    matplotlib = require_matplotlib()
    from . import artists
    from .journal import STYLE, new_axes

    grid = scenario.replace(**dict(zip(values, np.meshgrid(*values.values(), sparse=True), strict=True)))
    results = solve(grid, strategies=strategies)
    if not results:
        raise InputError("strategies: the list is empty", ("strategies",))
    peak = np.fmax.reduce([shown.of(result) for result in results.values()], axis=None)
    size, unit = suited(peak, shown.quantity.unit)
    layers, height_title = [*layers_of(results, shown, size)], shown.quantity._replace(unit=unit).title
    axes = [axis_of(key, each, scenario["bandwidth_mhz"] if spectral else None) for key, each in values.items()]
    with matplotlib.rc_context(STYLE) if ax is None else nullcontext():
        ax = new_axes(in_3d=surface) if ax is None else ax
        if kind == "curves":
            if limits:
                artists.draw_limits(ax, axes[0], *(each / size for each in both_limits(grid)))
            artists.draw_curves(ax, axes[0], layers, height_title)
        elif surface:
            artists.draw_surface(ax, axes, layers, height_title)
        else:
            artists.draw_map(ax, axes, layers)
    return ax


def require_matplotlib() -> Any:
    try:
        return import_module("matplotlib")
    except ImportError:
        raise ImportError("a figure needs Matplotlib: pip install matplotlib, or fdtwr's extra `plot`") from None


def _checked_axes(scenario: Scenario, over: Any) -> dict[str, Floats]:
    if not isinstance(over, Mapping) or len(over) not in (1, 2):
        raise InputError(f"over: {quoted(over)} is not a dict of one key or two, each with its values", ("over",))
    axes = {}
    for key, given in over.items():
        if key not in NUMBERS:
            raise unknown_key(str(key), NUMBERS)
        if not moved_keys(scenario, key):
            raise InputError(f"{key} would change nothing, as the scenario sets {', '.join(leaf_keys(key))}", (key,))
        values = checked_number(NUMBERS[key], given)
        axes[key] = np.unique(values)
        if np.ndim(values) != 1 or axes[key].size < 2:
            raise InputError(f"{key}: give a list of two values or more", (key,))
    return axes
