"""Whether a mix of strategies does better. Under the hand the searches are coarser."""

from functools import lru_cache

import numpy as np

from fdtwr_core import max_total_rate_mbps
from fdtwr_core.studies.curves import COARSE, FINE, curves
from fdtwr_core.studies.loads import LoadGrid
from fdtwr_core.studies.mix import REFINEMENTS, Mix, mix_by_split, search_mix
from layouts.figures import mix as figures
from layouts.figures.curves import current_point
from layouts.fragments.mix import advice

from ..solution import Solution
from .registry import Content, panel, rough_if_moving

_RATE, _SPLIT = "total_rate_mbps", "forward_share"
_REACH_SPLITS = np.union1d(np.linspace(0, 1, 61), [1e-9, 1 - 1e-9])
# These panels are asked for one after the other, and a drag of the rate or the split keeps its grid.
_grids, _search = lru_cache(maxsize=4)(LoadGrid), lru_cache(maxsize=4)(search_mix)


def _grid(solution: Solution) -> LoadGrid:
    return _grids(solution.scenario.replace(total_rate_mbps=1, forward_share=0.5), solution.strategies)


def _mix(solution: Solution) -> Mix:
    refinements = 1 if solution.moving else REFINEMENTS
    return _search(_grid(solution), solution.values[_RATE], solution.values[_SPLIT], refinements)


@panel("mix", depends=rough_if_moving, slow=True)
def _advice(solution: Solution) -> Content:
    return advice(_mix(solution), solution.results, solution.values)


@panel("mix-plane", depends=rough_if_moving, slow=True)
def _plane(solution: Solution) -> Content:
    mix, most = _mix(solution), {}
    if len(mix.parts) < 2:  # with no triangle to draw, it shows the limits
        ids = [part.strategy for part in mix.parts] or solution.strategies
        most = max_total_rate_mbps(solution.scenario.replace(forward_share=_REACH_SPLITS), strategies=ids)
    return figures.plane_chart(mix, solution.values[_RATE], solution.values[_SPLIT], _REACH_SPLITS, most)


@panel("mix-split", depends=lambda solution: (solution.physics_along(_SPLIT), solution.moving), slow=True)
def _by_split(solution: Solution) -> Content:
    detail, fineness = (COARSE, 1) if solution.moving else (FINE, 2)
    alone = curves(solution.scenario, _SPLIT, {}, solution.strategies, detail)
    return figures.split_chart(alone, mix_by_split(_grid(solution), solution.values[_RATE], alone.x[0], fineness))


@panel("mix-split.now", stepped=True)
def _now(solution: Solution) -> Content:
    return current_point(solution.step_position(_SPLIT), solution.step_results)
