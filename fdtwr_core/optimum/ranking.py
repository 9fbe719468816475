"""Which strategy is the most efficient. Of those that tie, the one that is listed first wins.

Each table here has a row of efficiencies for each strategy, with NaN where it is infeasible.
"""

import numpy as np

from ..arrays import Floats, Indices, Mask

NO_ROW = -1
# Efficiencies tie if they differ by less than this share. Two ways to write one scheme differ by
# about 1e-13.
_TIE = 1e-9


def best_rows(efficiencies: Floats) -> Indices:
    """The winner's row in each column, or `NO_ROW` where none is feasible."""
    greatest = np.fmax.reduce(efficiencies, axis=0)
    is_best = reaches(efficiencies, greatest)
    return np.where(is_best.any(axis=0), is_best.argmax(axis=0), NO_ROW)


def levelled(efficiencies: Floats) -> Floats:
    """The same table, in which those that tie are exactly equal."""
    own, others = efficiencies[:, None], efficiencies[None, :]
    reached = np.where(reaches(own, others), others, np.nan)
    return np.fmax.reduce(reached, axis=1)


def reaches(efficiency: Floats, other: Floats) -> Mask:
    """Whether it is greater than the other, or ties with it."""
    return efficiency >= other * (1 - _TIE)
