"""What a strategy is made of: slots with their links, and a law for the least powers.

A slot that takes a share τ of the frame runs at the *pace* u = demand / τ, in nats/s/Hz. Powers
depend on the pace alone, and every slope here is a derivative with respect to ln u.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import accumulate, pairwise
from typing import ClassVar, Literal, NamedTuple

import numpy as np

from ..arrays import TINY, Flags, Values, anywhere, in_use, maximum, minimum, where
from ..inputs.parameters import LINKS, NODES, Number
from .system import System

MOST_SLOTS = 6  # of a strategy: the scene can play no more; see assets/styles/playing.css
# Far past any feasible pace, yet the product of two such ratios still fits a float.
_MAX_EXPONENT = 340.0
# Limits are met with this much to spare, so that no rounding takes a power over one.
LIMIT_MARGIN = 2e-9
# A modulation that just carries the traffic is enough, however the slots' sum is rounded.
_JUST_ENOUGH = 1 - 4e-15


class Link(NamedTuple):
    sender: str
    receiver: str

    @property
    def forward(self) -> bool:
        """Whether it carries A's data towards B."""
        return self.sender == "a" or self.receiver == "b"

    def demand_bps(self, system: System) -> Values:
        return system.forward_bps if self.forward else system.reverse_bps


def _peak_bps(links: Sequence[Link], system: System) -> Values:
    """The demand of the busiest of these links; 0 without any."""
    if not links:
        return 0.0
    peak_bps = links[0].demand_bps(system)
    for link in links[1:]:
        peak_bps = maximum(peak_bps, link.demand_bps(system))
    return peak_bps


UPLINKS = (Link("a", "r"), Link("b", "r"))
DOWNLINKS = (Link("r", "a"), Link("r", "b"))


class Powers(NamedTuple):
    """Watts and their slopes, for the senders in the order A, R, B."""

    watts: tuple[Values, ...]
    slopes: tuple[Values, ...]


@dataclass(frozen=True)
class PowerLaw(ABC):
    """The least powers that carry a stage's traffic."""

    demand: Values  # nats/s/Hz, averaged over the frame
    kinked: ClassVar[bool] = False  # its powers can turn sharply, which takes a finer search
    trusted: ClassVar[bool] = True  # its energy has the shape that the optimiser assumes

    @abstractmethod
    def branches(self, pace: Values) -> tuple[Powers, ...]:
        """One smooth solution, or two where the relay serves two receivers: the larger holds."""

    @abstractmethod
    def top_pace(self, ceilings_w: tuple[Values, ...]) -> Values:
        """The greatest pace within the ceilings; any pace below `demand` if that is too fast."""

    def allows(self, pace: Values, ceilings_w: tuple[Values, ...]) -> Flags:
        """Whether the pace is at most the top pace."""
        return pace <= self.top_pace(ceilings_w)

    def diverges(self, pace: Values) -> Flags:
        """Where self-interference feeds back without bound."""
        return np.False_

    def least_w(self, pace: Values) -> tuple[Values, ...]:
        branches = [branch.watts for branch in self.branches(pace)]
        return tuple(reduce(maximum, watts) for watts in zip(*branches, strict=True))


@dataclass(frozen=True)
class Slot:
    links: tuple[Link, ...]
    decodes: bool = True  # false where the relay only amplifies what it hears

    @cached_property
    def senders(self) -> tuple[str, ...]:
        return tuple(node for node in NODES if any(link.sender == node for link in self.links))

    @cached_property
    def duplex_nodes(self) -> tuple[str, ...]:
        """The nodes that receive while they send."""
        return tuple(
            node for node in self.senders if any(link.receiver == node for link in self.links)
        )

    @cached_property
    def _links_by_node(self) -> dict[str, tuple[list[Link], list[Link]]]:
        """For each node that takes part, the links on which it sends and on which it receives."""
        return {
            node: (
                [link for link in self.links if link.sender == node],
                [link for link in self.links if link.receiver == node],
            )
            for node in NODES
            if any(node in link for link in self.links)
        }

    @cached_property
    def decodes_a_sum(self) -> bool:
        """Whether the relay hears both ends at once, through a lattice code."""
        return self.decodes and set(UPLINKS) <= set(self.links)

    def peak_bps(self, system: System) -> Values:
        """The demand of its busiest link."""
        return _peak_bps(self.links, system)

    def guard_share(self, system: System) -> Values:
        """The share of the frame for the guard before the slot. One without traffic has none."""
        if not in_use(system.guard_share):
            return 0.0
        return where(self.peak_bps(system) > 0, system.guard_share, 0.0)

    def overhead_share(self, system: System) -> Values:
        """The share of overhead in the bits that its links carry."""
        overhead_bps: Values = 0.0
        gross_bps: Values = TINY
        for rate in (link.demand_bps(system) for link in self.links):
            overhead_bps = overhead_bps + minimum(system.overhead_bps, rate)
            gross_bps = gross_bps + rate
        return overhead_bps / gross_bps

    def circuit_w(self, system: System, node: str) -> Values:
        """(5) and (6): base power and ε·rate, once for sending and once for receiving.

        The relay handles two streams as one network-coded stream at the greater rate, or else
        amplifies them and pays no ε.
        """
        radio = system.radios[node]
        if node not in self._links_by_node:
            return radio.idle_w
        sent, received = self._links_by_node[node]
        steady_w = 2 * radio.base_w if sent and received else radio.base_w
        if received:
            steady_w = steady_w + radio.receive_w + (radio.canceller_w if sent else 0.0)
        if node == "r" and not self.decodes:
            return steady_w
        handled_bps = _peak_bps(sent, system) + _peak_bps(received, system)
        return steady_w + system.joules_per_bit * handled_bps

    def above_idle_w(self, system: System) -> Values:
        """What the circuits of all nodes draw beyond their idle power."""
        above_w: Values = 0.0
        for node in self._links_by_node:
            above_w = above_w + (self.circuit_w(system, node) - system.radios[node].idle_w)
        return above_w


