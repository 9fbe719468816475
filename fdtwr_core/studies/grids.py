"""Results over two quantities, and who wins where."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Floats, Indices
from ..inputs.parameters import Number
from ..inputs.scenario import Scenario
from ..optimum.ranking import NO_ROW, best_rows
from ..optimum.result import Result
from ..optimum.solver import least_loads, solve
from ..physics.slots import Strategy
from .meshes import Mesh
from .sweeps import Span, axis_span, position

Quantity = Callable[[Result], Floats]
NOBODY = ""  # wins where nothing is feasible
_INSET = 1e-3  # from the ends of a range where results jump
_SURELY = 1 - 1e-7  # of the frame: slots that fit in this have an optimum, whatever the rounding
_RIDGES = {"forward_share": [0.5]}  # where the two directions balance
_DISTANCES = ("distance_ar_m", "distance_rb_m")


@dataclass(frozen=True)
class Axis:
    label: str
    unit: str
    span: Span
    values: Floats
    tenths: Floats  # the values that divide it into ten even parts

    @classmethod
    def through(
        cls,
        label: str,
        unit: str,
        span: Span,
        cells: int,
        marks: Sequence[float | None],
        inset: float = 0,
    ) -> "Axis":
        """Even cells, a multiple of ten, divided further at the marks."""
        rounded = [float(f"{each:.12g}") for each in span.points(cells + 1)]
        even = np.clip(rounded, span.low + inset, span.high - inset)
        inner = [mark for mark in marks if mark is not None and span.low < mark < span.high]
        return cls(label, unit, span, np.union1d(even, inner), even[:: cells // 10])

    def cells(self, values: Floats) -> tuple[Indices, Floats]:
        """The cell in which each value lies, and how far across it, from 0 to 1."""
        places = np.interp(values, self.values, np.arange(self.values.size))
        cells = np.minimum(places.astype(int), self.values.size - 2)
        return cells, places - cells

    def shares(self, values: Floats) -> Floats:
        """How far along the axis they are drawn."""
        low, high = self.span.low, self.span.high
        if self.span.log:
            return np.log(values / low) / np.log(high / low)
        return (values - low) / (high - low)


@dataclass(frozen=True)
class Grid:
    x: Axis
    y: Axis
    at: Callable[[Floats, Floats], Scenario]
    strategies: Sequence[str | Strategy]
    rough: bool = False  # its borders are placed less closely, and sooner
    interpolated: bool = False  # and sooner still: between its points, nothing is solved

    def __post_init__(self) -> None:
        _ = self.results  # solved now, so that whoever draws the grid only reads

    @property
    def rounds(self) -> int:
        """The rounds of a map's search for a border. A surface falls steeply, and takes more."""
        return 1 if self.rough else 2

    @cached_property
    def mesh(self) -> Mesh:
        return Mesh.over(self.x.values, self.y.values)

    @cached_property
    def results(self) -> dict[str, Result]:
        """The optima at the points of the mesh."""
        return solve(self.at(*self.mesh.points.T), strategies=self.strategies)

    @property
    def ids(self) -> list[str]:
        return list(self.results)

    def strategy(self, id: str) -> Strategy:
        return self.results[id].definition

    @cached_property
    def contenders(self) -> list[str]:
        """The strategies that win at a point of the mesh. Borders are sought among them alone."""
        rows = best_rows(np.array([each.ee_mbit_per_j for each in self.results.values()]))
        return [id for row, id in enumerate(self.ids) if row in rows]

    @cached_property
    def regions(self) -> dict[int, Mesh]:
        """The regions, by the winner's place in `strategies`. Each ends on its side of a border."""
        return self.mesh.regions(self.winner_at, self.rounds + 1, apart=True)

    def table(self, points: Floats, quantity: Quantity, ids: Sequence[str]) -> Floats:
        """A quantity, with a row for each strategy and a column for each point.

        The points of the mesh are not solved again.
        """
        x, y = points.T[:2]
        rows, columns = np.searchsorted(self.y.values, y), np.searchsorted(self.x.values, x)
        on_the_mesh = np.array([quantity(self.results[id]) for id in ids])
        found = on_the_mesh.take(rows * self.x.values.size + columns, axis=1, mode="clip")
        new = ~(np.isin(x, self.x.values) & np.isin(y, self.y.values))
        if not new.any():
            return found
        x, y = x[new], y[new]
        if self.interpolated:
            found[:, new] = [self._between(self.results[id], quantity, x, y) for id in ids]
        else:
            results = solve(self.at(x, y), strategies=[self.strategy(id) for id in ids])
            found[:, new] = [quantity(each) for each in results.values()]
        return found

    def _between(self, result: Result, quantity: Quantity, x: Floats, y: Floats) -> Floats:
        """A quantity between the points, bilinear from the feasible corners of the cell.

        Where those weigh under half, it is as at an infeasible point.
        """
        left, towards_right = self.x.cells(x)
        below, towards_top = self.y.cells(y)
        width = self.x.values.size
        corners = below * width + left + np.array([[0], [1], [width], [width + 1]])
        along_x = np.array([1 - towards_right, towards_right])
        weights = np.vstack([along_x * (1 - towards_top), along_x * towards_top])

        feasible, values = result.feasible, quantity(result)
        weight = weights.sum(axis=0, where=feasible[corners])
        total = (weights * values[corners]).sum(axis=0, where=feasible[corners])
        when_infeasible = values.flat[feasible.argmin()]
        return np.where(weight >= 0.5, total / np.maximum(weight, 0.5), when_infeasible)

    def winner_at(self, points: Floats) -> Indices:
        """The place in `strategies` of the most efficient; `NO_ROW` where none is feasible."""
        ids = self.contenders or self.ids
        rows = best_rows(self.table(points, lambda result: result.ee_mbit_per_j, ids))
        places = np.array([self.ids.index(id) for id in ids])
        return np.where(rows == NO_ROW, NO_ROW, places[rows])

    def by_feasibility(self, id: str) -> dict[int, Mesh]:
        """Two regions: 1 is where the strategy is feasible, and 0 the rest."""

        def feasible(points: Floats) -> Indices:
            loads = least_loads(self.at(*points.T), self.strategy(id))
            return (loads <= _SURELY).astype(int)

        return self.mesh.regions(feasible, self.rounds + 2)

    def won_by(self, ids: Sequence[str]) -> Mesh | None:
        """Where any of these wins."""
        places = [self.ids.index(id) for id in ids]

        def is_won(points: Floats) -> Indices:
            return np.isin(self.winner_at(points), places).astype(int)

        return self.mesh.regions(is_won, self.rounds).get(1)

    def share(self, region: Mesh) -> float:
        """The region's share of the area, as it is drawn."""
        x = self.x.shares(region.points[:, 0])[region.rim]
        y = self.y.shares(region.points[:, 1])[region.rim]
        whole = np.ptp(self.x.shares(self.x.values)) * np.ptp(self.y.shares(self.y.values))
        return float((x[:, 0] @ y[:, 1] - x[:, 1] @ y[:, 0]) / 2 / whole)


