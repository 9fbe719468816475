"""A lecture hall on loopback, against gunicorn as it is shipped. Every loop is bounded."""

import asyncio
import random
import re
import time
from collections.abc import Awaitable, Callable
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import urlencode

import aiohttp
import numpy as np
import orjson

from fdtwr_core import solve
from fdtwr_core.files.output import table_bytes
from fdtwr_core.files.rows import UPLOAD_LIMITS
from fdtwr_core.inputs.parameters import NUMBERS
from layouts.controls import MAIN_SLIDERS
from layouts.view_keys import MAX_PAGE_DRAWS
from layouts.words import number

from .harness import Service, callback_body, dashboard
from .report import figure, heading

USERS = 200
ARRIVAL_S = 10
EVERY_S = 2
HEAVY_USERS = 4
# All that a browser asks for on the overview.
PANELS = (
    *("spans", "suppression", "verdict", "cards", "comparison", "schematic"),
    *("ee-rate", "ee-rate.now", "ee-parameter", "ee-parameter.now", "slots", "powers", "energy"),
)
_VARIED_BY_NODE = ("max_power_dbm", "noise_figure_db", "papr_db")
FAILURES = (aiohttp.ClientError, TimeoutError)


@dataclass
class Tally:
    latencies_s: list[float] = field(default_factory=list)
    failed_at: list[float] = field(default_factory=list)
    sample: list[tuple[dict[str, float], str]] = field(default_factory=list)  # a scenario, and its cards
    heavy_jobs: int = 0

    @property
    def p95_ms(self) -> float:
        return float(np.percentile(self.latencies_s, 95)) * 1e3

    def wrong(self) -> int:
        def right(keys: dict[str, Any]) -> list[str]:
            return [number(each.ee_mbit_per_j) if each.feasible else "Infeasible" for each in solve(**keys).values()]

        return sum(re.findall(r"<strong[^>]*>([^<]+)", cards) != right(keys) for keys, cards in self.sample)


def session(url: str) -> aiohttp.ClientSession:
    return aiohttp.ClientSession(url, raise_for_status=True, timeout=aiohttp.ClientTimeout(60))


def random_value(key: str, rng: random.Random) -> float:
    """Never the same twice, so never cached. Distances stay where the strategies compete."""
    low, high = NUMBERS[key].span
    return rng.uniform(low, high / 2 if key.startswith(("distance", "total")) else high)


async def open_page(client: aiohttp.ClientSession) -> None:
    async with client.get("/") as page:
        addresses = re.findall(r'(?:src|href)="(/[^"]+)"', await page.text())
    for address in (*addresses, "/_dash-layout", "/_dash-dependencies"):
        async with client.get(address, auto_decompress=False) as response:
            await response.read()


async def change(client: aiohttp.ClientSession, keys: dict[str, float], held: dict[str, str], tally: Tally) -> None:
    began = time.perf_counter()
    try:
        async with client.post("/_dash-update-component", json=callback_body(urlencode(keys), held)) as response:
            panels = orjson.loads(await response.read())["response"]["live-answer"]["data"]["panels"]
    except FAILURES:
        tally.failed_at.append(began)
        return
    tally.latencies_s.append(time.perf_counter() - began)
    held.update({id: digest for id, (digest, _) in panels.items()})
    if len(tally.latencies_s) % 20 == 0:
        tally.sample.append((dict(keys), orjson.loads(panels["cards"][1])["html"]))


async def student(url: str, arrival_s: float, changes: int, every_s: float, tally: Tally, *, first_visit: bool) -> None:
    rng, held = random.Random(), dict.fromkeys(PANELS, "")
    keys: dict[str, float] = {}
    await asyncio.sleep(arrival_s)
    async with session(url) as client:
        try:
            if first_visit:
                await open_page(client)
        except FAILURES:
            tally.failed_at.append(time.perf_counter())
        await change(client, keys, held, Tally(failed_at=tally.failed_at))
        began = time.perf_counter()
        for count in range(1, changes + 1):
            await asyncio.sleep(began + count * every_s - time.perf_counter())
            key = rng.choice(MAIN_SLIDERS)
            keys[key] = random_value(key, rng)
            await change(client, keys, held, tally)


