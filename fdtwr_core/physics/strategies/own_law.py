"""A user's function for the least powers, as a power law with numerical slopes and top pace."""

from collections import UserDict
from dataclasses import dataclass, replace
from functools import reduce
from itertools import permutations
from typing import Any, cast

import numpy as np

from ...arrays import TINY, Flags, Floats, Values, flat, samples, select
from ...inputs.parameters import Number
from ...inputs.values import checked_number
from ...roots import find_crossing
from ..slots import PowerLaw, Powers, Slot, demand_of
from ..system import System
from .own_function import Channel, CheckedFunction

_NUDGE = 1e-7  # of the pace, for a slope. It is backwards, and so stays within the limits.
_TOP_PACE = 100.0  # no link reaches it, and a ratio's seventh power still fits a float
LOG_SNRS = (-230.0, _TOP_PACE)
TRIAL_PACES = np.append(0, np.geomspace(1e-6, _TOP_PACE, 40))
_SCAN = np.concatenate(
    [np.linspace(-230, -21, 20), np.linspace(-20, 30, 400), np.linspace(31, _TOP_PACE, 30)]
)


@dataclass(frozen=True)
class OwnLaw(PowerLaw):
    function: CheckedFunction
    channel: Channel
    gap: Values
    parts: dict[str, Values]  # by the end whose data it is: its pace, as a share of the stage's
    has_echo: bool
    free: Values | None = None  # the value of the stage's free number, if it has one
    kinked = True
    trusted = False

    @classmethod
    def build(
        cls,
        function: CheckedFunction,
        slots: tuple[Slot, ...],
        keys: tuple[Number, ...],
        system: System,
    ) -> "OwnLaw":
        rates = {
            "a" if link.forward else "b": link.demand_bps(system)
            for slot in slots
            for link in slot.links
        }
        peak_bps = reduce(np.maximum, rates.values())
        radios = system.radios.items()
        channel = Channel(
            gain={one + other: system.gain(one, other) for one, other in permutations("arb", 2)},
            noise_w={node: radio.noise_w for node, radio in radios},
            leak={node: radio.leak for node, radio in radios},
            max_power_w={node: radio.max_w for node, radio in radios},
            keys={number.key: _value_of(number, system) for number in keys},
        )
        parts = {end: 1.0 if len(rates) == 1 else rate / peak_bps for end, rate in rates.items()}
        has_echo = any(slot.duplex_nodes for slot in slots)
        demand = demand_of(system, peak_bps) * len(slots)
        return cls(demand, function, channel, system.gap, parts, has_echo)

    def shape_at(self, pace: Values) -> tuple[int, ...]:
        """The shape of the powers."""
        tables = (self.parts, *vars(self.channel).values())
        given = (pace, self.gap, self.free, *(each for table in tables for each in table.values()))
        return np.broadcast_shapes(*{each.shape for each in given if isinstance(each, np.ndarray)})

    def least_w(self, pace: Values) -> tuple[Values, ...]:
        """Each sender's watts. A pace of NaN gives NaN, and the function never sees it."""
        shape = self.shape_at(pace)
        known = np.fmin(pace, _TOP_PACE)
        snr = {
            end: np.full(shape or (1,), self.gap * np.expm1(known * part))
            for end, part in self.parts.items()
        }
        watts = self.function(snr, self.channel, self.free, shape or (1,))
        if np.isnan(pace).any():
            watts = tuple(np.where(np.isnan(pace), np.nan, each) for each in watts)
        return watts if shape else tuple(each[0] for each in watts)

    def branches(self, pace: Values) -> tuple[Powers, ...]:
        watts, slopes = nudged(self, pace)
        return (Powers(watts, tuple(np.fmax(slope, 0) for slope in slopes)),)

    def top_pace(self, ceilings_w: tuple[Values, ...]) -> Values:
        """The greatest pace within the ceilings, by a search on the ratio's logarithm.

        If a power falls as the ratio rises, a scan finds the last crossing.
        """
        shape = np.shape(ceilings_w[0])
        record = flat((replace(self, demand=0.0), ceilings_w), shape)
        bounds: tuple[Values, Values] = LOG_SNRS
        size = int(np.prod(shape))
        probe = _excess(select(record, samples(size)), _SCAN[:, None])
        if (probe[1:] < probe[:-1] - 1e-9).any():
            last = np.zeros(size, dtype=int)
            for index, log_snr in enumerate(_SCAN[:-1]):
                last[_excess(record, np.full(size, log_snr)) <= 0] = index
            bounds = _SCAN[last], _SCAN[last + 1]
        found = find_crossing(
            _excess, record, bounds=bounds, start=np.full(size, 5.0), slope=1.0, tolerance=1e-9
        )
        return np.logaddexp(0, found).reshape(shape)

    def diverges(self, pace: Values) -> Flags:
        return self.has_echo and reduce(np.logical_or, map(np.isinf, self.least_w(pace)))

    def try_out(self) -> None:
        """Refuses a function that fails at some pace, or whose points depend on each other."""
        parts = np.array_split(np.arange(TRIAL_PACES.size), 3)
        pieces = [select((self, TRIAL_PACES), part) for part in parts]
        apart = np.hstack([np.array(law.least_w(paces)) for law, paces in pieces])
        if not np.allclose(np.array(self.least_w(TRIAL_PACES)), apart, rtol=1e-6, atol=0):
            raise self.function.fault(
                "mixes up the points of an array; numpy.max, for one, should be numpy.maximum"
            )

    def names_read(self, table: str) -> set[str]:
        """The entries that the function looks up in one of the channel's tables."""
        watched = _Watched(getattr(self.channel, table))
        channel = replace(self.channel, **cast(dict[str, Any], {table: watched}))
        ratios = np.geomspace(1e-6, 1e12, TRIAL_PACES.size)
        self.function(dict.fromkeys(self.parts, ratios), channel, self.free, ratios.shape)
        return watched.names_read

    def allows(self, pace: Values, ceilings_w: tuple[Values, ...]) -> Flags:
        *spread_w, _ = np.broadcast_arrays(*ceilings_w, pace)
        return pace <= self.top_pace(tuple(spread_w))


