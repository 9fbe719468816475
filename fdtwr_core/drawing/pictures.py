"""The three kinds of picture that `plot` makes. Importing this needs Matplotlib.

Each solves and checks all before it draws, so a refusal leaves no empty figure or changed Axes.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..arrays import Floats
from ..errors import InputError
from ..inputs.scenario import Scenario
from ..optimum.solver import solve
from ..physics.slots import Strategy
from ..studies.grids import Axis as GridAxis
from ..studies.grids import grid_through, winners
from ..studies.limit import both_limits
from ..studies.meshes import Mesh, paths
from ..studies.surfaces import Surface, all_surfaces
from ..studies.targets import efficiency_contours, labelled
from . import artists, records
from .journal import new_axes, style_for
from .layers import Axis, Identity, Series, axis_of_key, axis_of_measure, series_of, title_of
from .measures import EFFICIENCY, Measure, Quantity
from .units import suited

_SPECTRAL = Quantity("Spectral efficiency", "bit/s/Hz")
_LABEL_SIZE = np.array([0.2, 0.07])  # of a contour's, in shares of the two axes


def _as_drawn(axis: GridAxis, drawn: Axis) -> GridAxis:
    """A grid's axis, with the scale that the figure gives it."""
    return replace(axis, span=replace(axis.span, log=drawn.is_log))


def _placed(surface: Surface, axes: Mapping[str, Axis]) -> Surface:
    """The surface, with its points where 3D axes draw them."""
    pairs = zip(surface.winning.points.T, axes.values(), strict=True)
    points = np.column_stack([artists.in_3d(values / axis.size, axis) for values, axis in pairs])
    return Surface(Mesh(points, surface.winning.triangles), Mesh(points, surface.beaten.triangles))


@dataclass(frozen=True)
class Picture:
    """What one call of `plot` asks for. Each kind returns the Axes that it drew into."""

    scenario: Scenario
    over: Mapping[str, Floats]
    strategies: Sequence[Strategy]
    spectral_key: str | None  # the rate that is shown as spectral efficiency
    ax: Any  # None for a new figure

    def curves(self, measure: Measure, *, limits: bool) -> Any:
        (key,) = self.over
        swept = self.scenario.replace(**self.over)
        results = solve(swept, strategies=self.strategies)
        values = np.array([measure.of(result) for result in results.values()])
        values[~np.isfinite(values)] = np.nan  # a silent node has −∞ dBm
        x_axis, y_axis = self._key_axis(key, "x"), self._measure_axis(measure, values, "y")
        x = self.over[key] / x_axis.size
        heights = list(zip(self._series.values(), values / y_axis.size, strict=True))
        bounds = [each / y_axis.size for each in both_limits(swept)] if limits else []
        with self._drawing({"x": x_axis, "y": y_axis}) as ax:
            if limits:
                artists.draw_limits(ax, x, *bounds)
            artists.draw_curves(ax, x, heights, from_zero=measure.quantity.unit != "dBm")
        return ax

    def map(self) -> Any:
        x_key, y_key = self.over
        x_axis, y_axis = self._key_axis(x_key, "x"), self._key_axis(y_key, "y")
        sizes = [x_axis.size, y_axis.size]
        grid = grid_through(self.scenario, self.over, self.strategies)
        regions, contours = winners(grid), efficiency_contours(grid)
        drawn_axes = _as_drawn(grid.x, x_axis), _as_drawn(grid.y, y_axis)
        series_by_id = {id: series for (id, _), series in self._series.items()}
        with self._drawing({"x": x_axis, "y": y_axis}) as ax:
            for id, region in regions.items():
                rim = paths(region.points, region.rim) / sizes
                artists.draw_region(ax, rim, series_by_id.get(id))
            for (level, path), place in labelled(contours, drawn_axes, _LABEL_SIZE):
                size, unit = suited(level, EFFICIENCY.quantity.unit)
                artists.draw_contour(ax, path / sizes, f"{level / size:g} {unit}", place / sizes)
        return ax

    def surfaces(self, measure: Measure) -> Any:
        axes = {}
        for way, key in zip("xy", self.over, strict=True):
            axis = axes[way] = self._key_axis(key, way)
            if any(earlier.is_log != axis.is_log for earlier in records.shared_axes(self.ax, way)):
                raise InputError(
                    f"{key}: this axis is logarithmic already, so give positive values", (key,)
                )
        grid = grid_through(self.scenario, self.over, self.strategies)
        values = np.array([measure.of(result) for result in grid.results.values()])
        axes["z"] = self._measure_axis(measure, values, "z")
        drawn = {id: _placed(each, axes) for id, each in all_surfaces(grid, measure.of).items()}
        in_order = [(series, drawn.get(id)) for (id, _), series in self._series.items()]
        with self._drawing(axes) as ax:
            artists.draw_surfaces(ax, in_order)
        return ax

    @cached_property
    def _series(self) -> dict[Identity, Series]:
        return series_of(self.strategies, records.series_in_figure(self.ax))

    def _key_axis(self, key: str, way: str) -> Axis:
        values, earlier = self.over[key], records.shared_axes(self.ax, way)
        if key == self.spectral_key:
            bandwidth_mhz = self.scenario["bandwidth_mhz"]
            axis = axis_of_key(_SPECTRAL, values / bandwidth_mhz, earlier)
            return axis._replace(size=bandwidth_mhz)
        number = self.scenario.key_table.numbers[key]
        return axis_of_key(Quantity(number.label, number.unit), values, earlier)

    def _measure_axis(self, measure: Measure, values: Floats, way: str) -> Axis:
        greatest = np.fmax.reduce(values, axis=None)
        return axis_of_measure(measure.quantity, greatest, records.shared_axes(self.ax, way))

    @contextmanager
    def _drawing(self, axes: Mapping[str, Axis]) -> Iterator[Any]:
        """Gives the Axes to draw into, and then adds their ranges, their titles and the legend."""
        record = records.Record(axes, self._series)
        ax = new_axes(in_3d="z" in axes) if self.ax is None else self.ax
        before = set(ax.get_children())
        with style_for(ax):
            yield ax
            records.leave(record, set(ax.get_children()) - before)
            for way in "xy"[: len(self.over)]:
                artists.set_range(ax, way, axes[way])
            for way in axes:
                ax.set(**{f"{way}label": title_of(records.own_axes(ax, way))})
            artists.draw_legend(ax)
