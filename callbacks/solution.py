"""One request's scenario and view, with whatever several panels need solved just once."""

from functools import cached_property
from typing import Any

import orjson

from fdtwr_core import Result, solve
from fdtwr_core.inputs.parameters import NODES
from fdtwr_core.physics.strategies import DEFAULT_STRATEGIES
from fdtwr_core.physics.system import amplifier_of
from fdtwr_core.studies.curves import Curve, Solved, curve
from fdtwr_core.studies.schedules import Landscape, landscape
from fdtwr_core.studies.sweeps import axis_span, moved_keys

from .address import Address


class Solution:
    def __init__(self, address: Address) -> None:
        self.address, self.scenario, self.view = address, address.scenario, address.view
        self.strategies = DEFAULT_STRATEGIES  # the ids of those in view
        self.values = address.scenario.resolved()
        # All that a result depends on, exactly, as a cache key.
        self.physics = orjson.dumps(list(self.values.values()))
        self.solved: Solved | None = None  # the cache solves ahead, together with other requests

    def physics_along(self, *keys: str) -> Any:
        """The same for a sweep, which does not depend on where the scenario stands on its axes."""
        moved = [moved_keys(self.scenario, key) for key in keys]
        held = self.values | {leaf: None for leaves in moved for leaf in leaves}
        return keys, moved, orjson.dumps(list(held.values())), [axis_span(self.scenario, key) for key in keys]

    @cached_property
    def results(self) -> dict[str, Result]:
        return self.solved.results if self.solved else solve(self.scenario)

    def curve(self, key: str) -> Curve:
        return (self.solved and self.solved.curves.get(key)) or curve(self.scenario, key)

    @property
    def chosen(self) -> Result:
        return self.results[self.view["strategy"]]

    @cached_property
    def landscape(self) -> Landscape:
        return landscape(self.scenario, self.chosen)

    @cached_property
    def ceilings_w(self) -> dict[str, float]:
        return {node: float(amplifier_of(self.values, node).ceiling_w) for node in NODES}
