"""One request's scenario and view, with whatever several panels need solved just once."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any

from fdtwr_core import Result, Scenario
from fdtwr_core.parameters import NODES
from fdtwr_core.schedules import Landscape, landscape
from fdtwr_core.sweeps import Curve, axis_span, moved_keys, solve_with_curves
from fdtwr_core.system import amplifier_of

from .links import Link


class Visit:
    def __init__(self, link: Link) -> None:
        self.link = link
        self.scenario: Scenario = link.scenario
        self.view = link.view
        self.values = link.scenario.resolved()
        self._expected_curves: list[str] = []

    def expect_curves(self, keys: Iterable[str]) -> None:
        """A small solve costs per call, not per point, so curves join the call for the scenario itself."""
        self._expected_curves = list(dict.fromkeys(keys))

    @cached_property
    def physics(self) -> str:
        """All that a result depends on, as a cache key. `repr` of a float is exact."""
        return repr(list(self.values.values()))

    def physics_along(self, *keys: str) -> Any:
        """The same for a sweep, which does not depend on where the scenario stands on its axes."""
        moved = [moved_keys(self.scenario, key) for key in keys]
        held = [value for leaf, value in self.values.items() if not any(leaf in each for each in moved)]
        return keys, moved, held, [axis_span(self.scenario, key) for key in keys]

    @property
    def results(self) -> dict[str, Result]:
        return self._solved[0]

    def curve(self, key: str) -> Curve:
        return self._solved[1].get(key) or solve_with_curves(self.scenario, [key])[1][key]

    @property
    def chosen(self) -> Result:
        return self.results[self.view["strategy"]]

    @cached_property
    def landscape(self) -> Landscape:
        return landscape(self.scenario, self.chosen)

    @cached_property
    def ceilings_w(self) -> dict[str, float]:
        return {node: float(amplifier_of(self.values, node).ceiling_w) for node in NODES}

    @cached_property
    def _solved(self) -> tuple[dict[str, Result], dict[str, Curve]]:
        return solve_with_curves(self.scenario, self._expected_curves)