@dataclass(frozen=True)
class Stage:
    """A length that the optimiser chooses: one slot, or equally long slots under one law.

    Its share of the frame is that of all its slots, so its demand counts the traffic once for each.
    """

    slots: tuple[Slot, ...]
    law: Callable[[System], PowerLaw]

    @classmethod
    def single(cls, links: tuple[Link, ...], law: Callable[[System], PowerLaw]) -> "Stage":
        return cls((Slot(links),), law)

    @cached_property
    def senders(self) -> tuple[str, ...]:
        """The nodes that send. Each does so in just one of the slots."""
        return tuple(node for node in NODES if any(node in slot.senders for slot in self.slots))

    def peak_bps(self, system: System) -> Values:
        """The demand of its busiest link."""
        return reduce(maximum, [slot.peak_bps(system) for slot in self.slots])

    def modulation_floor(self, system: System) -> Values:
        """The least share of the frame at the densest modulation."""
        densest_bps = system.bandwidth_hz * system.max_bits_per_hz
        return self.peak_bps(system) * (len(self.slots) * _JUST_ENOUGH / densest_bps)

    def modulation_ceiling(self, system: System) -> Values:
        """The greatest share at the slowest modulation; infinite without that limit or traffic."""
        if not in_use(system.min_bits_per_hz):
            return math.inf
        needed = self.peak_bps(system) * (len(self.slots) / system.bandwidth_hz)
        with np.errstate(all="ignore"):
            return np.where(needed > 0, np.divide(needed, system.min_bits_per_hz), np.inf)


@dataclass(frozen=True, eq=False)
class Strategy:
    id: str
    name: str
    short_name: str
    description: str
    family: Literal["paper", "direct", "decode", "amplify", "own"]
    stages: tuple[Stage, ...]
    paper_name: str = ""
    twin: str | None = None  # of a full-duplex strategy: the id of its half-duplex counterpart
    # The rest is for a user's strategy.
    own_keys: tuple[Number, ...] = ()
    gains_read: tuple[str, ...] = ()  # by its functions, which may read a link that no slot has
    leaks_read: tuple[str, ...] = ()  # likewise, by node
    place_among_plugins: int | None = None  # it decides the look

    def __repr__(self) -> str:
        return f"<Strategy {self.id}>"

    @cached_property
    def slots(self) -> tuple[Slot, ...]:
        return tuple(slot for stage in self.stages for slot in stage.slots)

    @cached_property
    def slots_by_stage(self) -> tuple[tuple[int, ...], ...]:
        """The indices of each stage's slots."""
        starts = accumulate((len(stage.slots) for stage in self.stages), initial=0)
        return tuple(tuple(range(start, end)) for start, end in pairwise(starts))

    @cached_property
    def leaders(self) -> tuple[int, ...]:
        """For each slot, the index of the first in its stage. Only those have their own length."""
        return tuple(slots[0] for slots in self.slots_by_stage for _ in slots)

    @cached_property
    def nodes(self) -> tuple[str, ...]:
        """The nodes that take part. Any other is not there, and draws nothing."""
        return tuple(node for node in NODES if any(node in stage.senders for stage in self.stages))

    def by_slot(self, shares: Sequence[Values]) -> list[Values]:
        """Each slot's share of the frame, from those of the stages."""
        return [
            share / len(stage.slots)
            for stage, share in zip(self.stages, shares, strict=True)
            for _ in stage.slots
        ]

    def room(self, system: System) -> Values:
        """The share of the frame that the guards leave to the slots; negative if they overrun."""
        return 1 - sum(slot.guard_share(system) for slot in self.slots)

    @property
    def from_paper(self) -> bool:
        return self.family == "paper"

    @property
    def full_duplex(self) -> bool:
        return any(slot.duplex_nodes for slot in self.slots)

    @property
    def uses_relay(self) -> bool:
        return "r" in self.nodes

    @property
    def uses_direct_path(self) -> bool:
        return "ab" in self.channels

    @cached_property
    def channels(self) -> tuple[str, ...]:
        """The channels that it uses, as keys name them."""
        links = [link for slot in self.slots for link in slot.links]
        pairs = [set(link) for link in (*links, *self.gains_read)]
        return tuple(channel for channel in LINKS if {*channel} in pairs)

    @cached_property
    def needs(self) -> tuple[str, ...]:
        """What it asks beyond an ordinary radio: a half-duplex one that decodes single packets."""
        decodes_a_sum = any(slot.decodes_a_sum for slot in self.slots)
        repeats_both = any(set(DOWNLINKS) <= set(slot.links) for slot in self.slots)
        asked = {
            "a canceller": self.full_duplex,
            "a relay that decodes the sum of two signals": decodes_a_sum,
            "an analog repeater": self.amplifies,
            "ends that remove their own signal": self.amplifies and repeats_both,
        }
        return tuple(need for need, needed in asked.items() if needed)

    @property
    def amplifies(self) -> bool:
        return not all(slot.decodes for slot in self.slots)


def demand_of(system: System, rate_bps: Values) -> Values:
    return rate_bps * (math.log(2) / system.bandwidth_hz)


def shannon_snr(pace: Values) -> Values:
    """The signal-to-noise ratio that carries `pace` nats/s/Hz: the paper's 2^λ − 1."""
    if anywhere(pace > _MAX_EXPONENT):  # rare, and on long arrays far quicker to ask than to do
        pace = minimum(pace, _MAX_EXPONENT)
    return np.expm1(pace)
