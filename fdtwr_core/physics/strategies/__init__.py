"""Every strategy, in the order in which pages and files show them."""

from . import fd_1ts, fd_2ts, hd_2ts

STRATEGIES = {module.STRATEGY.id: module.STRATEGY for module in (fd_1ts, fd_2ts, hd_2ts)}
# What full duplex is measured against.
BASELINE = hd_2ts.STRATEGY.id
