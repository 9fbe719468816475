"""One request's scenario and view, with whatever several panels need solved just once."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
import orjson

from fdtwr_core import Result
from fdtwr_core.arrays import Floats, Values
from fdtwr_core.inputs.parameters import NODES, NUMBERS
from fdtwr_core.inputs.values import checked
from fdtwr_core.optimum.result import results_at
from fdtwr_core.optimum.solver import solve_values
from fdtwr_core.physics.strategies import ORDINARY
from fdtwr_core.physics.system import amplifier_of
from fdtwr_core.studies.cures import Cure, cures
from fdtwr_core.studies.curves import COARSE, FINE, Curve, curves
from fdtwr_core.studies.realism import is_real_radio
from fdtwr_core.studies.schedules import Landscape, landscape
from fdtwr_core.studies.sweeps import axis_span, moved_keys, position

from .address import Address, view_keys


class Solution:
    """With `steps`, some keys take a series of values: those that a hand may move them to next.

    A slider is `moving` while it is dragged or played, and a `flat` browser has no WebGL.
    """

    def __init__(
        self,
        address: Address,
        *,
        steps: Mapping[str, Sequence[float]] | None = None,
        moving: bool = False,
        flat: bool = False,
    ) -> None:
        self.address, self.scenario, self.strategies = address, address.scenario, address.strategies
        self.view: dict[str, Any] = address.view | {"strategy": address.view["strategy"] or self.strategies[0]}
        self.steps, self.moving, self.flat = dict(steps or {}), moving, flat
        self.values = self.scenario.resolved()
        # All that a result depends on, exactly, as a cache key.
        self.physics = orjson.dumps(list(self.values.values()))

    def physics_along(self, *keys: str) -> Any:
        """The same for a sweep, which does not depend on where the scenario stands on its axes."""
        moved = [moved_keys(self.scenario, key) for key in keys]
        held = self.values | {leaf: None for leaves in moved for leaf in leaves}
        return keys, moved, orjson.dumps(list(held.values())), [axis_span(self.scenario, key) for key in keys]

    def each_step(self) -> Iterator["Solution"]:
        """One without steps for each of them. They share one call of the solver."""
        for index, values in enumerate(zip(*self.steps.values(), strict=True)):
            own = dict(zip(self.steps, values, strict=True))
            view = {key: checked(view_keys()[key].parameter, own.pop(key)) for key in self.steps.keys() - NUMBERS}
            address = replace(self.address, scenario=self.scenario.replace(**own), view=self.address.view | view)
            step = Solution(address, moving=self.moving, flat=self.flat)
            step.step_results = results_at(self.step_results, slice(index, index + 1))
            yield step

    @cached_property
    def step_values(self) -> dict[str, Any]:
        """`values`, with an array wherever the steps set a leaf."""
        steps = {key: values for key, values in self.steps.items() if key in NUMBERS}
        return self.scenario.replace(**steps).resolved() if steps else self.values

    @cached_property
    def step_results(self) -> dict[str, Result]:
        """Arrays with a value for each step; without steps, with the one value."""
        count = max(map(len, self.steps.values()), default=1)
        return solve_values(self.step_values, (count,), self.strategies)

    @cached_property
    def ordinary_results(self) -> dict[str, Result]:
        """With a real radio, the same for all that it can run, whether they are in view or not."""
        if not is_real_radio(self.values):
            return {}
        shown = self.step_results
        shape = np.shape(shown[self.strategies[0]].feasible)
        solved = shown | solve_values(self.step_values, shape, [id for id in ORDINARY if id not in shown])
        return {id: solved[id] for id in ORDINARY}

    def step_position(self, key: str) -> Values:
        """Where each step stands on this axis; NaN if the nodes that follow it differ."""
        moved = moved_keys(self.scenario, key)
        if moved and all(leaf in self._stepped_leaves for leaf in moved):
            return self._stepped_leaves[moved[0]]
        here = position(self.scenario, key)
        return np.nan if here is None or self._stepped_leaves.keys() & moved else here

    def step_curves(self, key: str) -> Curve:
        """Steps along the curve's own axis leave it as it is."""
        moved = moved_keys(self.scenario, key)
        others = {leaf: column for leaf, column in self._stepped_leaves.items() if leaf not in moved}
        return curves(self.scenario, key, others, self.strategies, COARSE if others else FINE)

    @cached_property
    def results(self) -> dict[str, Result]:
        return results_at(self.step_results, 0)

    @cached_property
    def shown(self) -> str:
        """The strategy that the overview shows at work: the chosen one, or else the winner at the first step."""
        efficiencies = {id: np.nan_to_num(each.ee_mbit_per_j[0]) for id, each in self.step_results.items()}
        return self.address.view["strategy"] or max(efficiencies, key=efficiencies.__getitem__)

    @property
    def chosen(self) -> Result:
        return self.results[self.view["strategy"]]

    @cached_property
    def cures(self) -> dict[str, list[Cure]]:
        """Only at rest: each is a search of its own, and nobody clicks one during a drag."""
        infeasible = [id for id, result in self.step_results.items() if not (self.steps or result.feasible[0])]
        return cures(self.scenario, infeasible) if infeasible else {}

    @cached_property
    def landscape(self) -> Landscape:
        return landscape(self.scenario, self.chosen, rough=self.moving)

    @cached_property
    def ceilings_w(self) -> dict[str, float]:
        return {node: float(amplifier_of(self.values, node).ceiling_w) for node in NODES}

    @cached_property
    def _stepped_leaves(self) -> dict[str, Floats]:
        return {leaf: value for leaf, value in self.step_values.items() if isinstance(value, np.ndarray)}
