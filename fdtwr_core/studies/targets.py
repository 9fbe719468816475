"""Contours of the best efficiency on a map of winners, and places for their labels."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices, samples
from .grids import Axis, Grid
from .meshes import Mesh, paths
from .surfaces import best_surface
from .sweeps import round_up

_MOST_LEVELS = 7
_WIDE_RATIO = 30  # if the efficiencies differ by more, the levels rise in ratios
_ROUNDS = 2  # of the search for a contour on an edge of the mesh
_MOST_PLACES = 120  # along a contour, that are tried for its label
_AMPLE_ROOM = 2  # in sizes of a label; more makes a place no better
Box = tuple[Floats, Floats]  # a middle and a size, in shares of the two axes


class Contour(NamedTuple):
    ee_mbit_per_j: float
    path: Floats  # a row of x and y for each point, and a row of NaN after each piece


def efficiency_contours(grid: Grid) -> list[Contour]:
    """The contours at round efficiencies, from the lowest.

    Each winner's region is cut apart, as the best efficiency jumps where one turns infeasible.
    """
    surfaces = best_surface(grid, lambda result: result.ee_mbit_per_j)
    if not surfaces:
        return []
    whole = Mesh.joined([surface.winning for surface in surfaces.values()])
    best = np.fmax.reduce([result.ee_mbit_per_j for result in grid.results.values()])
    levels = _levels(best)
    bands = np.searchsorted(levels, whole.points[:, 2], side="right")
    near_contours = whole.at_borders(bands)  # a small part, so that each level is quick
    found = (Contour(level, _path(near_contours, level)) for level in levels)
    return [contour for contour in found if contour.path.size]


def labelled(
    contours: Sequence[Contour], axes: tuple[Axis, Axis], size: Floats, taken: Sequence[Box] = ()
) -> list[tuple[Contour, Floats]]:
    """The contours that have room for a label of this size, each with its label's x and y.

    A label avoids the others and what is `taken`, and stands where other contours are far away.
    """
    x, y = axes
    places = [_places(contour.path) for contour in contours]
    shares = [np.column_stack([x.shares(each[:, 0]), y.shares(each[:, 1])]) for each in places]
    apart = [_from_other_lines(shares, own, size) for own in shares]
    found, boxes = [], list(taken)
    for index in np.argsort([-each.max() for each in apart]):  # the clearest line chooses first
        room = _room(shares[index], size, boxes)
        merit = np.minimum(room, _AMPLE_ROOM) * np.minimum(apart[index], _AMPLE_ROOM)
        best = np.where(room >= 1, merit, -1).argmax()
        if room[best] >= 1:
            found.append((contours[index], places[index][best]))
            boxes.append((shares[index][best], size))
    return found


def _levels(efficiencies: Floats) -> list[float]:
    """Round values, across all but the extremes of these."""
    low, high = np.nanpercentile(efficiencies, [2, 99]).tolist()
    if math.isclose(low, high, rel_tol=1e-4):
        return []
    if high < _WIDE_RATIO * low:
        step = round_up((high - low) / _MOST_LEVELS)
        return [count * step for count in range(math.ceil(low / step), math.ceil(high / step))]
    decades = range(math.floor(math.log10(low)), math.ceil(math.log10(high)))
    factors = (1, 2, 5) if high < 1000 * low else (1,)
    ladder = [factor * 10.0**decade for decade in decades for factor in factors]
    return [level for level in ladder if low <= level < high][-_MOST_LEVELS:]


def _path(surface: Mesh, level: float) -> Floats:
    """Where a surface, whose third column is its height, has this height."""

    def is_above(points: Floats) -> Indices:
        return (points[:, 2] >= level).astype(int)

    crossed = surface.at_borders(is_above(surface.points))
    if not crossed.triangles.size:
        return np.empty((0, 2))
    sides = crossed.regions(is_above, _ROUNDS)
    return paths(sides[1].points[:, :2], sides[1].border_with(sides[0]))


def _places(path: Floats) -> Floats:
    """Points in the middle parts of a path's pieces, whose ends lie on borders."""
    middles = []
    for piece in np.split(path, np.flatnonzero(np.isnan(path[:, 0])) + 1)[:-1]:
        end = len(piece) - 1  # the row of NaN
        middles.append(piece[end // 6 : end - end // 6])
    points = np.vstack(middles)
    return points[samples(len(points), _MOST_PLACES)]


def _from_other_lines(lines: Sequence[Floats], own: Floats, size: Floats) -> Floats:
    """How far each point of one line is from the others. At 1, a label there touches one."""
    nearest = np.full(len(own), np.inf)
    for line in lines:
        if line is not own:
            gaps = np.abs(own[:, None] - line) / (size / 2)
            nearest = np.minimum(nearest, gaps.max(axis=2).min(axis=1))
    return nearest


def _room(shares: Floats, size: Floats, boxes: Sequence[Box]) -> Floats:
    """How clear a label at each place is of the frame and the boxes. At 1, it touches one."""
    to_the_frame = np.minimum(shares, 1 - shares) / (size / 2)
    room = to_the_frame.min(axis=1)
    for middle, other_size in boxes:
        gaps = np.abs(shares - middle) / ((size + other_size) / 2)
        room = np.minimum(room, gaps.max(axis=1))
    return room
