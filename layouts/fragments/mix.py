"""The best mix, in words."""

import math
from collections.abc import Mapping
from typing import Any

from markupsafe import Markup

from fdtwr_core import Result
from fdtwr_core.errors import listed
from fdtwr_core.optimum.result import most_efficient
from fdtwr_core.physics.slots import Strategy
from fdtwr_core.studies.mix import LEAST_GAIN, Mix, Part, longest_wait_ms
from fdtwr_core.studies.realism import lacks

from ..base import words
from ..base.markup import join, tag
from ..base.swatch import swatch
from .what_if import what_if

_MOST_DECIMALS = 4
_ROUNDED_OFF = {"0.0000": "under 0.0001", "100.0000": "over 99.9999"}
_NEARLY_EVEN = 0.002  # of the split


def mix_in_words(mix: Mix, alone: Mapping[str, Result], values: Mapping[str, Any]) -> Markup:
    if not mix.feasible:
        verdict = tag("strong", "No mix of these strategies carries this traffic,")
        return tag("p.lead", verdict, " nor does one alone.")
    used = [(part, alone[part.strategy].definition) for part in mix.parts]
    efficiency = words.amount(mix.ee_mbit_per_j, "Mbit/J")
    if len(used) == 1:
        [(_, only)] = used
        verdict = tag("strong", f"No: mixing gains less than {words.percent(LEAST_GAIN)} here. ")
        advice = f"For {efficiency}, send every frame using "
        return tag("p.lead", verdict, advice, _name(only, values), ".")
    best = most_efficient(alone)
    if best is None:
        gain = "where none of these strategies is feasible alone"
    else:
        more = words.percent(mix.ee_mbit_per_j / best.ee_mbit_per_j - 1)
        gain = f"{more} more than the best strategy alone"
    items = (
        tag("li", f"In {share} of the frames, ", _action(part, strategy, values), ".")
        for share, (part, strategy) in zip(frames(mix), used, strict=True)
    )
    wait = words.duration(longest_wait_ms(mix, values["frame_ms"]))
    price = (
        "On average that is exactly your traffic. The price is delay: "
        f"data waits for its kind of frame, and the rarest comes once in {wait}."
    )
    sending = [strategy for part, strategy in used if part.total_rate_mbps]
    needs = list(dict.fromkeys(need for strategy in sending for need in lacks(values, strategy)))
    if needs:
        price += f" It is only a “what if” for these radios, as it needs {listed(needs)}."
    verdict = tag("strong", f"Yes: a mix gives {efficiency}, {gain}.")
    return join(tag("p.lead", verdict), tag("ul", items), tag("p.lead", price))


def frames(mix: Mix) -> list[str]:
    """Each part's share. The commonest takes what rounding leaves, so that they add up."""
    rarer = [100 * part.share_of_frames for part in mix.parts[1:]]
    for_two_digits = 1 - math.floor(math.log10(min(rarer)))
    decimals = min(for_two_digits, _MOST_DECIMALS)
    rarer = [round(percent, decimals) for percent in rarer]
    texts = [f"{percent:.{decimals}f}" for percent in (100 - sum(rarer), *rarer)]
    return [f"{_ROUNDED_OFF.get(text, text)}\u00a0%" for text in texts]


def _name(strategy: Strategy, values: Mapping[str, Any]) -> Markup:
    name = words.name_in_sentence(strategy.name)
    return tag("span", swatch(strategy), name, what_if(values, strategy), data_strategy=strategy.id)


def _action(part: Part, strategy: Strategy, values: Mapping[str, Any]) -> Markup:
    total, split = part.total_rate_mbps, part.forward_share
    if not total:
        return join("send nothing", not strategy.uses_relay and ", and switch the relay off")
    if abs(split - 0.5) < _NEARLY_EVEN:
        traffic = f"{words.amount(total / 2, 'Mbps')} each way"
    else:
        ways = {"from A to B": total * split, "from B to A": total * (1 - split)}
        flows = [f"{words.amount(rate, 'Mbps')} {way}" for way, rate in ways.items() if rate]
        traffic = listed(flows)
    return join(f"send {traffic}, using ", _name(strategy, values))
