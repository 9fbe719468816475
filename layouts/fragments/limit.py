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
    "The limit grants a scheme these radios with no interference, free and perfect cancellation, "
    "and no processing or packet overheads."
)


def limit_in_words(
    limit: Limit, results: Mapping[str, Result], values: Mapping[str, Any]
) -> Markup:
    def outcome(result: Result) -> Markup:
        name = words.name_in_sentence(result.definition.name)
        return join(f"{_ee(result.ee_mbit_per_j)} ({name}", what_if(values, result.definition), ")")

    bounded = {id: each for id, each in results.items() if not each.definition.uses_direct_path}
    sentence = tag("strong", f"Through the relay alone, {_bounds(limit)}")
    if best := most_efficient(bounded):
        share = f"{100 * best.ee_mbit_per_j / limit.any:.0f}\u00a0%"
        sentence += join(f"; the best here reaches {share} of the limit, with ", outcome(best))
    winner = most_efficient(results)
    if winner is None or winner.ee_mbit_per_j <= limit.any:
        return join(sentence, ".")
    return join(sentence, ". The direct path can do better: ", outcome(winner), ".")


def _bounds(limit: Limit) -> str:
    if math.isnan(limit.any):
        return "no scheme can carry this traffic, whatever its code"
    if math.isnan(limit.half_duplex):
        half = "and no half-duplex one can carry this traffic"
    elif _ee(limit.half_duplex) == _ee(limit.any):
        half = "in half duplex or full"
    else:
        half = f"and no half-duplex one can pass {_ee(limit.half_duplex)}"
    return f"no scheme can pass {_ee(limit.any)}, {half}"


def _ee(value: float) -> str:
    return words.amount(value, "Mbit/J")
