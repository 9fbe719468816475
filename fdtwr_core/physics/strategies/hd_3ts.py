"""Network coding: the ends send in turn, and one broadcast serves both."""

from ..slots import Strategy
from .hd_2ts import BROADCAST
from .one_way import hop

STRATEGY = Strategy(
    id="hd-3ts",
    name="Network coding, three slots",
    short_name="Coded, 3 slots",
    description="A and B send in turn, then the relay broadcasts the mix.",
    family="decode",
    stages=(hop("a", "r"), hop("b", "r"), BROADCAST),
)