def parameter_grid(
    scenario: Scenario,
    keys: Sequence[str],
    cells: int,
    strategies: Sequence[str | Strategy],
    rough: bool = False,
    interpolated: bool = False,
) -> Grid:
    """A grid over two keys' axes.

    It holds the ridges where the two directions balance, and unless it is `rough`, the scenario's
    own point.
    """

    def axis_of(key: str) -> Axis:
        marks: list[float | None] = [*_RIDGES.get(key, ())]
        if not rough:
            marked_keys = _DISTANCES if key in _DISTANCES else [key]
            marks += [position(scenario, each) for each in marked_keys]
        number = scenario.key_table.numbers[key]
        inset = _INSET if number.jumps_at_ends else 0
        span = axis_span(scenario, key)
        return Axis.through(number.label, number.unit, span, cells, marks, inset)

    def scenario_at(x: Floats, y: Floats) -> Scenario:
        return scenario.replace(**{x_key: x, y_key: y})

    x_key, y_key = keys
    return Grid(axis_of(x_key), axis_of(y_key), scenario_at, strategies, rough, interpolated)


def grid_through(
    scenario: Scenario, over: Mapping[str, Floats], strategies: Sequence[str | Strategy]
) -> Grid:
    """A grid through these rising values of two keys, with the ridges and ends of any other."""
    x_key, y_key = over
    x_axis, y_axis = (
        _axis_through(scenario.key_table.numbers[key], values) for key, values in over.items()
    )
    return Grid(x_axis, y_axis, lambda x, y: scenario.replace(**{x_key: x, y_key: y}), strategies)


def _axis_through(number: Number, values: Floats) -> Axis:
    span = Span(values[0], values[-1], step=0)
    if number.jumps_at_ends:
        least, most = number.accepted
        inset = _INSET * (span.high - span.low)
        low = span.low + inset if span.low == least else span.low
        high = span.high - inset if span.high == most else span.high
        values = np.clip(values, low, high)
    ridges = [ridge for ridge in _RIDGES.get(number.key, ()) if span.low < ridge < span.high]
    return Axis(number.label, number.unit, span, np.union1d(values, ridges), tenths=span.points(11))


def score(result: Result) -> Floats:
    """The efficiency, and zero where infeasible."""
    return np.nan_to_num(result.ee_mbit_per_j)


def winners(grid: Grid) -> dict[str, Mesh]:
    """Where each strategy is the most efficient, for those that are anywhere."""
    regions = grid.regions
    ids = dict(enumerate(grid.ids)) | {NO_ROW: NOBODY}
    return {id: regions[place] for place, id in ids.items() if place in regions}