class _Watched(UserDict[str, Values]):
    def __init__(self, entries: dict[str, Values]) -> None:
        super().__init__(entries)
        self.names_read: set[str] = set()

    def __getitem__(self, name: str) -> Values:
        self.names_read.add(name)
        return super().__getitem__(name)


def _value_of(number: Number, system: System) -> Values:
    """The scenario's value of a key, checked by this strategy's range; or else its default."""
    return checked_number(number, system.own_values.get(number.key, number.default))


def _excess(record: tuple[OwnLaw, tuple[Values, ...]], log_snr: Floats) -> Floats:
    """Positive where some sender is over its ceiling."""
    law, ceilings_w = record
    return log_load(law.least_w(np.log1p(np.exp(log_snr))), ceilings_w)


def log_load(watts: tuple[Values, ...], ceilings_w: tuple[Values, ...]) -> Floats:
    """The logarithm of the greatest share that a sender takes of its ceiling."""
    load = reduce(np.maximum, map(np.divide, watts, ceilings_w))
    return np.log(np.clip(load, TINY, 1 / TINY))


def nudged(law: PowerLaw, pace: Values) -> Powers:
    """The law's powers, with their slopes from a slightly slower pace."""
    both_paces = np.stack([np.asarray(pace), pace * (1 - _NUDGE)])
    pairs = [np.asarray(pair) for pair in law.least_w(both_paces)]
    watts = tuple([pair[0] for pair in pairs])
    slopes = tuple([(pair[0] - pair[1]) / _NUDGE for pair in pairs])
    return Powers(watts, slopes)
