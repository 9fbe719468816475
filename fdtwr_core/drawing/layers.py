"""The numbers of a plot, in the units in which they are drawn."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..inputs.parameters import NUMBERS
from ..optimum.result import Result
from .looks import Look, looks_of
from .measures import Measure, Quantity
from .units import suited


class Axis(NamedTuple):
    values: Floats
    title: str
    is_log: bool


class Layer(NamedTuple):
    """One strategy."""

    name: str
    look: Look
    heights: Floats
    lead: Floats  # in efficiency, over the best of the others; positive where it wins


def axis_of(key: str, values: Floats, bandwidth_mhz: float | None) -> Axis:
    """Values in equal ratios get a logarithmic axis."""
    is_log = values[0] > 0 and values.size > 2 and np.allclose(np.diff(np.log(values), 2), 0, atol=1e-6)
    is_log = bool(is_log and values[-1] >= 10 * values[0])
    if key == "total_rate_mbps" and bandwidth_mhz:
        return Axis(values / bandwidth_mhz, Quantity("Spectral efficiency", "bit/s/Hz").title, is_log)
    size, unit = suited(np.abs(values).max(), NUMBERS[key].unit)
    return Axis(values / size, Quantity(NUMBERS[key].label, unit).title, is_log)


def layers_of(results: Mapping[str, Result], measure: Measure, size: float) -> Iterator[Layer]:
    scores, looks = np.nan_to_num([result.ee_mbit_per_j for result in results.values()]), looks_of(results)
    for row, (id, result) in enumerate(results.items()):
        # Of two that are level, the first wins.
        rivals = np.concatenate([scores[:row] * (1 + 1e-7), scores[row + 1 :] * (1 - 1e-7)])
        heights = measure.of(result) / size
        lead = scores[row] - rivals.max(axis=0, initial=0)
        yield Layer(result.definition.short_name, looks[id], np.where(np.isfinite(heights), heights, np.nan), lead)
