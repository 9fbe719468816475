"""The plainest slot: one node sends to one other."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from ...arrays import Values
from ..slots import Link, PowerLaw, Powers, Stage, demand_of, shannon_snr
from ..system import System


@dataclass(frozen=True)
class Hop(PowerLaw):
    unit_w: Values  # for each unit of signal-to-noise ratio

    @classmethod
    def build(cls, link: Link, system: System) -> "Hop":
        return cls(demand_of(system, link.demand_bps(system)), system.unit_w(*link))

    def branches(self, pace: Values) -> tuple[Powers, ...]:
        watts = self.unit_w * shannon_snr(pace)
        return (Powers((watts,), (pace * (watts + self.unit_w),)),)

    def top_pace(self, ceilings_w: tuple[Values, ...]) -> Values:
        return np.log1p(ceilings_w[0] / self.unit_w)


def hop(sender: str, receiver: str) -> Stage:
    link = Link(sender, receiver)
    return Stage.single((link,), partial(Hop.build, link))
