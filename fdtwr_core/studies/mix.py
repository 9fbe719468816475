"""The best mix of unlike frames.

Its power is the lower convex envelope of every strategy's, over the two rates. Choosing among given
loads is a linear programme. Its prices say which other loads come nearest to being chosen, and the
grid is refined around those.
"""

import math
from copy import deepcopy
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from ..arrays import TINY, Floats, Indices, select
from ..inputs.scenario import Scenario
from ..physics.strategies import Chosen, strategies_of
from ..simplex import Programmes
from .design import require_single
from .loads import ZOOM, LoadGrid, Loads

LEAST_GAIN = 1e-3  # below it, the answer is the single strategy
REFINEMENTS = 4
_PATCHES = 8  # in a refinement, beside those around the parts
_WORTH_A_PART = 2e-4  # of the power
_LEAST_AMOUNT = 1e-12  # of a column; less is rounding
_FRAMES_FOR_MISSING_TRAFFIC = 1e3  # far more than real loads take, so that they are tried first


@dataclass(frozen=True)
class Part:
    """One kind of frame. An empty one has the rate 0."""

    strategy: str
    share_of_frames: float
    total_rate_mbps: float
    forward_share: float
    energy_mj: float  # of one such frame


@dataclass(frozen=True)
class Mix:
    feasible: bool
    ee_mbit_per_j: float  # NaN where infeasible
    parts: tuple[Part, ...]  # the commonest first


@dataclass(frozen=True)
class _Choice:
    """What a linear programme makes of some loads."""

    shares: Floats  # of the frames, for each load; all zero where no mix carries the traffic
    picked: Indices  # the loads that set the prices, even if they have no share
    excess: Floats  # how far each load is from being picked


_INFEASIBLE = Mix(False, math.nan, ())


def best_mix(scenario: Scenario, *, strategies: Chosen = None) -> Mix:
    """The most efficient way to carry the traffic on average, in frames of any strategy and rates.

    It has up to three parts, and just one where mixing gains less than 0.1 %. The price is delay.

    >>> mix = best_mix(Scenario(forward_share=0.3))
    >>> round(mix.ee_mbit_per_j, 1)
    61.6
    >>> [(part.strategy, round(part.forward_share, 2)) for part in mix.parts]
    [('fd-2ts', 0.0), ('fd-1ts', 0.5)]
    """
    require_single(scenario)
    if not (chosen := strategies_of(strategies)):
        return _INFEASIBLE
    return search_mix(
        LoadGrid(scenario, chosen),
        scenario["total_rate_mbps"],
        scenario["forward_share"],
        REFINEMENTS,
    )


def search_mix(grid: LoadGrid, rate: float, split: float, refinements: int) -> Mix:
    ids, asked = grid.ids, rate * np.array([split, 1 - split])
    alone = grid.solved(np.arange(len(ids)), np.full(len(ids), rate), np.full(len(ids), split))

    loads = _usable(alone + grid.whole(), asked)
    choice = _choose(loads, asked)
    for level in range(1, refinements + 1):
        centres = np.union1d(choice.picked, _runners_up(loads, choice.excess))
        loads += _usable(grid.around(select(loads, centres), ZOOM**-level), asked)
        choice = _choose(loads, asked)

    parts, shares = select((loads, choice.shares), choice.shares > 0)
    if shares.size == 3:
        parts, shares = _merged(grid, parts, shares)
    mixed_w = shares @ parts.power_w if shares.size else math.inf
    if alone.power_w.min(initial=math.inf) < mixed_w * (1 + LEAST_GAIN):
        parts, shares = select(alone, [alone.power_w.argmin()]), np.ones(1)
    if not shares.size:
        return _INFEASIBLE
    columns = [shares, parts.total_mbps, parts.split, parts.power_w * grid.values["frame_ms"]]
    rows = [
        Part(ids[index], *row)
        for index, row in zip(parts.strategy, np.transpose(columns).tolist(), strict=True)
    ]
    rows.sort(key=lambda part: -part.share_of_frames)
    return Mix(True, rate / float(shares @ parts.power_w), tuple(rows))


def _usable(loads: Loads, asked: Floats) -> Loads:
    """The loads that can be of use: one-way traffic has none for a frame that sends back."""
    return select(loads, ~loads.rates_mbps[asked == 0].any(axis=0))


def _choose(loads: Loads, asked: Floats) -> _Choice:
    """The mix of least power. Its frames add up to one, as does each rate over that asked."""
    carried = loads.rates_mbps[asked > 0] / asked[asked > 0, None]
    frames = np.ones(loads.split.size)
    cheapest = _least_cost(np.vstack([frames, carried]), loads.power_w)
    return cheapest if cheapest.shares.any() else _nearest_to_feasible(carried)


def _nearest_to_feasible(carried: Floats) -> _Choice:
    """The loads that carry the traffic in the fewest frames. A mix may be feasible near them."""
    directions, count = carried.shape
    # No load may have the right split, so a further column for each direction stands for traffic
    # that is left out.
    matrix = np.hstack([carried, np.eye(directions)])
    frames = np.append(np.ones(count), np.full(directions, _FRAMES_FOR_MISSING_TRAFFIC))
    quickest = _least_cost(matrix, frames)
    return _Choice(
        np.zeros(count), quickest.picked[quickest.picked < count], quickest.excess[:count]
    )


