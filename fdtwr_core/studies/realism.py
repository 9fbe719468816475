"""Where a result rests on more than real radios do."""

from collections.abc import Mapping
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Floats
from ..optimum.result import Result, schedule_of
from ..physics.slots import Strategy
from ..physics.units import from_db, to_db

# A leak this far below the noise costs under half a decibel.
_HARMLESS_DB = 10
_ROUNDING_DB = 0.5  # the record is a whole number


class Record(NamedTuple):
    value: float
    source: str


class BeyondPractice(NamedTuple):
    """What a result counts on beyond the records; NaN where it does not, or is infeasible."""

    suppression_db: Floats  # the total, at the node that has the most
    bits_per_hz: Floats


# The highest that we cite, with no claim that nobody has done better. docs/model.md has the others.
SUPPRESSION_RECORD = Record(110, "Bharadia, McMilin and Katti, 2013")
MODULATION_RECORD = Record(10, "Wi-Fi 7, with 4096-QAM at rate 5/6")


def is_real_radio(values: Mapping[str, Any]) -> bool:
    """Whether the amplifier is fitted to a datasheet, which we take for a real radio's."""
    return values["pa_model"] == "fitted"


def lacks(values: Mapping[str, Any], strategy: Strategy) -> tuple[str, ...]:
    """What the scenario's radios lack for a strategy. With any of it, the result is a "what if"."""
    return strategy.needs if is_real_radio(values) else ()


def beyond_practice(result: Result) -> BeyondPractice:
    """The suppression and the modulation of a result, where they are beyond the records.

    Suppression counts only at a node whose own signal would be felt with no more than the record.
    """
    schedule, feasible = schedule_of(result), result.feasible
    system = schedule.system
    suppression_db = np.full(np.shape(feasible), np.nan)
    slots = schedule.slots() if schedule.strategy.full_duplex else ()
    for slot, _, powers_w in slots:
        for node in slot.duplex_nodes:
            radio = system.radios[node]
            incoming = [link for link in slot.links if link.receiver == node]
            listens = sum(link.demand_bps(system) for link in incoming) > 0
            felt = powers_w[node] > radio.noise_w * from_db(SUPPRESSION_RECORD.value - _HARMLESS_DB)
            assumed_db = -to_db(radio.leak)
            is_beyond = assumed_db > SUPPRESSION_RECORD.value + _ROUNDING_DB
            counts = feasible & listens & felt & is_beyond
            suppression_db = np.fmax(suppression_db, np.where(counts, assumed_db, np.nan))
    densest = reduce(np.maximum, schedule.peak_bits_per_hz)
    too_dense = feasible & (densest > MODULATION_RECORD.value * (1 + 1e-9))
    return BeyondPractice(suppression_db, np.where(too_dense, densest, np.nan))
