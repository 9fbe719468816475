"""What one request asks about. What several panels need is solved once, on first use."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache, partial
from typing import Any, TypeVar

import numpy as np

from fdtwr_core import Result, Scenario, solve
from fdtwr_core.arrays import Floats, Values
from fdtwr_core.inputs.parameters import leaf_keys
from fdtwr_core.optimum.ranking import NO_ROW, best_rows
from fdtwr_core.optimum.result import results_at
from fdtwr_core.optimum.solver import solve_values
from fdtwr_core.physics.slots import Strategy
from fdtwr_core.physics.strategies import ORDINARY
from fdtwr_core.studies.cures import Cure, cures
from fdtwr_core.studies.curves import COARSE, FINE, Curve, curves
from fdtwr_core.studies.realism import is_real_radio
from fdtwr_core.studies.schedules import Landscape, landscape
from fdtwr_core.studies.sweeps import axis_span, moved_keys, position
from layouts.base.view_keys import SLOT_KEYS

from .address import Address

Value = TypeVar("Value")
# Equally long lists of values, by the key of each slider that moves.
Positions = Mapping[str, Sequence[float]]

# A pinned scenario stays the same through a whole drag, while the panels that show it change.
_solve_pinned = lru_cache(maxsize=128)(solve)


class Context:
    """A scenario and a view; and for a prefetch or an export, the slider `positions` to build at.

    A builder may give a coarser picture while `dragging`. Without `webgl`, the browser cannot
    draw in 3D.
    """

    def __init__(
        self,
        address: Address,
        *,
        positions: Positions | None = None,
        dragging: bool = False,
        webgl: bool = True,
    ) -> None:
        self.address = address
        self.scenario = address.scenario
        self.strategies = address.strategies
        self.catalogue = address.catalogue
        self.key_numbers = address.catalogue.keys.numbers
        self.page = address.page
        self.pinned = address.pinned
        self.choice: str | None = address.view["strategy"]  # None until the user has chosen one
        chosen_id = self.choice or self.strategies[0].id
        self.view: dict[str, Any] = address.view | {"strategy": chosen_id}
        self.positions = dict(positions or {})
        self.count = max(map(len, self.positions.values()), default=1)  # of the positions
        self.dragging = dragging
        self.webgl = webgl
        self.values = self.scenario.resolved()
        # The scenario but for its name.
        self.physics = (self.scenario.preset, [*self.scenario.changes.items()])

    def __reduce__(self) -> tuple[Any, ...]:
        """What another process gets: all that was asked, and none of what has been solved."""
        make = partial(Context, positions=self.positions, dragging=self.dragging, webgl=self.webgl)
        return make, (self.address,)

    def by_strategy(self, by_id: Mapping[str, Value]) -> dict[Strategy, Value]:
        return {self.catalogue.strategies[id]: value for id, value in by_id.items()}

    def physics_apart_from(self, *keys: str) -> object:
        """What a sweep over these keys depends on: all but the scenario's place on its axes."""
        moved = [moved_keys(self.scenario, key) for key in keys]
        others = self.values | {leaf: None for leaves in moved for leaf in leaves}
        return (
            self.scenario.preset,
            moved,
            keys,
            [*others.values()],
            [axis_span(self.scenario, key) for key in keys],
        )

    @cached_property
    def results(self) -> dict[str, Result]:
        """The optimum of each strategy that is compared."""
        return results_at(self.results_by_position, 0)

    @property
    def pinned_results(self) -> Mapping[str, Result] | None:
        return _solve_pinned(self.pinned, strategies=self.strategies) if self.pinned else None

    @property
    def chosen_strategy(self) -> Strategy:
        """The strategy which the user has chosen, or else the first."""
        return self.catalogue.strategies[self.view["strategy"]]

    @property
    def chosen(self) -> Result:
        """The optimum of `chosen_strategy`."""
        return self.results[self.view["strategy"]]

    @cached_property
    def featured(self) -> str:
        """The strategy in the scene: the chosen one, or else the winner at the first position."""
        if self.choice:
            return self.choice
        at_first = [each.ee_mbit_per_j[0] for each in self.results_by_position.values()]
        row = best_rows(np.array(at_first))
        return self.strategies[0 if row == NO_ROW else row].id

    @cached_property
    def cures(self) -> dict[str, list[Cure]]:
        """The cures of infeasible strategies. A drag has none, as each is a search of its own."""
        if self.positions:
            return {}
        infeasible = [
            each.definition for each in self.results_by_position.values() if not each.feasible[0]
        ]
        return cures(self.scenario, infeasible) if infeasible else {}

    @cached_property
    def landscape(self) -> Landscape:
        return landscape(self.scenario, self.chosen, rough=self.dragging)

    def at_each_position(self) -> Iterator["Context"]:
        """A context for each position alone. They share one call of the solver."""
        if not self.positions:
            yield self
        for index, values in enumerate(zip(*self.positions.values(), strict=True)):
            changes = dict(zip(self.positions, values, strict=True))
            view = self.address.view | {
                key: float(changes.pop(key)) for key in self.positions.keys() & SLOT_KEYS
            }
            address = replace(self.address, scenario=self.scenario.replace(**changes), view=view)
            alone = Context(address, dragging=self.dragging, webgl=self.webgl)
            alone.results_by_position = results_at(
                self.results_by_position, slice(index, index + 1)
            )
            yield alone

    # The rest is for vectorised builders. Without positions, their arrays hold one value.

    @cached_property
    def values_by_position(self) -> dict[str, Any]:
        """`values`, with an array for each key that the positions set."""
        changes = {key: values for key, values in self.positions.items() if key in self.key_numbers}
        return self.scenario.replace(**changes).resolved() if changes else self.values

    @cached_property
    def results_by_position(self) -> dict[str, Result]:
        return solve_values(self.values_by_position, (self.count,), self.strategies)

    @cached_property
    def ordinary_by_position(self) -> dict[str, Result]:
        """The results of all strategies that a real radio can run, be they compared or not."""
        if not is_real_radio(self.values):
            return {}
        compared = self.results_by_position
        others = [id for id in ORDINARY if id not in compared]
        solved = compared | solve_values(self.values_by_position, (self.count,), others)
        return {id: solved[id] for id in ORDINARY}

    def coordinate_by_position(self, key: str) -> Values:
        """Where the scenario lies on this key's axis; NaN if the nodes that follow it differ."""
        scenario = self._scenario_for_axis(key)
        moved = moved_keys(scenario, key)
        if moved and all(leaf in self._varied for leaf in moved):
            return self._varied[moved[0]]
        here = position(scenario, key)
        return np.nan if here is None or self._varied.keys() & moved else here

    def curves_by_position(self, key: str) -> Curve:
        """The curves along a key at each position. Positions on that axis all give the same."""
        scenario = self._scenario_for_axis(key)
        moved = moved_keys(scenario, key)
        others = {leaf: column for leaf, column in self._varied.items() if leaf not in moved}
        return curves(scenario, key, others, self.strategies, COARSE if others else FINE)

    def _scenario_for_axis(self, key: str) -> Scenario:
        """The scenario, in which a node or hop that is being dragged no longer follows this key."""
        dragged = [leaf for leaf in leaf_keys(key) if leaf != key and leaf in self.positions]
        if not dragged:
            return self.scenario
        return self.scenario.replace(**{leaf: self.positions[leaf][0] for leaf in dragged})

    @cached_property
    def _varied(self) -> dict[str, Floats]:
        return {
            leaf: value
            for leaf, value in self.values_by_position.items()
            if isinstance(value, np.ndarray)
        }
