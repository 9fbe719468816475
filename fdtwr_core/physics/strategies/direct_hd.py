"""No relay: A and B take turns."""

from ..slots import Strategy
from .one_way import hop

STRATEGY = Strategy(
    id="direct-hd",
    name="No relay, taking turns",
    short_name="No relay, half",
    description="A sends straight to B, and then B to A.",
    family="direct",
    stages=(hop("a", "b"), hop("b", "a")),
)
