"""Who sends to whom in each slot, drawn from the strategies' own links."""

from markupsafe import Markup

from fdtwr_core.physics.slots import Link, Slot
from fdtwr_core.physics.strategies import DEFAULT_STRATEGIES, STRATEGIES

from .. import words
from ..markup import tag
from ..theme import LOOKS
from .verdict import swatch

_X = {"a": 16, "r": 80, "b": 144}
_Y, _RADIUS = 34, 13


def schematic() -> Markup:
    rows = (
        tag(
            "div.scheme",
            tag("p.scheme-name", swatch(id), strategy.name),
            tag("div.scheme-slots", (_slot(n, slot) for n, slot in enumerate(strategy.slots, 1))),
            tag("p.note", strategy.description),
            style=f"--own:var(--series{LOOKS[id].index});--own-tint:var(--tint{LOOKS[id].index})",
        )
        for id, strategy in STRATEGIES.items()
        if id in DEFAULT_STRATEGIES
    )
    key = tag("p.note", "A filled node sends. A dotted loop is its own signal, leaking into its receiver.")
    return tag("div.schemes", rows) + key


def _slot(number: int, slot: Slot) -> Markup:
    receivers = {link.receiver for link in slot.links}
    shapes = [_arrow(link, Link(link.receiver, link.sender) in slot.links) for link in slot.links]
    for node, x in _X.items():
        if node in slot.senders and node in receivers:
            shapes.append(tag("path.leak", d=f"M{x - 7} {_Y - 12}c-9-21 23-21 14 0"))
        shapes.append(tag("circle.sends" if node in slot.senders else "circle", cx=x, cy=_Y, r=_RADIUS))
        shapes.append(tag("text", node.upper(), x=x, y=_Y + 4.5))
    caption = tag("text.slot-name", f"Slot {number}", x=_X["r"], y=66)
    spoken = words.listed([f"{link.sender.upper()} sends to {link.receiver.upper()}" for link in slot.links])
    return tag("svg", shapes, caption, viewBox="0 0 160 70", role="img", aria_label=f"Slot {number}: {spoken}")


def _arrow(link: Link, shared: bool) -> Markup:
    way = 1 if _X[link.receiver] > _X[link.sender] else -1
    start, end = _X[link.sender] + way * (_RADIUS + 3), _X[link.receiver] - way * (_RADIUS + 3)
    y = _Y - 5.5 * way * shared
    return tag("path.arrow", d=f"M{start} {y}H{end}m{-6 * way} -4l{6 * way} 4l{-6 * way} 4")