def _least_cost(matrix: Floats, costs: Floats) -> _Choice:
    """The cheapest shares of the columns with which every row adds up to one."""
    programme, sizes = _scaled_programme(matrix, costs)
    wanted = np.ones(len(matrix))
    amounts = programme.corrected(programme.solve(wanted), wanted)
    basis = programme.basis
    is_column = basis < costs.size  # and not a slack
    is_used = is_column & (amounts > _LEAST_AMOUNT)
    shares = np.zeros(costs.size)
    shares[basis[is_used]] = amounts[is_used] / sizes[basis[is_used]]
    return _Choice(shares, basis[is_column], programme.reduced_costs)


def _scaled_programme(matrix: Floats, costs: Floats) -> tuple[Programmes, Floats]:
    """A programme whose columns are divided by their sizes, and those sizes.

    A load may be 10¹⁶ times the traffic.
    """
    sizes = np.maximum(matrix.mean(axis=0), TINY)
    return Programmes(matrix / sizes, costs / sizes, equalities=True), sizes


def _runners_up(loads: Loads, excess: Floats) -> Indices:
    """The loads that come nearest to being picked, with at most one for each strategy and side."""
    # The five sides: from B alone, more from B, balanced, more from A, and from A alone.
    split = loads.split
    sides = np.select([split == 0, split < 0.5, split == 0.5, split < 1], [0, 1, 2, 3], default=4)
    kinds = loads.strategy * 5 + sides
    excess = np.where(loads.total_mbps > 0, excess, np.inf)  # an empty frame has no neighbours
    least_of_kind = np.full(kinds.max() + 1, np.inf)
    np.minimum.at(least_of_kind, kinds, excess)
    leaders = np.flatnonzero((excess == least_of_kind[kinds]) & np.isfinite(excess))
    _, first_of_kind = np.unique(kinds[leaders], return_index=True)  # in case of a tie
    leaders = leaders[first_of_kind]
    return leaders[np.argsort(excess[leaders])[:_PATCHES]]


def _merged(grid: LoadGrid, parts: Loads, shares: Floats) -> tuple[Loads, Floats]:
    """Two parts in place of three, if one frame with two parts' mean load does about as well."""
    three_w = shares @ parts.power_w
    options = [(1 + _WORTH_A_PART, parts, shares)]
    for pair in map(list, combinations(range(3), 2)):
        other = [3 - sum(pair)]
        share = shares[pair].sum()
        forward, reverse = parts.rates_mbps[:, pair] @ shares[pair] / share
        total = forward + reverse
        ids = np.unique(parts.strategy[pair])
        means = grid.solved(ids, np.full(ids.size, total), np.full(ids.size, forward / total))
        two_shares = np.append(share, shares[other])
        for index in range(means.split.size):
            two = select(means, [index]) + select(parts, other)
            options.append((float(two_shares @ two.power_w / three_w), two, two_shares))
    return min(options, key=lambda option: option[0])[1:]


def mix_by_split(grid: LoadGrid, rate: float, splits: Floats, fineness: int) -> Floats:
    """The best mix's EE at this rate, on the unrefined grid; NaN where there is none.

    The splits must be in ascending order.
    """
    loads = grid.whole(fineness)
    # The rows next to the axes are so like them that a basis with both would lose digits.
    lopsidedness = abs(loads.split - 0.5)
    loads = select(loads, (lopsidedness == 0.5) | (lopsidedness < 0.4999))
    power_w = np.full(splits.shape, np.nan)
    if loads.total_mbps.max() <= rate:
        return power_w
    start, net_w = _head_start(loads, rate)
    frames = np.ones(loads.split.size)
    matrix = np.vstack([frames, loads.rates_mbps / rate])
    programme, sizes = _scaled_programme(matrix, net_w)
    costs = np.append(loads.power_w / sizes, np.zeros(3))  # the slacks are free
    programme.solve(np.array([1, start, 1 - start]))  # only for its basis
    wants = np.column_stack([np.ones(splits.size), splits, 1 - splits])
    # The feasible splits are one interval. Two walks lead from the start to its ends, and each
    # solve begins with its neighbour's answer.
    middle = int(np.searchsorted(splits, start))
    upwards, downwards = range(middle, splits.size), reversed(range(middle))
    for walk, walker in ((upwards, deepcopy(programme)), (downwards, programme)):
        for index in walk:
            amounts = walker.solve(wants[index])
            power_w[index] = amounts @ costs[walker.basis]
            if math.isnan(power_w[index]):
                break
    return rate / power_w


def _head_start(loads: Loads, rate: float) -> tuple[float, Floats]:
    """A split at which a mix is feasible, and costs with which few pivots find that mix.

    All mixes carry the same total rate, so taking one price per bit off every load's cost changes
    no choice. That price, and the split, are those of the load with the cheapest bits among those
    that are fast enough.
    """
    above_idle_w = loads.power_w - loads.power_w.min()
    fast = np.flatnonzero(loads.total_mbps > rate)
    w_per_mbps = above_idle_w[fast] / loads.total_mbps[fast]
    net_w = above_idle_w - w_per_mbps.min() * loads.total_mbps
    return loads.split[fast[w_per_mbps.argmin()]], net_w - net_w.min()


def longest_wait_ms(mix: Mix, frame_ms: float) -> float:
    """The time between frames of the rarest kind that carries data, if they are spread evenly."""
    return frame_ms / min(part.share_of_frames for part in mix.parts if part.total_rate_mbps)
