"""A bracketed root search, for one point or a row of them.

SciPy's elementwise solver evaluates both bounds first and spends several times our functions'
own cost on bookkeeping, and Python in a browser has no SciPy.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from .arrays import (
    Flags,
    Floats,
    Record,
    Shaped,
    Values,
    amended,
    anywhere,
    between,
    filled,
    fmax,
    maximum,
    minimum,
    taken,
    where,
)

_FREE_STEPS = 5  # later steps must shrink, as in Brent's method
_INTERPOLATED_STEPS = 40  # after these, bisection alone
_ALL_STEPS = 120
_NEAR = 0.1  # a slope measured over a longer step than this may mislead
_ZERO = 1e-13  # a value that is a root as it stands
_MOST_BEND = 0.6  # by which a curve through three values may change the secant's step
_NARROWEST = 1e-3  # of the tolerance: a bracket that has closed
_WORTH_DROPPING = 400  # finished points; fewer cost less to carry along than to drop


def find_crossing(
    function: Callable[[Record, Floats], Floats],
    record: Record,
    *,
    bounds: tuple[Values, Values],
    start: Values,
    slope: Values,
    tolerance: float,
) -> Floats:
    """Where `function(record, x)` turns positive, or the bound beyond which it does.

    Steps interpolate the last three values, and bisect when that leaves the bracket or stalls.
    `slope` is a guess for the first step. A bound is evaluated only if a step reaches it. Each
    point's answer is fixed when it converges, so it does not depend on the other points.
    """
    x = between(start, *bounds)
    lower, upper = filled(x.shape, bounds[0]), filled(x.shape, bounds[1])
    # The bracket starts just outside the bounds, so that a step may land on a bound itself.
    outside = tolerance * _NARROWEST / 4
    search = _Search(x, lower, upper, lower - outside, upper + outside, tolerance, run=1 / slope)
    return _roots(function, record, search) if x.size else x


@dataclass
class _Search:
    x: Floats  # to be tried next
    lower: Floats  # the bounds
    upper: Floats
    low: Floats  # the bracket
    high: Floats
    tolerance: float
    run: Values  # dx/df, between the last two trials
    steps: int = 0
    last_x: Values = 0.0
    last_f: Values = 0.0
    older_f: Values = 0.0
    last_move: Values = 0.0
    older_move: Values = 0.0

    def advance(self, f: Floats, searching: Flags) -> Flags:
        """Takes a step, given the function's value at `x`. Returns where the new `x` is a root."""
        self._narrow(f)
        step = self._interpolated_step(f)
        move, miss = abs(step), abs(f)
        trial = minimum(maximum(self.x - step, self.lower), self.upper)

        is_beyond = (self.low >= self.upper) | (self.high <= self.lower)  # so `x` is that bound
        converged = is_beyond | (miss < _ZERO)
        if anywhere(converged):
            trial = where(converged, self.x, trial)
        if self.steps > 0:  # a short step proves little unless its slope was measured close by
            is_short = maximum(move, 0.1 * miss) < self.tolerance
            converged |= is_short & (self.last_move < _NEAR)

        astray = searching & np.logical_not(converged | self._is_sound(trial, move))
        if anywhere(astray):
            bracket = self.low, self.high, self.lower, self.upper, self.tolerance
            trial, move, converged = amended((trial, move, converged), astray, _bisected, bracket)

        self.last_x, self.x = self.x, trial
        self.older_f, self.last_f = self.last_f, f
        self.older_move, self.last_move = self.last_move, move
        self.steps += 1
        return converged

    def _narrow(self, f: Floats) -> None:
        """Moves one end of the bracket to `x`. On long arrays, `where` would be slower."""
        side = f * -np.inf  # NaN moves the high end, as it comes of an overflow
        self.low = fmax(self.low, minimum(self.x, side))
        self.high = minimum(self.high, fmax(self.x, side))

    def _interpolated_step(self, f: Floats) -> Floats:
        """From a guessed slope at first, then a secant, and then an inverse quadratic."""
        last_run = self.run
        if self.steps > 0:
            self.run = (self.x - self.last_x) / (f - self.last_f)
        if self.steps < 2:
            return f * self.run
        bend = self.last_f * (self.run - last_run) / ((f - self.older_f) * self.run)
        return f * self.run * (1.0 - between(bend, -_MOST_BEND, _MOST_BEND))

    def _is_sound(self, trial: Floats, move: Floats) -> Flags:
        """Where an interpolated step may be taken."""
        if self.steps >= _INTERPOLATED_STEPS:
            return np.False_
        inside = (self.low < trial) & (trial < self.high)
        if self.steps < _FREE_STEPS:
            return inside
        return inside & (move < 0.5 * self.older_move)


def _bisected(
    low: Floats, high: Floats, lower: Floats, upper: Floats, tolerance: float
) -> tuple[Floats, Floats, Flags]:
    """The next trial, the bracket's width, and where it has closed."""
    width = high - low
    closed = width < tolerance * _NARROWEST
    # At a jump the answer is the negative side: on the other, a slot's energy may be a cliff.
    trial = where(closed, low, (low + high) / 2)
    # A bound that is still untried goes first: the answer is often the bound itself.
    trial = where(high > upper, upper, trial)
    trial = where(low < lower, lower, trial)
    return trial, width, closed


def _roots(function: Callable[[Record, Floats], Floats], record: Record, search: _Search) -> Floats:
    roots = search.x
    searching: Shaped = np.full(roots.shape, True) if roots.ndim else np.True_
    while search.steps < _ALL_STEPS:
        finished = searching & search.advance(function(record, search.x), searching)
        if not anywhere(finished):
            continue
        roots = where(finished, search.x, roots)
        searching = searching ^ finished
        if not anywhere(searching):
            return roots
        if roots.size - np.count_nonzero(searching) > max(_WORTH_DROPPING, roots.size // 3):
            (kept,) = searching.nonzero()
            roots[kept] = _roots(function, *taken((record, search), kept))
            return roots
    raise ArithmeticError("the root search did not converge, which is a bug in fdtwr")
