"""The limit that no relaying scheme can beat, in words."""

import math
from collections.abc import Mapping
from typing import Any

from markupsafe import Markup

from fdtwr_core import Result
from fdtwr_core.optimum.result import most_efficient
from fdtwr_core.studies.limit import Limit

from ..base import words
from ..base.markup import join, tag
from .what_if import what_if

ASSUMPTIONS = (
    "The limit grants a scheme these radios with no interference, free and perfect cancellation, and no processing or "
    "packet overheads. It does not bound a strategy that uses the direct path."
)


def limit_in_words(limit: Limit, results: Mapping[str, Result], values: Mapping[str, Any]) -> Markup:
    if math.isnan(limit.any):
        return tag("strong", "No relaying scheme can carry this traffic, whatever its code.")
    if math.isnan(limit.half_duplex):
        half = "and no half-duplex one can carry this traffic"
    elif _ee(limit.half_duplex) == _ee(limit.any):
        half = "in half duplex or full"
    else:
        half = f"and no half-duplex one can pass {_ee(limit.half_duplex)}"
    bounds = tag("strong", f"No relaying scheme can pass {_ee(limit.any)}, {half}")
    best = most_efficient({id: each for id, each in results.items() if "ab" not in each.definition.channels})
    if best is None:
        return join(bounds, ".")
    share = f"{100 * best.ee_mbit_per_j / limit.any:.0f}\u00a0%"
    name = join(words.in_sentence(best.definition.name), what_if(values, best.strategy))
    return join(bounds, f"; the best here reaches {share} of the limit, with {_ee(best.ee_mbit_per_j)} (", name, ").")


def _ee(value: float) -> str:
    return words.amount(value, "Mbit/J")
