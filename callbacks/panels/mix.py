"""Whether a mix of strategies does better. Under the hand the searches are coarser."""

from functools import lru_cache

import numpy as np

from fdtwr_core import max_total_rate_mbps
from fdtwr_core.studies.curves import COARSE, FINE, curves
from fdtwr_core.studies.mix import REFINEMENTS, Mix, mix_by_split, search_mix
from layouts.figures import mix as figures
from layouts.figures.curves import current_point
from layouts.fragments.mix import advice

from ..solution import Solution
from .registry import Content, panel

_SPLIT = "forward_share"
_REACH_SPLITS = np.union1d(np.linspace(0, 1, 61), [1e-9, 1 - 1e-9])
# The sentence and the plane are asked for one after the other.
_search = lru_cache(maxsize=16)(search_mix)


def _mix(solution: Solution) -> Mix:
    return _search(solution.scenario, solution.strategies, 1 if solution.moving else REFINEMENTS)


def _at_point(solution: Solution) -> object:
    return solution.physics, solution.moving


@panel("mix", depends=_at_point, slow=True)
def _advice(solution: Solution) -> Content:
    return advice(_mix(solution), solution.results)


@panel("mix-plane", depends=_at_point, slow=True)
def _plane(solution: Solution) -> Content:
    mix, most = _mix(solution), {}
    if len(mix.parts) < 2:  # with no triangle to draw, it shows the limits
        ids = [part.strategy for part in mix.parts] or solution.strategies
        most = max_total_rate_mbps(solution.scenario.replace(forward_share=_REACH_SPLITS), strategies=ids)
    return figures.plane_chart(mix, solution.values["total_rate_mbps"], solution.values[_SPLIT], _REACH_SPLITS, most)


@panel("mix-split", depends=lambda solution: (solution.physics_along(_SPLIT), solution.moving), slow=True)
def _by_split(solution: Solution) -> Content:
    detail, fineness = (COARSE, 1) if solution.moving else (FINE, 2)
    alone = curves(solution.scenario, _SPLIT, {}, solution.strategies, detail)
    return figures.split_chart(alone, mix_by_split(solution.scenario, solution.strategies, alone.x[0], fineness))


@panel("mix-split.now", stepped=True)
def _now(solution: Solution) -> Content:
    return current_point(solution.step_position(_SPLIT), solution.step_results)
