"""A user's function for the least powers, as a power law. Its slopes and its top pace are found numerically."""

import inspect
import sys
import traceback
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial, reduce
from itertools import permutations
from pathlib import Path
from typing import Any

import numpy as np

from ...arrays import TINY, Flags, Floats, Values, flat, samples, select
from ...errors import PowersError, quoted
from ...roots import find_crossing
from ..slots import PowerLaw, Powers, Slot, demand_of
from ..system import System

_NUDGE = 1e-7  # of the pace, for a slope. It is backwards, and so stays within the limits.
_TOP_PACE = 100.0  # no link reaches it, and a ratio's seventh power still fits a float
_LOG_SNRS = (-230.0, _TOP_PACE)
_SCAN = np.concatenate([np.linspace(-230, -21, 20), np.linspace(-20, 30, 400), np.linspace(31, _TOP_PACE, 30)])


@dataclass(frozen=True)
class Channel:
    """What a user's function is told, in linear units. Each value is a number, or an array that broadcasts."""

    gain: dict[str, Values]  # by sender and receiver, such as "ar"
    noise_w: dict[str, Values]  # these three by node
    leak: dict[str, Values]
    max_power_w: dict[str, Values]
    keys: dict[str, Values]


class CheckedFunction:
    """Names what is wrong with a user's function, and where. It is pickled whole, so that any process can run it."""

    def __init__(self, function: Callable[..., Any], strategy_id: str, senders: tuple[str, ...]) -> None:
        self.function, self.strategy_id, self.senders = function, strategy_id, senders

    def __call__(self, snr: dict[str, Floats], channel: Channel, shape: tuple[int, ...]) -> tuple[Floats, ...]:
        try:
            powers = self.function(snr, channel)
        except Exception as error:
            raise self.fault(
                f"failed with {type(error).__name__}: {error}{_hint(error, snr, channel)}", error
            ) from error
        if not isinstance(powers, Mapping) or powers.keys() != set(self.senders):
            given = f"has the keys {[*powers]}" if isinstance(powers, Mapping) else f"is {type(powers).__name__}"
            raise self.fault(f"must give a dict with the watts of {[*self.senders]}, but its answer {given}")
        return tuple(self._watts(node, powers[node], snr, channel, shape) for node in self.senders)

    def _watts(
        self, node: str, given: Any, snr: Mapping[str, Floats], channel: Channel, shape: tuple[int, ...]
    ) -> Floats:
        watts = np.asarray(given)
        if watts.dtype.kind not in "iuf":
            raise self.fault(f"gave {quoted(given)} for {node!r}, which is not a real number of watts")
        try:
            watts = watts if watts.shape == shape else np.broadcast_to(watts, shape)
        except ValueError:
            raise self.fault(f"gave the shape {watts.shape} for {node!r}, where the ratios have {shape}") from None
        if watts.size and not watts.min() >= 0:
            at = np.argmin(watts >= 0)
            kind = "NaN" if np.isnan(watts.flat[at]) else f"a negative power, {watts.flat[at]:.3g} W,"
            given_values = {**channel.keys, **{f"snr[{end!r}]": each for end, each in snr.items()}}
            place = ", ".join(
                f"{name} = {np.broadcast_to(each, shape).flat[at]:.3g}" for name, each in given_values.items()
            )
            raise self.fault(f"gave {kind} for {node!r} at {place}. Where no power is enough, give numpy.inf")
        return watts.astype(float, copy=False)

    @property
    def _inner(self) -> Any:
        function = self.function
        while isinstance(function, partial):
            function = function.func
        return inspect.unwrap(function)

    def fault(self, cause: str, error: Exception | None = None) -> PowersError:
        place = ""
        if code := getattr(self._inner, "__code__", None):
            line = line_in(code.co_filename, error) or code.co_firstlineno
            place = f"{Path(code.co_filename).name}, line {line}: "
        return PowersError(f"{place}the function for the powers of {self.strategy_id} {cause}", ("strategies",))

    def __reduce__(self) -> tuple[Any, ...]:
        import cloudpickle

        module = sys.modules.get(getattr(self._inner, "__module__", ""))
        if module:  # a cluster's workers do not have the user's file
            cloudpickle.register_pickle_by_value(module)
        try:
            return _unpickled, (cloudpickle.dumps(self.function), self.strategy_id, self.senders)
        finally:
            if module:
                cloudpickle.unregister_pickle_by_value(module)


def _hint(error: Exception, snr: Mapping[str, Floats], channel: Channel) -> str:
    if "truth value of an array" in str(error):
        return " Here, use numpy.where in place of if, and numpy.maximum in place of max"
    if isinstance(error, KeyError | AttributeError):
        tables = {"snr": snr} | {f"channel.{name}": table for name, table in vars(channel).items()}
        return ". It is given " + ", ".join(f"{name}[{' | '.join(table)}]" for name, table in tables.items() if table)
    return ""


def _unpickled(function: bytes, strategy_id: str, senders: tuple[str, ...]) -> CheckedFunction:
    import cloudpickle

    return CheckedFunction(cloudpickle.loads(function), strategy_id, senders)


