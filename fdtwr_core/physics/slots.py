"""What a strategy is made of: slots, each with its links and a law for the least powers.

A slot that takes a share τ of the frame runs at the *pace* u = demand / τ, in nats/s/Hz. Powers
depend on the pace alone, and every slope here is a derivative with respect to ln u.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import ClassVar, NamedTuple

import numpy as np

from ..arrays import Flags, Values
from ..inputs.parameters import NODES
from .system import System

# Far past any feasible pace, yet the product of two such ratios still fits a float.
_MAX_EXPONENT = 340.0
# Limits are met with this much to spare, so that no rounding takes a power over one.
LIMIT_MARGIN = 2e-9


class Link(NamedTuple):
    sender: str
    receiver: str

    @property
    def forward(self) -> bool:
        """Whether it carries A's data towards B."""
        return self.sender == "a" or self.receiver == "b"

    def demand_bps(self, system: System) -> Values:
        return system.forward_bps if self.forward else system.reverse_bps


class Powers(NamedTuple):
    """Watts and their slopes, for the slot's senders in the order A, R, B."""

    watts: tuple[Values, ...]
    slopes: tuple[Values, ...]


@dataclass(frozen=True)
class PowerLaw(ABC):
    """The least powers that carry a slot's traffic."""

    demand: Values  # nats/s/Hz, averaged over the frame
    kinked: ClassVar[bool] = False  # whether it has two branches

    @abstractmethod
    def branches(self, pace: Values) -> tuple[Powers, ...]:
        """One smooth solution, or two where the relay must satisfy two receivers: the larger holds."""

    @abstractmethod
    def top_pace(self, ceilings_w: tuple[Values, ...]) -> Values:
        """The greatest pace within the senders' ceilings; any pace below `demand` if that is too fast."""

    def allows(self, pace: Values, ceilings_w: tuple[Values, ...]) -> Flags:
        """Whether the pace is at most the top pace."""
        return pace <= self.top_pace(ceilings_w)

    def diverges(self, pace: Values) -> Flags:
        """Where self-interference feeds back without bound."""
        return np.False_

    def least_w(self, pace: Values) -> tuple[Values, ...]:
        branches = [branch.watts for branch in self.branches(pace)]
        return tuple(reduce(np.maximum, watts) for watts in zip(*branches, strict=True))


@dataclass(frozen=True)
class Slot:
    links: tuple[Link, ...]
    law: Callable[[System], PowerLaw]

    @cached_property
    def senders(self) -> tuple[str, ...]:
        return tuple(node for node in NODES if any(link.sender == node for link in self.links))

    def circuit_w(self, system: System, node: str) -> Values:
        """(5) and (6): base power and ε·rate, once for sending and once for receiving.

        The relay handles two streams as one network-coded stream at the greater rate.
        """
        radio = system.radios[node]
        sent = [link.demand_bps(system) for link in self.links if link.sender == node]
        received = [link.demand_bps(system) for link in self.links if link.receiver == node]
        if not (sent or received):
            return radio.idle_w
        roles = [reduce(np.maximum, rates) for rates in (sent, received) if rates]
        canceller_w = radio.canceller_w if sent and received else 0.0
        return len(roles) * radio.base_w + canceller_w + system.joules_per_bit * reduce(np.add, roles)

    def capacity_bps(self, system: System, link: Link, powers_w: dict[str, Values]) -> Values:
        """A link's rate while the slot lasts: (11) to (14), (19) to (22), and their half-duplex forms."""
        receiver = system.radios[link.receiver]
        arriving_w = {
            other: powers_w[other.sender] * system.gain(*other)
            for other in self.links
            if other.receiver == link.receiver
        }
        signal_w, all_w = arriving_w[link], sum(arriving_w.values())
        sinr = signal_w / (receiver.leak * powers_w[link.receiver] + receiver.noise_w)
        # The lattice code has signal / all in place of Shannon's 1.
        nats = np.where(signal_w == 0, 0.0, np.log1p(sinr - np.divide(all_w - signal_w, all_w)))
        return system.bandwidth_hz * nats / math.log(2)


@dataclass(frozen=True)
class Strategy:
    id: str
    name: str
    short_name: str
    paper_name: str
    description: str
    slots: tuple[Slot, ...]

    @property
    def full_duplex(self) -> bool:
        return any(link.receiver in slot.senders for slot in self.slots for link in slot.links)


def demand_of(system: System, rate_bps: Values) -> Values:
    return rate_bps * (math.log(2) / system.bandwidth_hz)


def shannon_snr(pace: Values) -> Values:
    """The signal-to-noise ratio that carries `pace` nats/s/Hz: the paper's 2^λ − 1."""
    return np.expm1(np.minimum(pace, _MAX_EXPONENT))
