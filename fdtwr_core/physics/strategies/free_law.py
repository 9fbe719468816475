"""A user's function with a free number, which is picked for the least draw within the limits.

Few values may work near the top pace, and a scan would miss them. But the *safest* value, which
reaches the highest pace, works at every lower one too. So it is found once, and joins each scan.
Likewise, a value that fails at the slowest pace fails at every higher one, so scans keep to the
*window* of those that work there. Searches move a *position*, which runs over the range from 0 to
`_STEPS`.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from ...arrays import TINY, Flags, Floats, Shaped, Values, amended, between, flat, select, taken
from ...roots import find_crossing
from ..amplifiers import Amplifier
from ..slots import PowerLaw, Powers
from ..system import System
from .own_law import LOG_SNRS, TRIAL_PACES, OwnLaw, log_load, nudged

_STEPS = 32
_SCAN = np.arange(_STEPS + 1.0)[:, None]
# What a zoom tries around the best position so far, in steps of the search before it.
_AROUND = np.array([-3, -2, -1, 1, 2, 3])[:, None] / 4
_ZOOMS = 10  # each four times as fine as the last
_NUDGE = 1e-5  # of the position, for the draw's slope
_SPARE = 1e-10  # of a ceiling, so that what error a search leaves takes no power over it
_NO_LIMIT_W = 1e12
_POINTS_A_PASS = 6000  # half a chunk of the solver; more would be quicker, but take more memory
_SLOWEST = 0.99  # of the pace at which the stage takes the whole frame
_USUAL_LOG_SNR = 5.0


@dataclass(frozen=True)
class FreeRange:
    low: float
    high: float

    def value_at(self, position: Values) -> Floats:
        """A positive range runs in equal ratios. Any other runs ever finer towards both ends."""
        way = np.divide(position, _STEPS)
        if self.low > 0:
            value = self.low * np.exp(way * (math.log(self.high) - math.log(self.low)))
        else:
            log_odds = 10 * np.sinh(2.5 * (2 * way - 1))  # to e^±60, with 0 in the middle
            value = self.low + (self.high - self.low) / (1 + np.exp(-log_odds))
        return between(value, self.low, self.high)  # a finished search may pass NaN


@dataclass(frozen=True)
class FreeLaw(PowerLaw):
    fixed: OwnLaw  # with the free number at its safest value
    range: FreeRange
    amplifiers: tuple[Amplifier, ...]  # of the senders
    safest: Values = 0.0  # that value's position
    slowest_pace: Values = 0.0
    window: tuple[Values, Values] = (0.0, _STEPS)  # its first and last position
    kinked = True
    trusted = False

    @classmethod
    @np.errstate(all="ignore")
    def build(
        cls, build_fixed: Callable[[System], OwnLaw], free: FreeRange, system: System
    ) -> "FreeLaw":
        fixed = build_fixed(system)
        amplifiers = tuple(system.radios[node].amplifier for node in fixed.function.senders)
        law = cls(fixed.demand, fixed, free, amplifiers)
        safest = law._in_passes(_safest_position, 0.0)
        slowest_pace = fixed.demand * _SLOWEST
        first, last = law._in_passes(_window, slowest_pace)
        fixed = law.fixed_at(safest)
        return cls(fixed.demand, fixed, free, amplifiers, safest, slowest_pace, (first, last))

    def fixed_at(self, position: Values) -> OwnLaw:
        return replace(self.fixed, free=self.range.value_at(position))

    def without_limits(self) -> "FreeLaw":
        amplifiers = (replace(each, ceiling_w=_NO_LIMIT_W) for each in self.amplifiers)
        return replace(self, amplifiers=tuple(amplifiers))

    def for_a_trial(self) -> OwnLaw:
        """The law with another value of the free number for each pace of a trial."""
        return self.fixed_at(np.linspace(0, _STEPS, TRIAL_PACES.size))

    @np.errstate(all="ignore")
    def least_w(self, pace: Values) -> tuple[Values, ...]:
        """Each sender's watts. Where no value keeps the limits, those that would draw least."""
        return self.fixed_at(self._in_passes(_best_position, pace)).least_w(pace)

    def branches(self, pace: Values) -> tuple[Powers, ...]:
        watts, slopes = nudged(self, pace)
        # One sender's power may fall as the pace rises. The optimiser only needs the draw not to.
        pairs = map(Amplifier.above_standing, self.amplifiers, watts, slopes)
        draw_rises = sum(slope for _, slope in pairs) > 0
        return (Powers(watts, tuple(np.where(draw_rises, slope, 0) for slope in slopes)),)

    def top_pace(self, ceilings_w: tuple[Values, ...]) -> Values:
        return self.fixed.top_pace(_lowered(ceilings_w))

    def allows(self, pace: Values, ceilings_w: tuple[Values, ...]) -> Flags:
        return self.fixed.allows(pace, _lowered(ceilings_w))

    def diverges(self, pace: Values) -> Flags:
        return self.fixed.has_echo and reduce(np.logical_or, map(np.isinf, self.least_w(pace)))

    def draw_w(self, watts: tuple[Values, ...]) -> Floats:
        """What the amplifiers draw above their standing power."""
        return np.asarray(sum(map(Amplifier.rise_w, self.amplifiers, watts)))

    def excess(self, watts: tuple[Values, ...]) -> Floats:
        """Positive where some sender is over its ceiling."""
        ceilings_w = tuple(np.maximum(each.ceiling_w, TINY) for each in self.amplifiers)
        return log_load(watts, ceilings_w) + _SPARE

    def _in_passes(self, search: Callable[["FreeLaw", Floats], Floats], pace: Values) -> Floats:
        """The positions that the search finds for each point. Passes keep its scans small."""
        of_amplifiers = [value for each in self.amplifiers for value in vars(each).values()]
        shapes = map(np.shape, [self.slowest_pace, *of_amplifiers])
        shape = np.broadcast_shapes(self.fixed.shape_at(pace), *shapes)
        without_demand = replace(self, demand=0.0, fixed=replace(self.fixed, demand=0.0))
        record = flat((without_demand, np.full(shape or (1,), pace)), shape or (1,))
        starts = range(0, max(math.prod(shape), 1), _POINTS_A_PASS)
        found = [search(*select(record, slice(start, start + _POINTS_A_PASS))) for start in starts]
        positions = np.hstack(found)
        return positions.reshape(positions.shape[:-1] + shape)