def largest_upload() -> bytes:
    """A workbook with as many rows and cells as are allowed."""
    rng = random.Random(1)
    keys = [*MAIN_SLIDERS, *(key for key in NUMBERS if NUMBERS[key].general_key in _VARIED_BY_NODE)]
    assert len(keys) * UPLOAD_LIMITS.rows == UPLOAD_LIMITS.cells
    return table_bytes([keys, *([random_value(key, rng) for key in keys] for _ in range(UPLOAD_LIMITS.rows))], ".xlsx")


async def designer(url: str, upload: bytes | None, seconds: float, tally: Tally) -> None:
    """An upload, or without one the heaviest fading job, again and again."""
    end = time.perf_counter() + seconds
    async with aiohttp.ClientSession(url) as client:
        while time.perf_counter() < end:
            query = f"draws={MAX_PAGE_DRAWS}&seed={random.randrange(2**32)}"
            body = orjson.dumps(callback_body(query, {"fading": ""}, "slow"))
            path, data = ("/upload/batch.xlsx", upload) if upload else ("/_dash-update-component", body)
            async with client.post(path, data=data, headers={"Content-Type": "application/json"}) as response:
                done = response.ok and b'"busy"' not in await response.read()
            tally.heavy_jobs += done
            await asyncio.sleep(0 if done else 1)


def hall(
    url: str,
    users: int,
    seconds: int,
    *,
    first_visit: bool = True,
    also: Callable[[Tally], list[Awaitable[None]]] | None = None,
) -> Tally:
    tally = Tally()

    async def run() -> None:
        arrivals = [random.uniform(0, ARRIVAL_S if first_visit else EVERY_S) for _ in range(users)]
        students = [student(url, at, seconds // EVERY_S, EVERY_S, tally, first_visit=first_visit) for at in arrivals]
        await asyncio.gather(*students, *(also(tally) if also else []))

    asyncio.run(run())
    return tally


def lone(url: str) -> Tally:
    tally = Tally()
    asyncio.run(student(url, 0, 150, 0.1, tally, first_visit=False))
    return tally


def judge(name: str, tally: Tally, alone_ms: float, *, against_target: bool = True) -> None:
    ratio, faults = tally.p95_ms / alone_ms, (len(tally.failed_at), tally.wrong())
    times = f"{ratio:.1f} ({tally.p95_ms:.0f} ms, median {np.median(tally.latencies_s) * 1e3:.0f} ms)"
    figure(f"{name}: 95th percentile / a lone user's", times, "5", ratio <= 5 if against_target else None)
    counts = f"{faults[0]} of {len(tally.latencies_s):,}, {faults[1]} of {len(tally.sample)}"
    figure(f"{name}: errors, wrong answers", counts, "none", not any(faults))


def with_a_worker_killed(server: Service) -> None:
    killed_at = []

    async def kill() -> None:
        await asyncio.sleep(8)
        server.workers()[0].kill()
        killed_at.append(time.perf_counter())

    tally = hall(server.url, USERS, 16, first_visit=False, also=lambda _: [kill()])
    later = sum(began > killed_at[0] + 0.1 for began in tally.failed_at)
    figure(
        "a worker killed: requests lost, and begun afterwards", f"{len(tally.failed_at)}, {later}", "0 later", not later
    )


def main() -> None:
    heading(f"Load: an uncached change every {EVERY_S} s from each user")
    with dashboard() as server:
        hall(server.url, 20, 12, first_visit=False)  # every worker has started its background process
        before = lone(server.url)
        quiet = hall(server.url, USERS, 60)
        alone = Tally(before.latencies_s + lone(server.url).latencies_s)
        figure(
            "a lone user: 95th percentile",
            f"{alone.p95_ms:.0f} ms (median {np.median(alone.latencies_s) * 1e3:.0f} ms)",
        )
        judge(f"{USERS} users", quiet, alone.p95_ms)
        uploads = [None, largest_upload()] * (HEAVY_USERS // 2)
        busy = hall(server.url, USERS, 60, also=lambda t: [designer(server.url, each, 65, t) for each in uploads])
        judge(f"{USERS} users and {HEAVY_USERS} heavy ones", busy, alone.p95_ms, against_target=False)
        figure("heavy jobs done meanwhile", str(busy.heavy_jobs))
        with_a_worker_killed(server)
        for users in range(100, 801, 100):
            began = time.perf_counter()
            tally = hall(server.url, users, 12, first_visit=False)
            rate = (len(tally.latencies_s) + users) / (time.perf_counter() - began)
            figure(f"{users} users: changes a second, 95th percentile", f"{rate:.0f}, {tally.p95_ms:.0f} ms")
            if tally.p95_ms > 500:
                break
