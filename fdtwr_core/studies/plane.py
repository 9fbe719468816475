"""Where in the plane the relay should stand, with A and B fixed, and whether to have one at all."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..arrays import Floats
from ..inputs.scenario import Scenario
from ..optimum.result import Result, most_efficient
from ..optimum.solver import solve
from ..physics.geometry import positions_m, relay_keys
from ..physics.strategies import BUILT_IN, strategies_of
from .design import best_places_m
from .grids import Axis, Grid, score, winners
from .meshes import Mesh
from .sweeps import Span

_CELLS, _ROUGH_CELLS = (50, 20), (20, 10)  # along A–B, and away from it


@dataclass(frozen=True)
class Plane:
    """The half above the line from A at the origin to B; the other half is its mirror image."""

    apart_m: float
    grid: Grid
    winners: dict[str, Mesh]
    relayed: Floats  # the best relay's efficiency at the points of the grid; zero where none is feasible
    worth: Mesh | None  # where some relay beats none
    best_m: float  # the best spot, from A; NaN if no relay is feasible
    best: Result | None  # at that spot
    direct: Result | None  # the best without a relay


def _of_kind(ids: Sequence[str], relayed: bool) -> list[str]:
    return [strategy.id for strategy in strategies_of(ids) if strategy.uses_relay == relayed]


def plane(scenario: Scenario, strategies: Sequence[str], rough: bool = False) -> Plane:
    """If the strategies are all of one kind, with a relay or without, they are compared with all of the other."""
    places = positions_m(scenario.resolved())
    apart, (x, y) = float(places["b"][0]), map(float, places["r"])
    directs, relays = (_of_kind(strategies, relayed) or _of_kind(BUILT_IN, relayed) for relayed in (False, True))

    def at(x: Floats | float, y: Floats | float) -> Scenario:
        return scenario.replace(**relay_keys(apart, x, y))

    # For any ratio of the two hops they are shortest on the line, so the best spot is there.
    spots = {id: m for id, m in best_places_m(at(apart / 2, 0), relays, rough).items() if not math.isnan(m)}
    best = most_efficient({id: solve(at(spot, 0), strategies=[id])[id] for id, spot in spots.items()})
    best_m = spots[best.strategy] if best else math.nan

    # It grows by whole steps, so that it stays as it is while the relay moves in it.
    step = max(apart, 1) / 2
    margin = step * max(1, math.ceil(max(-x, x - apart, y - apart / 3) / step - 1e-3))
    along, away = _ROUGH_CELLS if rough else _CELLS
    grid = Grid(
        Axis.through("Along the line from A", "m", Span(-margin, apart + margin, 0), along, [best_m]),
        Axis.through("Off the line", "m", Span(0, apart / 3 + margin, 0), away, []),
        at,
        strategies,
        rough,
    )
    both = replace(grid, strategies=directs + relays)
    relayed, worth = both.table(grid.mesh.points, score, relays).max(axis=0), both.won_by(relays)
    direct = most_efficient(solve(scenario, strategies=directs))
    return Plane(apart, grid, winners(grid), relayed, worth, best_m, best, direct)