def _lowered(ceilings_w: tuple[Values, ...]) -> tuple[Values, ...]:
    """Ceilings for the top pace, at which the safest value must still have no excess.

    A margin on the pace is not enough, as a power may hardly depend on it.
    """
    return tuple(ceiling_w * (1 - 1.1 * _SPARE) for ceiling_w in ceilings_w)


def _window(law: FreeLaw, pace: Floats) -> Floats:
    """The first and the last position of the scan that keep the limits; crossed if none does."""
    is_within = law.excess(law.fixed_at(_SCAN).least_w(pace)) <= 0
    first = np.where(is_within, _SCAN, _STEPS).min(axis=0)
    last = np.where(is_within, _SCAN, 0).max(axis=0)
    return np.stack([first, last])


def _safest_position(law: FreeLaw, pace: Floats) -> Floats:
    """Where the highest ratio is within the limits: a scan, and then zooms around its best."""
    points = np.arange(pace.size)
    # A good guess spares most of the scan its search.
    usual = np.full(pace.size, _USUAL_LOG_SNR)
    best = _SCAN[_excess_at_ratio((law, _SCAN), usual).argmin(axis=0), 0]
    reached = _top_log_snrs(law, best, LOG_SNRS[0], start=usual)

    grid, step = np.tile(_SCAN, pace.size), 1.0
    for _ in range(_ZOOMS + 1):
        # Only what beats the best so far is searched.
        excess = _excess_at_ratio((law, grid), reached)
        rows, columns = np.nonzero(excess < 0)
        start = reached[columns] - excess[rows, columns]
        log_snrs = np.full(grid.shape, -np.inf)
        log_snrs[rows, columns] = _top_log_snrs(
            taken(law, columns), grid[rows, columns], reached[columns], start
        )
        rows = log_snrs.argmax(axis=0)
        best = np.where(log_snrs[rows, points] > reached, grid[rows, points], best)
        reached = np.maximum(log_snrs[rows, points], reached)
        grid, step = np.clip(best + step * _AROUND, 0, _STEPS), step / 4
    return best


def _top_log_snrs(law: FreeLaw, positions: Floats, least: Values, start: Floats) -> Floats:
    """The logarithm of the highest ratio that each position reaches within the limits."""
    bounds = least, LOG_SNRS[1]
    return find_crossing(
        _excess_at_ratio, (law, positions), bounds=bounds, start=start, slope=1.0, tolerance=1e-7
    )


