"""A server process's memory, over ten times its cache's capacity in distinct scenarios."""

import asyncio

from fdtwr_core.server.settings import Settings

from .harness import dashboard
from .load import Tally, student
from .report import figure, heading

ROUNDS = 10


def main() -> None:
    capacity = Settings.from_environment().cache_entries
    heading(f"Memory, over {ROUNDS} × {capacity:,} distinct scenarios")
    sizes_mb, tally = [], Tally()
    with dashboard("--workers", 1) as server:
        for _ in range(ROUNDS):
            asyncio.run(student(server.url, 0, capacity, 0, tally, first_visit=False))
            sizes_mb.append(server.workers()[0].memory_info().rss / 1e6)
    growth = sizes_mb[-1] / sizes_mb[0]
    flat = growth < 1.05 and not tally.failed_at
    figure("after the last round / after the first", f"{growth:.3f} ({sizes_mb[-1]:.0f} MB)", "1.05", flat)