def line_in(file: str, error: BaseException | None) -> int | None:
    """The last line of this file that the error passed through."""
    frames = traceback.extract_tb(error.__traceback__ if error else None)
    return next((frame.lineno for frame in reversed(frames) if frame.filename == file), None)


@dataclass(frozen=True)
class OwnLaw(PowerLaw):
    function: CheckedFunction
    channel: Channel
    gap: Values
    parts: dict[str, Values]  # by the end whose data it is: its pace, as a share of the stage's
    has_echo: bool
    kinked = True
    trusted = False

    @classmethod
    def build(
        cls, function: CheckedFunction, slots: tuple[Slot, ...], keys: tuple[str, ...], system: System
    ) -> "OwnLaw":
        rates = {"a" if link.forward else "b": link.demand_bps(system) for slot in slots for link in slot.links}
        peak_bps, radios = reduce(np.maximum, rates.values()), system.radios.items()
        channel = Channel(
            gain={one + other: system.gain(one, other) for one, other in permutations("arb", 2)},
            noise_w={node: radio.noise_w for node, radio in radios},
            leak={node: radio.leak for node, radio in radios},
            max_power_w={node: radio.max_w for node, radio in radios},
            keys={key: system.own_keys[key] for key in keys},
        )
        parts = {end: 1.0 if len(rates) == 1 else rate / peak_bps for end, rate in rates.items()}
        return cls(
            demand_of(system, peak_bps) * len(slots),
            function,
            channel,
            system.gap,
            parts,
            any(slot.duplex_nodes for slot in slots),
        )

    def least_w(self, pace: Values) -> tuple[Values, ...]:
        """A pace of NaN, as an infeasible point has, gives NaN. The function never sees it."""
        given = (
            pace,
            self.gap,
            *self.parts.values(),
            *(v for each in vars(self.channel).values() for v in each.values()),
        )
        shape = np.broadcast_shapes(*{each.shape for each in given if isinstance(each, np.ndarray)})
        known = np.fmin(np.broadcast_to(pace, shape or (1,)), _TOP_PACE)
        snr = {end: self.gap * np.expm1(known * part) for end, part in self.parts.items()}
        watts = self.function(snr, self.channel, known.shape)
        if np.isnan(pace).any():
            watts = tuple(each + 0 * pace for each in watts)
        return watts if shape else tuple(each[0] for each in watts)

    def branches(self, pace: Values) -> tuple[Powers, ...]:
        pairs = self.least_w(np.stack([np.asarray(pace), pace * (1 - _NUDGE)]))
        watts, slower = ([np.asarray(pair)[row] for pair in pairs] for row in (0, 1))
        slopes = (np.fmax(now - before, 0) / _NUDGE for now, before in zip(watts, slower, strict=True))
        return (Powers(tuple(watts), tuple(slopes)),)

    def top_pace(self, ceilings_w: tuple[Values, ...]) -> Values:
        """The search is on the ratio's logarithm. If a power falls as that rises, a scan finds the last crossing."""
        shape = np.shape(ceilings_w[0])
        record = flat((replace(self, demand=0.0), ceilings_w), shape)
        bounds: tuple[Values, Values] = _LOG_SNRS
        size = int(np.prod(shape))
        probe = _excess(select(record, samples(size)), _SCAN[:, None])
        if (probe[1:] < probe[:-1] - 1e-9).any():
            last = np.zeros(size, dtype=int)
            for index, log_snr in enumerate(_SCAN[:-1]):
                last[_excess(record, np.full(size, log_snr)) <= 0] = index
            bounds = _SCAN[last], _SCAN[last + 1]
        found = find_crossing(_excess, record, bounds=bounds, start=np.full(size, 5.0), slope=1.0, tolerance=1e-9)
        return np.logaddexp(0, found).reshape(shape)

    def diverges(self, pace: Values) -> Flags:
        return self.has_echo and reduce(np.logical_or, map(np.isinf, self.least_w(pace)))

    def try_out(self) -> None:
        """So that most mistakes show at once, and not in the middle of a page."""
        paces = np.append(0, np.geomspace(1e-6, _TOP_PACE, 40))
        apart = np.hstack([np.array(self.least_w(part)) for part in np.array_split(paces, 3)])
        if not np.allclose(np.array(self.least_w(paces)), apart, rtol=1e-6, atol=0):
            raise self.function.fault("mixes up the points of an array; numpy.max, for one, should be numpy.maximum")

    def allows(self, pace: Values, ceilings_w: tuple[Values, ...]) -> Flags:
        return pace <= self.top_pace(tuple(np.broadcast_arrays(*ceilings_w, pace)[:-1]))


def _excess(record: tuple[OwnLaw, tuple[Values, ...]], log_snr: Floats) -> Floats:
    """Positive where some sender is over its ceiling."""
    law, ceilings_w = record
    watts = law.least_w(np.log1p(np.exp(log_snr)))
    return np.log(np.clip(reduce(np.maximum, map(np.divide, watts, ceilings_w)), TINY, 1 / TINY))
