"""Triangles over a rectangle, cut along the borders between its regions."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

import numpy as np

from ..arrays import Floats, Indices, Mask, Values

Labeller = Callable[[Floats], Indices]  # a label for each row of points
_SECTIONS = np.linspace(0, 1, 9)  # of an edge, in one round of the search for its border


@dataclass(frozen=True)
class Mesh:
    points: Floats  # a row for each: x, y, and any further columns, which a cut interpolates
    triangles: Indices  # a row of three points for each, anticlockwise

    @classmethod
    def over(cls, x: Floats, y: Floats) -> "Mesh":
        """The mesh of a grid, with two triangles to a cell. Its points run along x first."""
        index = np.arange(x.size * y.size).reshape(y.size, x.size)
        anticlockwise = [index[:-1, :-1], index[:-1, 1:], index[1:, 1:], index[1:, :-1]]
        corners = np.stack(anticlockwise, axis=-1)
        triangles = corners[..., [0, 1, 2, 0, 2, 3]].reshape(-1, 3)
        points = np.stack(np.meshgrid(x, y), axis=-1).reshape(-1, 2)
        return cls(points, triangles)

    @classmethod
    def joined(cls, meshes: Sequence["Mesh"]) -> "Mesh":
        starts = accumulate((len(mesh.points) for mesh in meshes), initial=0)
        triangles = [mesh.triangles + start for mesh, start in zip(meshes, starts, strict=False)]
        return cls(np.vstack([mesh.points for mesh in meshes]), np.vstack(triangles))

    def compact(self) -> "Mesh":
        """The mesh without the points that no triangle uses."""
        is_used = np.zeros(len(self.points), bool)
        is_used[self.triangles] = True
        new_indices = np.cumsum(is_used) - 1
        return Mesh(self.points[is_used], new_indices[self.triangles])

    def is_mixed(self, labels: Indices) -> Mask:
        """Whether each triangle's corners differ in these labels of the points."""
        first, second, third = labels[self.triangles].T
        return (first != second) | (first != third)

    def at_borders(self, labels: Indices) -> "Mesh":
        """The part through which a border between these labels runs."""
        return Mesh(self.points, self.triangles[self.is_mixed(labels)]).compact()

    def with_column(self, values: Values) -> "Mesh":
        column = np.broadcast_to(values, len(self.points))
        return Mesh(np.column_stack([self.points, column]), self.triangles)

    @property
    def edges(self) -> Indices:
        """The edges of each triangle in turn, so that an inner one comes once in each direction."""
        return self.triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)

    @cached_property
    def rim(self) -> Indices:
        """The outer edges. They run anticlockwise, and clockwise round a hole."""
        edges = self.edges
        return edges[~self._opposed(edges, edges)]

    def border_with(self, other: "Mesh") -> Indices:
        """The part of the rim that it shares with another region."""
        return self.rim[self._opposed(self.rim, other.rim)]

    def _opposed(self, edges: Indices, others: Indices) -> Mask:
        """Whether each edge is among the others, in the opposite direction."""
        size = len(self.points)
        forwards, backwards = edges @ [size, 1], others @ [1, size]  # one number for each edge
        return np.isin(forwards, backwards, assume_unique=True)

    def regions(self, label_at: Labeller, rounds: int, *, apart: bool = False) -> dict[int, "Mesh"]:
        """A mesh for each label. All share their points: this mesh's first, then the borders'.

        A point on a border has the greater of the two labels. Each round places it eight times as
        closely. Regions that are `apart` do not share those points: each ends on its own side.
        """
        labels = label_at(self.points)
        mixed = self.is_mixed(labels)

        # The three edges of each mixed triangle, and a border's point on each edge that is cut.
        start = self.triangles[mixed]
        end = np.roll(start, -1, axis=1)
        cut = labels[start] != labels[end]
        falls = (labels[start] > labels[end])[..., None]
        greater_first = np.where(falls, np.dstack([start, end]), np.dstack([end, start]))
        crossed, which = np.unique(greater_first[cut], axis=0, return_inverse=True)
        greater = labels[crossed[:, 0]]
        before, beyond = _borders(self.points[crossed], greater, label_at, rounds)
        points = np.vstack([self.points, before])
        middle = end.copy()
        middle[cut] = len(self.points) + which

        # A mixed triangle becomes a fan round a hub: a point of its border, or else the junction
        # at which three regions meet.
        hub = middle.max(axis=1)
        is_junction = cut.all(axis=1)
        junctions = points[middle[is_junction]].mean(axis=1)
        hub[is_junction] = len(points) + np.arange(len(junctions))
        points = np.vstack([points, junctions])
        hubs = np.broadcast_to(hub[:, None], start.shape)
        halves = [np.dstack([start, middle, hubs]), np.dstack([middle, end, hubs])]
        fans = np.vstack(halves).reshape(-1, 3)
        fan_labels = labels[np.vstack([start, end])].ravel()
        has_area = (fans != np.roll(fans, 1, axis=1)).all(axis=1)

        triangles = np.vstack([self.triangles[~mixed], fans[has_area]])
        owners = np.append(labels[self.triangles[:, 0]][~mixed], fan_labels[has_area])

        def own_points(label: int) -> Floats:
            on_far_side = np.flatnonzero(greater != label)
            own = points.copy()
            own[len(self.points) + on_far_side] = beyond[on_far_side]
            return own

        return {
            label: Mesh(own_points(label) if apart else points, triangles[owners == label])
            for label in np.unique(labels).tolist()
        }


def _borders(
    ends: Floats, labels: Indices, label_at: Labeller, rounds: int
) -> tuple[Floats, Floats]:
    """The last point that keeps its label on the way along each edge, and the point after it."""
    inside, outside = ends[:, 0], ends[:, 1]
    rows = np.arange(len(ends))
    if not rows.size:
        return inside, outside
    for _ in range(rounds):
        steps = inside[:, None] + (outside - inside)[:, None] * _SECTIONS[:, None]
        between = steps[:, 1:-1].reshape(-1, ends.shape[2])
        keeps_label = label_at(between).reshape(rows.size, -1) == labels[:, None]
        last = np.logical_and.accumulate(keeps_label, axis=1).sum(axis=1)
        inside, outside = steps[rows, last], steps[rows, last + 1]
    return inside, outside


def paths(points: Floats, edges: Indices) -> Floats:
    """Edges joined end to start, as rows of `points`.

    A row of NaN follows each path. A loop ends where it began.
    """
    following = defaultdict(list)
    for start, end in edges.tolist():
        following[start].append(end)
    starts, ends = edges[:, 0], edges[:, 1]
    open_starts = np.setdiff1d(starts, ends)  # first, so that no path is entered halfway
    gap = len(points)  # the index of the row of NaN
    order = []
    for at in [*open_starts.tolist(), *starts.tolist()]:
        if following[at]:
            while following[at]:
                order.append(at)
                at = following[at].pop()
            order += [at, gap]
    with_gap = np.vstack([points, np.full(points.shape[1], np.nan)])
    return with_gap[order]
