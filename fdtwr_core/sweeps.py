"""One scenario with some of its parameters varied, as sliders and chart axes vary them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

import numpy as np

from .arrays import Values, select
from .parameters import NUMBERS, leaf_keys
from .result import Result
from .scenario import Scenario
from .solver import shortest_slots, solve

CURVE_POINTS = 81
_EDGE_POINTS = 48  # between two of a curve's points, to place the end of feasibility
_JUST_INSIDE = 1e-9
_SPAN_BANDWIDTH_MHZ = 10  # the table's span of rates suits this bandwidth

Block = Mapping[str, Values]  # equally long arrays, by leaf key


@dataclass(frozen=True)
class Curve:
    """Each strategy's results along one parameter."""

    key: str
    x: Values
    results: dict[str, Result]


def moved_keys(scenario: Scenario, key: str) -> tuple[str, ...]:
    """The leaves that follow `key`: a node with a value of its own stays where it is."""
    return tuple(leaf for leaf in leaf_keys(key) if leaf == key or leaf not in scenario.changes)


def position(scenario: Scenario, key: str) -> float | None:
    """Where the scenario stands on this axis; None if the nodes that follow it differ."""
    values = {scenario[leaf] for leaf in moved_keys(scenario, key)} or {scenario.changes.get(key)}
    return values.pop() if len(values) == 1 else None


def slider_span(scenario: Scenario, key: str) -> tuple[float, float, float]:
    """Low, high and step. Rates scale with the bandwidth, by round factors."""
    number = NUMBERS[key]
    scale = 1.0
    if key == "total_rate_mbps":
        scale = round_up(scenario["bandwidth_mhz"] / _SPAN_BANDWIDTH_MHZ)
    low, high, step = (float(f"{value * scale:.6g}") for value in (*number.span, number.step))
    return low, high, step


def axis_span(scenario: Scenario, key: str) -> tuple[float, float]:
    """The slider's span, widened to a round value if the scenario lies outside it."""
    low, high, _ = slider_span(scenario, key)
    least, most = NUMBERS[key].accepted
    here = position(scenario, key)
    if here is not None and here > high:
        high = min(round_up(here * 1.1), most) if here > 0 else most
    if here is not None and here < low:
        low = least
    return low, high


def round_up(value: float) -> float:
    """The next of 1, 2, 5, 10, 20, ..."""
    decade = 10.0 ** math.floor(math.log10(value))
    return next(step * decade for step in (1, 2, 5, 10) if step * decade >= value * (1 - 1e-12))


def everywhere(scenario: Scenario, **changes: Values) -> Scenario:
    """Like `replace`, but a general key also displaces the values of single nodes."""
    displaced = {leaf for key in changes for leaf in leaf_keys(key)}
    return Scenario(**{k: v for k, v in scenario.to_dict().items() if k not in displaced} | changes)


def flattened(scenario: Scenario, points: Values) -> Scenario:
    """The scenario at these places of its flattened shape."""
    flat: dict[str, Values] = {
        key: np.broadcast_to(value, scenario.shape).reshape(-1) if isinstance(value, np.ndarray) else value
        for key, value in scenario.to_dict().items()
    }
    return Scenario(**select(flat, points))


def stacked(scenario: Scenario, blocks: Sequence[Block]) -> tuple[Scenario, list[slice]]:
    """Several variations of one scenario end to end, so that one call solves them; and where each lies."""
    sizes = [max(map(np.size, block.values()), default=1) for block in blocks]
    places = [slice(*ends) for ends in pairwise(accumulate(sizes, initial=0))]
    keys = {"frame_ms"}.union(*blocks)  # one key at least, for the shape
    columns: dict[str, Values] = {key: np.full(sum(sizes), scenario[key]) for key in keys}
    for block, place in zip(blocks, places, strict=True):
        for key, values in block.items():
            columns[key][place] = values
    return scenario.replace(**columns), places


def feasibility(scenario: Scenario, strategies: Sequence[str] | None = None) -> dict[str, Values]:
    """Much cheaper than solving."""
    return {id: shares.sum(axis=0) <= 1 for id, shares in shortest_slots(scenario, strategies).items()}


def solve_with_curves(scenario: Scenario, keys: Sequence[str]) -> tuple[dict[str, Result], dict[str, Curve]]:
    """The scenario's own results, and a curve along each key that ends where feasibility ends."""
    axes = _with_edges(scenario, {key: _axis(scenario, key) for key in keys}) if keys else {}
    both, (own, *places) = stacked(scenario, [{}, *(_along(scenario, key, x) for key, x in axes.items())])
    results = solve(both)
    curves = {
        key: Curve(key, x, {id: result[place] for id, result in results.items()})
        for (key, x), place in zip(axes.items(), places, strict=True)
    }
    return {id: result[own.start] for id, result in results.items()}, curves


def grid(scenario: Scenario, x_key: str, y_key: str, points: int) -> tuple[Values, Values, Scenario]:
    """Two axes, and the scenario over them with y down the rows. Ends that jump are left out."""
    axes = []
    for key in (x_key, y_key):
        low, high = axis_span(scenario, key)
        inset = NUMBERS[key].step * NUMBERS[key].jumps_at_ends
        axes.append(np.linspace(low + inset, high - inset, points))
    x, y = axes
    return x, y, scenario.replace(**{x_key: x, y_key: y[:, None]})


def _along(scenario: Scenario, key: str, x: Values) -> Block:
    return {"frame_ms": np.full(x.shape, scenario["frame_ms"])} | dict.fromkeys(moved_keys(scenario, key), x)


def _axis(scenario: Scenario, key: str) -> Values:
    low, high = axis_span(scenario, key)
    x = np.linspace(low, high, CURVE_POINTS)
    return np.union1d(x, [low + _JUST_INSIDE, high - _JUST_INSIDE]) if NUMBERS[key].jumps_at_ends else x


def _with_edges(scenario: Scenario, axes: dict[str, Values]) -> dict[str, Values]:
    """The axes, with the last feasible point before each edge and a few that lead up to it."""
    coarse, places = stacked(scenario, [_along(scenario, key, x) for key, x in axes.items()])
    edges = []
    for id, feasible in feasibility(coarse).items():
        for (key, x), place in zip(axes.items(), places, strict=True):
            along = feasible[place]
            for index in np.flatnonzero(along[1:] != along[:-1]):
                inside, outside = (index, index + 1) if along[index] else (index + 1, index)
                edges.append((id, key, np.linspace(x[inside], x[outside], _EDGE_POINTS + 1)))
    if not edges:
        return axes
    fine, places = stacked(scenario, [_along(scenario, key, x) for _, key, x in edges])
    found = feasibility(fine, list({id for id, _, _ in edges}))
    for (id, key, x), place in zip(edges, places, strict=True):
        last = max(int(np.argmin(found[id][place])) - 1, 0)
        axes[key] = np.union1d(axes[key], x[[last // 2, last * 7 // 8, last]])
    return axes