def _excess_at_ratio(record: tuple[FreeLaw, Floats], log_snr: Floats) -> Floats:
    law, position = record
    return law.excess(law.fixed_at(position).least_w(np.log1p(np.exp(log_snr))))


class _Scanned(NamedTuple):
    """The best of a scan, at each point."""

    position: Floats
    draw_w: Floats
    has_limits: Shaped  # false where nothing keeps them, so that they are left aside


def _scan(law: FreeLaw, pace: Floats, safest: Values, others: Floats) -> _Scanned:
    """The position with the least draw among these, which have a row each."""
    grid = np.empty((1 + len(others), pace.size))
    grid[0], grid[1:] = safest, others
    watts = law.fixed_at(grid).least_w(pace)
    is_within = law.excess(watts) <= 0
    has_limits = is_within.any(axis=0)
    draws_w = np.where(is_within | ~has_limits, law.draw_w(watts), np.inf)
    best = draws_w.argmin(axis=0), np.arange(pace.size)
    return _Scanned(grid[best], draws_w[best], has_limits)


def _scan_of_window(law: FreeLaw, pace: Floats) -> _Scanned:
    first, last = law.window
    widest = int(np.max(last - first, initial=-1)) + 1
    return _scan(law, pace, law.safest, np.minimum(first + _SCAN[:widest], _STEPS))


def _scan_of_range(law: FreeLaw, pace: Floats) -> Sequence[Any]:
    scanned = _scan(law, pace, law.safest, _SCAN)
    # Past the top pace, the scan may miss the few values that keep an echo's loop stable.
    is_unstable = np.isinf(scanned.draw_w) & law.fixed.has_echo
    return amended(scanned, is_unstable, _scan_with_most_stable, (law, pace))


def _scan_with_most_stable(law: FreeLaw, pace: Floats) -> _Scanned:
    return _scan(law, pace, _safest_position(law.without_limits(), pace), _SCAN)


def _best_position(law: FreeLaw, pace: Floats) -> Floats:
    """Where the draw is least within the limits; if nothing is within them, where it is least."""
    in_window = _scan_of_window(law, pace)
    needs_more = ~in_window.has_limits | (pace < law.slowest_pace)
    scanned, scanned_w, has_limits = amended(in_window, needs_more, _scan_of_range, (law, pace))

    # Downhill from the best of the scan, to the bottom...
    neighbours = np.maximum(scanned - 1, 0), np.minimum(scanned + 1, _STEPS)
    found = find_crossing(
        _rise, (law, pace, scanned), bounds=neighbours, start=scanned, slope=1.0, tolerance=1e-4
    )
    # ...or to the limit that lies in the way.
    is_over = law.excess(law.fixed_at(found).least_w(pace)) > 0
    if (held := np.flatnonzero(is_over & has_limits)).size:
        stretch = found - scanned
        way = find_crossing(
            _excess_on_the_way,
            select((law, pace, scanned, stretch), held),
            bounds=(0.0, 1.0),
            start=np.ones(held.size),
            slope=np.abs(stretch[held]),
            tolerance=_SPARE / 10,
        )
        found[held] = scanned[held] + way * stretch[held]

    # A law with steps or gaps can mislead those searches.
    watts = law.fixed_at(found).least_w(pace)
    is_allowed = (law.excess(watts) <= _SPARE) | ~has_limits
    return np.where(is_allowed & (law.draw_w(watts) <= scanned_w), found, scanned)


def _rise(record: tuple[FreeLaw, Floats, Floats], position: Floats) -> Floats:
    """The slope of the draw's logarithm. Where no power is enough, it leads back to the start."""
    law, pace, start = record
    sides = np.stack([position - _NUDGE, position + _NUDGE])
    before_w, after_w = law.draw_w(law.fixed_at(sides).least_w(pace))
    slope = np.clip(np.log(after_w / before_w) / (2 * _NUDGE), -1e6, 1e6)
    return np.where(np.isnan(slope), np.sign(position - start), slope)


def _excess_on_the_way(record: tuple[FreeLaw, Floats, Floats, Floats], way: Floats) -> Floats:
    law, pace, start, stretch = record
    return law.excess(law.fixed_at(start + way * stretch).least_w(pace))
