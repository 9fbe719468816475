"""Where a result rests on more than real radios do."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..optimum.result import Result, link_budget

# A leak this far below the noise costs under half a decibel.
_HARMLESS_DB = 10


class Record(NamedTuple):
    value: float
    source: str


class Stretch(NamedTuple):
    """What a result counts on, where that is beyond the record; NaN elsewhere, and where it is infeasible."""

    suppression_db: Floats  # the total, at the node that has the most
    bits_per_hz: Floats


# Both are quoted. docs/model.md lists the others that we know of.
SUPPRESSION_RECORD = Record(110, "Bharadia, McMilin and Katti, 2013")
MODULATION_RECORD = Record(10, "Wi-Fi 7, with 4096-QAM at rate 5/6")


@np.errstate(invalid="ignore")
def beyond_practice(result: Result) -> Stretch:
    """Suppression counts only at a node whose own signal would be felt if it had no more than the record."""
    suppression_db = bits_per_hz = np.full(np.shape(result.feasible), np.nan)
    for slot in link_budget(result):
        too_dense = slot.bits_per_hz > MODULATION_RECORD.value * (1 + 1e-9)
        bits_per_hz = np.fmax(bits_per_hz, np.where(too_dense & result.feasible, slot.bits_per_hz, np.nan))
        for link in slot.links:
            assumed_db = link.own_dbm - link.leak_dbm
            felt = link.own_dbm - SUPPRESSION_RECORD.value > link.noise_dbm - _HARMLESS_DB
            needed = felt & (link.needed_db > -np.inf) & (np.round(assumed_db) > SUPPRESSION_RECORD.value)
            suppression_db = np.fmax(suppression_db, np.where(needed & result.feasible, assumed_db, np.nan))
    return Stretch(suppression_db, bits_per_hz)
