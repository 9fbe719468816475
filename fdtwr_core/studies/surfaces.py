"""Each strategy's surface over a grid, cut where it turns infeasible and where it is beaten."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Floats, Indices
from .grids import Grid, Quantity
from .meshes import Mesh


@dataclass(frozen=True)
class Surface:
    """Where a strategy is feasible, in two parts that share their points: x, y and the height."""

    winning: Mesh
    beaten: Mesh

    @cached_property
    def whole(self) -> Mesh:
        triangles = np.vstack([self.winning.triangles, self.beaten.triangles])
        return Mesh(self.winning.points, triangles).compact()


def best_surface(grid: Grid, height: Quantity) -> dict[str, Surface]:
    """Each winner's surface, only where it wins. It solves far less than `all_surfaces`."""
    regions = grid.regions
    found = {}
    for place, id in enumerate(grid.ids):
        if place in regions:
            region = regions[place].compact()
            heights = grid.table(region.points, height, [id])[0]
            # Where three regions meet, a point may lie just past the limit of feasibility.
            # It would leave a hole.
            for point in np.flatnonzero(np.isnan(heights)):
                around = region.triangles[(region.triangles == point).any(axis=1)]
                heights[point] = np.fmax.reduce(heights[around], None)
            raised = region.with_column(heights)
            found[id] = Surface(raised, Mesh(raised.points, region.triangles[:0]))
    return found


def all_surfaces(grid: Grid, height: Quantity) -> dict[str, Surface]:
    """The surface of each strategy that is feasible anywhere, cut where the winner changes."""
    sheets = {
        row: sheet for row, id in enumerate(grid.ids) if (sheet := grid.by_feasibility(id).get(1))
    }
    if not sheets:
        return {}

    def is_winning(points: Floats) -> Indices:
        return (grid.winner_at(points) == points[:, 2]).astype(int)

    # A solve costs mostly per call, so all are cut as one mesh. Its third column is the strategy.
    joined = Mesh.joined([sheet.compact().with_column(row) for row, sheet in sheets.items()])
    parts = joined.regions(is_winning, grid.rounds**2)
    points = next(iter(parts.values())).points
    found = {}
    for row in sheets:
        id, own = grid.ids[row], points[:, 2] == row
        raised = np.column_stack([points[:, :2], np.full(own.size, np.nan)])
        raised[own, 2] = grid.table(points[own], height, [id])[0]
        meshes = []
        for label in (1, 0):
            triangles = parts[label].triangles if label in parts else joined.triangles[:0]
            is_own = np.isfinite(raised[triangles, 2]).all(axis=1)
            meshes.append(Mesh(raised, triangles[is_own]))
        found[id] = Surface(*meshes)
    return found
