"""The relay to scale, drawn from a strategy's slots. The result holds a value for each step.

Places are given in metres, as CSS variables, and assets/styles/scene.css turns them into pixels. So the first
HTML needs no script, and a dragged node can follow the hand while the view stands still.
"""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from markupsafe import Markup

from fdtwr_core import Result
from fdtwr_core.arrays import Values
from fdtwr_core.inputs.parameters import NODES
from fdtwr_core.optimum.result import link_budget
from fdtwr_core.physics.geometry import direct_distance_m, positions_m
from fdtwr_core.physics.slots import Link, Slot
from fdtwr_core.physics.strategies import STRATEGIES
from fdtwr_core.physics.system import suppression_db
from fdtwr_core.studies.cures import Cure

from .. import words
from ..markup import join, tag
from ..steps import each
from .cards import cure_buttons
from .swatch import own_colours, swatch

_NAMES = {"a": "Radio A", "r": "The relay", "b": "Radio B"}


def scene(result: Result, values: Mapping[str, Any], cures: Sequence[Cure]) -> Markup:
    strategy, budget, feasible = STRATEGIES[result.strategy], link_budget(result), result.feasible
    arrows = {
        Link(link.sender, link.receiver): _arrow(
            link.sender, link.receiver, link.sent_dbm, feasible, number, len(budget)
        )
        for number, slot in enumerate(budget, 1)
        for link in slot.links
    }
    lengths_m = {"ar": values["distance_ar_m"], "rb": values["distance_rb_m"], "ab": direct_distance_m(values)}
    hops = (
        tag(
            f"div.hop.{pair}",
            arrows.get(Link(*pair)),
            tag("span.length", each(_metres, lengths_m[pair])),
            arrows.get(Link(*pair[::-1])),
        )
        for pair in lengths_m
        if Link(*pair) in arrows
    )
    leaking = {link.receiver for slot in strategy.slots for link in slot.links if link.receiver in slot.senders}
    nodes = (
        _node(node, node in strategy.nodes, suppression_db(values, node) if node in leaking else None) for node in NODES
    )
    places = positions_m(values)
    metres = {"rx": places["r"][0], "ry": places["r"][1], "bx": places["b"][0]}
    drawing = tag(
        "div.stage",
        tag("div.world", hops, nodes),
        style=";".join(f"--{name}:{each('{:.5g}'.format, place)}" for name, place in metres.items()),
    )
    head = tag("div.chart-head", tag("h2", swatch(strategy.id), strategy.name), tag("span.note", "Drag A, R or B"))
    pace = each(_pace, values["max_bits_per_hz"], *result.durations_ms, *result.bits_per_hz)
    cause = tag("div.cause", tag("p", each(str, result.reason)), cure_buttons(cures[:3]))
    return tag(
        "div.scene",
        head,
        drawing,
        tag("div.foot", tag("p.pace", pace), _timeline(result, values["frame_ms"]), cause),
        style=own_colours(strategy.id),
        data_feasible=each(lambda works: "yes" if works else "no", feasible),
    )


def spoken(slot: Slot) -> str:
    return words.listed([f"{link.sender.upper()} sends to {link.receiver.upper()}" for link in slot.links])


def _arrow(sender: str, receiver: str, sent_dbm: Values, feasible: Any, slot: int, slots: int) -> Markup:
    def power(dbm: float, works: bool) -> str:
        return "" if not works else words.amount(dbm, "dBm") if math.isfinite(dbm) else "silent"

    label = join(
        tag("span.unseen", f"{sender.upper()} to {receiver.upper()}: "),
        slots > 1 and tag("span.slot-number", tag("span.unseen", "slot "), str(slot)),
        " ",
        each(power, sent_dbm, feasible),
    )
    return tag("div.link.onward" if Link(sender, receiver).forward else "div.link.back", tag("span.power", label))


def _node(node: str, used: bool, suppressed_db: Values | None) -> Markup:
    label = f"{_NAMES[node]}: drag it, or use the arrow keys"
    handle = tag("button.handle", node.upper(), type="button", data_node=node, aria_label=label)
    leak = suppressed_db is not None and tag(
        "span.leak",
        tag("span", each("−{:.1f}\u00a0dB".format, suppressed_db)),
        title="Its own signal leaks into its receiver, this much weaker",
    )
    return tag(f"div.node.{node}" + ".unused" * (not used), leak, handle)


def _timeline(result: Result, frame_ms: float) -> Markup:
    slots = STRATEGIES[result.strategy].slots
    parts = [
        _stretch("li", join(len(slots) > 1 and tag("span.slot-number", str(number)), " "), ms, frame_ms, spoken(slot))
        for number, (slot, ms) in enumerate(zip(slots, result.durations_ms, strict=True), 1)
    ]
    idle_ms = np.round(1 - sum(result.durations_ms) / frame_ms, 9) * frame_ms
    parts.append(_stretch("li.idle", "idle ", idle_ms, frame_ms, "Nobody sends"))
    return tag("ol.timeline", parts, aria_label=f"The frame of {words.amount(frame_ms, 'ms', words.exact)}")


def _stretch(name: str, label: str, ms: Values, frame_ms: float, title: str) -> Markup:
    text = tag("span", label, each(words.amount, ms, "ms"))
    return tag(name, text, style=each("width:{:.1%}".format, np.nan_to_num(ms / frame_ms)), title=title)


def _pace(densest: float, *lengths_then_densities: float) -> str:
    count = len(lengths_then_densities) // 2
    lengths_ms, bits_per_hz = lengths_then_densities[:count], lengths_then_densities[count:]
    densities = [words.number(bits) + " (the limit)" * (bits > densest * (1 - 1e-6)) for bits in bits_per_hz]
    lengths = words.amounts(lengths_ms, "ms")
    return f"On the air for {lengths}, at {words.listed(densities)}\u00a0bit/s/Hz."


def _metres(length_m: float) -> str:
    return f"{length_m / 1000:.3g}\u00a0km" if length_m >= 1000 else f"{length_m:.3g}\u00a0m"
