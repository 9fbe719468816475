"""A full-duplex repeater: it amplifies both ends' signals as it hears them."""

from ..slots import DOWNLINKS, UPLINKS, Strategy
from .repeater import repeating

STRATEGY = Strategy(
    id="af-fd",
    name="Amplify and forward, full duplex",
    short_name="Amplify, full",
    description="All three send at once; the relay repeats what it hears, noise and echo too.",
    family="amplify",
    stages=(repeating(UPLINKS + DOWNLINKS),),
    twin="af-hd",
)
