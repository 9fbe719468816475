"""What the fading frames of one scenario add up to: their sums, and the estimates from those."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Values
from ..errors import require_scipy
from ..optimum.ranking import reaches
from ..physics.system import System

CONFIDENCE = 0.95
_TAIL = (1 - CONFIDENCE) / 2  # on each side of an interval
_BINS_A_DECADE = 200
_LEAST_DECADE = -15
_BINS = 40 * _BINS_A_DECADE
# A tally is the wins, Σ power and Σ power² of the delivered frames, then a histogram of their EE.
_SUMS = 3
TALLY_SIZE = _SUMS + _BINS


def tally_of(power_w: Floats, best_w: Floats, payload_bps: Values) -> Floats:
    """The tally of these frames. A lost one has the power NaN."""
    delivered_w = power_w[~np.isnan(power_w)]
    wins = np.count_nonzero(reaches(1 / power_w, 1 / best_w))
    sums = wins, delivered_w.sum(), np.square(delivered_w).sum()
    decades = np.log10(payload_bps / 1e6 / delivered_w) - _LEAST_DECADE
    bins = np.clip(decades * _BINS_A_DECADE, 0, _BINS - 1).astype(int)
    return np.concatenate([sums, np.bincount(bins, minlength=_BINS)])


@dataclass(frozen=True)
class Estimate:
    """One strategy's results for one scenario. They are NaN where the scenario is invalid."""

    draws: int
    lost: float  # frames
    win_share: float
    ee_mbit_per_j: float  # bits delivered over energy spent
    ee_standard_error: float
    ee_at_idle_power: float  # which no frame can pass
    bins: range  # from the first that holds a frame to the last
    counts: Floats  # of the frames in those

    @classmethod
    def build(cls, tally: Floats, draws: int, system: System) -> "Estimate":
        if not system.valid:
            return cls(
                draws, math.nan, math.nan, math.nan, math.nan, math.nan, range(0), np.empty(0)
            )
        wins, sent_w, sent_w2 = tally[:_SUMS].tolist()
        counts = tally[_SUMS:]
        delivered = int(counts.sum())
        lost = draws - delivered
        rate_mbps, idle_w = float(system.payload_bps) / 1e6, float(system.idle_w)
        at_idle_power = rate_mbps / idle_w if idle_w else math.inf
        if not delivered:
            return cls(draws, lost, 0.0, 0.0, 0.0, at_idle_power, range(0), np.empty(0))

        spent_w = sent_w + lost * idle_w
        efficiency = rate_mbps * delivered / spent_w
        # A ratio of two means, so the delta method: the spread of (bits − EE·energy).
        squares = (
            delivered * rate_mbps**2
            - 2 * efficiency * rate_mbps * sent_w
            + efficiency**2 * (sent_w2 + lost * idle_w**2)
        )
        error = math.sqrt(max(squares, 0) * draws / (draws - 1)) / spent_w
        filled = np.flatnonzero(counts)
        bins = range(filled[0], filled[-1] + 1)
        return cls(draws, lost, wins / draws, efficiency, error, at_idle_power, bins, counts[bins])

    @property
    def outage(self) -> float:
        return self.lost / self.draws

    def outage_interval(self) -> tuple[float, float]:
        """The Clopper–Pearson interval."""
        require_scipy("a confidence interval")
        from scipy.special import betaincinv  # scipy.stats takes far longer to import

        lost, delivered = self.lost, self.draws - self.lost
        low = 0.0 if lost == 0 else betaincinv(lost, delivered + 1, _TAIL)
        high = 1.0 if delivered == 0 else betaincinv(lost + 1, delivered, 1 - _TAIL)
        return float(low), float(high)

    def ee_interval(self) -> tuple[float, float]:
        """Student's interval. With no frame delivered, the most that the outage's allows."""
        require_scipy("a confidence interval")
        from scipy.special import stdtrit

        if self.lost == self.draws:
            least_outage, _ = self.outage_interval()
            return 0.0, (1 - least_outage) * self.ee_at_idle_power
        quantile = float(stdtrit(self.draws - 1, 1 - _TAIL))
        margin = quantile * self.ee_standard_error
        return float(np.maximum(self.ee_mbit_per_j - margin, 0)), self.ee_mbit_per_j + margin


def distributions(estimates: Sequence[Estimate]) -> tuple[Floats, Floats]:
    """Levels of EE, and a row for each estimate with the share of its frames that reach them."""
    filled = [each.bins for each in estimates if each.bins]
    first = min((bins.start for bins in filled), default=0)
    empty_bin = max((bins.stop for bins in filled), default=-1)  # so that each row ends on 0
    bins = np.arange(first, empty_bin + 1)
    shares = np.empty((len(estimates), bins.size))
    for row, each in zip(shares, estimates, strict=True):
        counts = np.zeros(_BINS + 1)
        counts[each.bins.start : each.bins.stop] = each.counts
        reaching = counts[::-1].cumsum()[::-1]
        row[:] = np.nan if math.isnan(each.lost) else reaching[bins] / each.draws
    return 10.0 ** (bins / _BINS_A_DECADE + _LEAST_DECADE), shares
