"""Variations of scenarios laid end to end. A small solve costs per call, not per point."""

from collections.abc import Mapping, Sequence
from itertools import accumulate, pairwise
from typing import Any

import numpy as np

from ..arrays import Mask, Values
from ..physics.strategies import Chosen, strategies_of
from ..physics.system import System
from .optimiser import surely_feasible
from .result import Result
from .solver import solve_values

# Resolved values, and changes to some leaves.
Variation = tuple[Mapping[str, Any], Mapping[str, Values]]


class Stack:
    """Variations that make the same choices. Each one's changes are numbers or arrays of a size.

    A general key among the changes sets nothing, but counts for that size.
    """

    def __init__(self, variations: Sequence[Variation]) -> None:
        sizes = [max(map(np.size, changes.values()), default=1) for _, changes in variations]
        self.places = [slice(*ends) for ends in pairwise(accumulate(sizes, initial=0))]
        self.size = sum(sizes)
        first = variations[0][0]
        varied = {key for _, changes in variations for key in changes if key in first}
        for values, _ in variations:
            if values is not first:
                varied.update(key for key, _ in values.items() - first.items())
        self._values = dict(first)
        for key in varied:
            self._values[key] = column = np.empty(self.size)
            for place, (values, changes) in zip(self.places, variations, strict=True):
                column[place] = changes.get(key, values[key])

    def solve(self, strategies: Chosen = None) -> dict[str, Result]:
        return solve_values(self._values, (self.size,), strategies)

    def feasible(self, strategies: Chosen = None) -> dict[str, Mask]:
        """Where each strategy surely has an optimum. Finding that is much cheaper than solving."""
        system = System.build(self._values)
        return {
            each.id: surely_feasible(each, system, self.size) for each in strategies_of(strategies)
        }
