"""Killed workers, shutdown, a crowd, and Redis in health and sickness."""

import json
import re
import signal
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from types import SimpleNamespace

import psutil
import pytest
import redis

from callbacks.web.pools import Pool, _start_process
from callbacks.web.shared_cache import SharedCache
from callbacks.workplace import Busy
from fdtwr_core import solve
from fdtwr_core.server.settings import Settings
from tests.harness import Service, callback_body, dashboard, free_port, is_alive, wait_until
from tests.server.client import ask, call, verdict


def test_a_crowd_gets_its_own_answers(server):
    scenarios = [
        {"total_rate_mbps": 10 + n, "pa_model": ("etpa", "tpa")[n % 3 == 0]} for n in range(60)
    ]

    def cards(keys):
        query = "&".join(f"{key}={value}" for key, value in keys.items())
        return ask(server.url, query, "cards", "ee-parameter")["panels"]["cards"]["encoded"]

    with ThreadPoolExecutor(12) as pool:
        for keys, shown in zip(scenarios, pool.map(cards, scenarios), strict=True):
            # Close ones get more decimals.
            figures = re.findall(r"<strong[^>]*>(\d+\.(\d+))<", shown)
            for (figure, decimals), result in zip(figures, solve(**keys).values(), strict=True):
                assert figure == f"{result.ee_mbit_per_j:.{len(decimals)}f}"


def test_heavy_jobs_cannot_take_every_thread_and_their_process_is_replaced():
    with dashboard("--workers", 1) as own, ThreadPoolExecutor(10) as pool:
        assert "panels" in ask(own.url, "draws=100", "fading")
        (background,) = (each for each in own.workers()[0].children() if each.nice() == 19)
        background.suspend()  # so its jobs take as long as the test needs
        jobs = [
            pool.submit(ask, own.url, f"seed={seed}&draws=100", "fading") for seed in range(1, 11)
        ]
        try:
            wait_until(
                lambda: sum(job.done() for job in jobs) == 6, "the surplus to be turned away"
            )
            assert "52.7" in verdict(own.url)
        finally:
            background.kill()
        assert all(job.result()["busy"] for job in jobs)
        assert "panels" in ask(own.url, "draws=101", "fading")


def test_a_pool_starts_with_the_document_of_a_page_that_needs_it():
    with dashboard("--workers", 1) as own:
        call(own.url)
        assert own.workers()[0].children() == []
        call(f"{own.url}/optimum")
        assert own.workers()[0].children() != []


def test_a_drag_does_not_wait_for_its_pool_to_start():
    with dashboard("--workers", 1) as own:

        def prefetch():
            body = callback_body(
                "", {"landscape": ""}, "quick", page="optimum", positions={"total_rate_mbps": [20]}
            )
            return call(f"{own.url}/_dash-update-component", json.dumps(body).encode())[2]

        call(
            f"{own.url}/_dash-update-component",
            json.dumps(callback_body("", {}, page="optimum")).encode(),
        )
        starting = own.workers()[0].children()
        for process in starting:
            process.suspend()
        try:
            assert len(starting) >= 2 and b"The least energy is" in prefetch()
        finally:
            for process in starting:
                process.resume()


def test_on_windows_long_jobs_get_the_lowest_priority_too(monkeypatch):
    asked, idle_class = [], 0x40
    process = SimpleNamespace(nice=asked.append)
    windows = SimpleNamespace(
        WINDOWS=True, IDLE_PRIORITY_CLASS=idle_class, Process=lambda _: process
    )
    windows.NoSuchProcess = psutil.NoSuchProcess
    monkeypatch.delattr("os.nice")
    monkeypatch.setattr("fdtwr_core.server.machine.psutil", windows)
    monkeypatch.setattr(signal, "signal", lambda *_: None)
    monkeypatch.setattr("fdtwr_core.processes._exit_with_parent", lambda: None)
    _start_process(for_drags=False)
    assert asked == [idle_class]


@pytest.mark.parametrize(("own_share", "granted"), [(0, 1), (0.1, 0.6), (0.2, 0.2), (0.5, 0.1)])
def test_prefetching_gives_way_to_a_crowd(monkeypatch, own_share, granted):
    """Asked for without a pause for 1,000 s, by a process whose own work takes a share of that."""
    now = 0
    monkeypatch.setattr("callbacks.web.pools._clocks", lambda: (now, now * own_share))
    monkeypatch.setattr(Pool, "run", lambda *_: (0.25, 0.25))
    pool, used_s = Pool(None, for_drags=True), 0
    while (now := now + 0.25) <= 1000:
        with suppress(Busy):
            used_s += pool.run_unless_crowded(print)
    assert used_s == pytest.approx(1000 * granted, abs=2.5)


