"""Plain relaying: each hop of each message has a slot of its own."""

from ..slots import Strategy
from .one_way import hop

STRATEGY = Strategy(
    id="hd-4ts",
    name="Plain relaying, four slots",
    short_name="Plain, 4 slots",
    description="The relay passes on A's message, and then B's.",
    family="decode",
    stages=(hop("a", "r"), hop("r", "b"), hop("b", "r"), hop("r", "a")),
)
