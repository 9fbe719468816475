"""What can be plotted of a result."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from fdtwr_core import Result
from fdtwr_core.arrays import Floats
from fdtwr_core.inputs.parameters import NODES
from fdtwr_core.physics.units import watts_to_dbm

from .axes import EE, decibel_axis, steady_axis
from .chart import Quantity


@dataclass(frozen=True)
class Measure:
    quantity: Quantity
    of: Callable[[Result], Floats]

    def axis(self, *arrays: Floats) -> dict[str, Any]:
        return (decibel_axis if self.quantity.unit == "dBm" else steady_axis)(*arrays)


def _peak_dbm(nodes: tuple[str, ...], result: Result) -> Floats:
    return watts_to_dbm(np.max([powers[node] for powers in result.powers_w for node in nodes], axis=0))


EFFICIENCY = Measure(EE, lambda result: result.ee_mbit_per_j)
MEASURES = {
    "ee": EFFICIENCY,
    "time": Measure(Quantity("Time used", "ms"), lambda result: np.sum(result.durations_ms, axis=0)),
    "power": Measure(Quantity("Peak power", "dBm"), partial(_peak_dbm, NODES)),
    **{
        f"power-{node}": Measure(Quantity(f"Power of {node.upper()}", "dBm"), partial(_peak_dbm, (node,)))
        for node in NODES
    },
}