def test_a_killed_worker_is_replaced_and_leaves_nothing_behind():
    with dashboard("--workers", 1) as own:
        ask(own.url, "draws=100", "fading")
        (worker,) = own.workers()
        orphans = worker.children()
        worker.kill()
        wait_until(lambda: worker not in own.workers(), "the worker to die")
        assert "52.7" in verdict(own.url)

        assert orphans
        wait_until(lambda: not any(map(is_alive, orphans)), "its processes to follow")


def test_sigterm_drains_and_exits():
    with dashboard("--workers", 1) as own, ThreadPoolExecutor(1) as pool:
        ask(own.url, "draws=100", "fading")
        (background,) = (each for each in own.workers()[0].children() if each.nice() == 19)
        job = pool.submit(ask, own.url, "draws=200000", "fading")
        wait_until(lambda: background.status() == psutil.STATUS_RUNNING, "the job to start")
        assert own.stop() == 0
        assert "200,000 frames" in job.result()["panels"]["fading"]["encoded"]
        assert "Traceback" not in own.log()


@pytest.fixture
def cache(tmp_path):
    port = free_port()
    command = [
        "redis-server",
        "--port",
        port,
        "--bind",
        "127.0.0.1",
        "--save",
        "",
        "--dir",
        tmp_path,
    ]
    with (
        Service(command, port) as service,
        redis.Redis(port=port, host="127.0.0.1", decode_responses=True) as client,
    ):
        yield service, client, {"FDTWR_CACHE_URL": f"redis://127.0.0.1:{port}/0"}


def test_two_servers_share_results_as_json(cache):
    _, client, env = cache
    with dashboard("--workers", 1, env=env) as one, dashboard("--workers", 1, env=env) as other:
        shown = verdict(one.url, "cancellation_db=45")
        (key,) = client.keys()
        assert json.loads(client.get(key)) == {"content": {"html": shown}}
        assert client.ttl(key) > 0
        client.set(key, json.dumps({"content": {"html": "from the shared cache"}}))
        assert verdict(other.url, "cancellation_db=45") == "from the shared cache"


@pytest.mark.parametrize("fault", ["frozen", "dead"])
def test_a_failing_redis_is_tried_once_and_breaks_nothing(cache, fault):
    service, client, env = cache
    with dashboard("--workers", 1, env=env) as own:
        verdict(own.url)
        service.process.send_signal(signal.SIGSTOP) if fault == "frozen" else service.stop()
        for rate in range(20, 40):
            assert f"{solve(total_rate_mbps=rate)['hd-2ts'].ee_mbit_per_j:.1f}" in verdict(
                own.url, f"total_rate_mbps={rate}"
            )
        assert call(f"{own.url}/healthz")[0] == 200
        assert own.log().count("Redis is not answering") == 1

        service.process.send_signal(signal.SIGCONT) if fault == "frozen" else service.start()
        wait_until(lambda: "Redis is back" in own.log(), "Redis to be noticed")
        if (
            fault == "frozen"
        ):  # it has now seen all that was sent to it: the first request, and one try
            assert client.info("commandstats")["cmdstat_mget"]["calls"] <= 2
        client.flushall()
        verdict(own.url, "total_rate_mbps=41")
        assert client.dbsize() == 1


@pytest.mark.parametrize(
    ("fault", "cure", "cause"),
    [
        (["CONFIG SET", "maxmemory", 1], ["CONFIG SET", "maxmemory", 0], "maxmemory"),
        (
            ["ACL SETUSER", "default", "-@write"],
            ["ACL SETUSER", "default", "+@write"],
            "permissions",
        ),
    ],
    ids=["full", "read-only"],
)
def test_a_redis_that_refuses_to_store_is_still_read(
    cache, monkeypatch, caplog, fault, cure, cause
):
    _, client, env = cache
    monkeypatch.setenv("FDTWR_CACHE_URL", env["FDTWR_CACHE_URL"])
    # So that a busy machine is no further fault.
    monkeypatch.setattr("callbacks.web.shared_cache._REDIS_TIMEOUT_S", 10)
    shared = SharedCache(Settings.from_environment())
    shared.set_many({"earlier": "1"})

    client.execute_command(*fault)
    shared.set_many({"refused": "2"})
    shared.set_many({"refused too": "3"})
    assert client.ping() and client.keys() == ["fdtwr:earlier"]
    assert shared.get_many(["earlier", "refused", "refused too", "unknown"]) == [
        "1",
        "2",
        "3",
        None,
    ]

    client.execute_command(*cure)
    shared.set_many({"later": "4"})
    assert client.get("fdtwr:later") == "4"
    (warning,) = caplog.messages
    assert "refuses to store" in warning and cause in warning
