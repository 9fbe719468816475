"""What the server takes from the machine, on made-up machines."""

import os
import re
import subprocess
import sys
from socket import AF_INET, AF_INET6, create_server
from types import SimpleNamespace

import psutil
import pytest
from gunicorn.app.base import BaseApplication
from waitress.adjustments import Adjustments

from fdtwr_core.server.launch import launch
from fdtwr_core.server.machine import default_workers, network_addresses

INTERFACES = {
    "lo": ["127.0.0.1", "::1"],
    "docker0": ["172.17.0.1"],
    "eth0": ["192.0.2.9"],  # unplugged
    "eth1": ["169.254.3.4"],
    "wlan0": ["fe80::1%wlan0", "2001:db8::7", "198.51.100.7"],
}


@pytest.fixture
def laptop(monkeypatch):
    entries = {
        name: [
            SimpleNamespace(family=AF_INET6 if ":" in each else AF_INET, address=each)
            for each in addresses
        ]
        for name, addresses in INTERFACES.items()
    }
    monkeypatch.setattr(psutil, "net_if_addrs", lambda: entries)
    monkeypatch.setattr(
        psutil, "net_if_stats", lambda: {n: SimpleNamespace(isup=n != "eth0") for n in INTERFACES}
    )


def test_the_rooms_address_comes_first(laptop):
    assert network_addresses("0.0.0.0") == ["198.51.100.7", "172.17.0.1"]
    assert network_addresses("::") == ["198.51.100.7", "[2001:db8::7]", "172.17.0.1"]
    assert network_addresses("127.0.0.1") == []


def test_serve_prints_the_addresses_and_honours_web_concurrency(laptop, fdtwr, monkeypatch):
    commands = []
    monkeypatch.setattr(os, "environ", {"WEB_CONCURRENCY": "7"})
    monkeypatch.setattr(os, "execv", lambda _, command: commands.append(command) or sys.exit(0))
    monkeypatch.setattr("fdtwr_core.cli.serve._check_free", lambda host, port: None)
    assert "http://198.51.100.7:8050/" in fdtwr("serve", "--host", "0.0.0.0").out
    assert os.environ["FDTWR_HOST"] == "0.0.0.0", "the page's Share needs to know"
    fdtwr("serve", "--workers", 2)
    workers = []
    monkeypatch.setattr(BaseApplication, "run", lambda server: workers.append(server.cfg.workers))
    for command in commands:
        launch(*command[-3:])
    assert workers == [7, 2]


@pytest.mark.parametrize("host", ["::", "0.0.0.0", "127.0.0.1", "::1"])
def test_on_windows_waitress_listens_at_every_address_that_is_printed(
    laptop, fdtwr, monkeypatch, host
):
    commands = []
    monkeypatch.setattr(os, "environ", {})
    monkeypatch.setattr("fdtwr_core.cli.serve.sys", SimpleNamespace(platform="win32"))
    monkeypatch.setattr(subprocess, "call", lambda command: commands.append(command) or 0)
    monkeypatch.setattr("fdtwr_core.cli.serve._check_free", lambda host, port: None)
    printed = re.findall(r"http://\[?(.+?)]?:8050", fdtwr("serve", "--host", host).out)
    served = []
    monkeypatch.setattr(
        "waitress.serve", lambda _, **options: served.append(Adjustments(**options))
    )
    monkeypatch.setattr("fdtwr_core.server.launch._wsgi_app", object)
    launch(*commands[0][-3:])
    sockets = {(family, address[1]) for family, *_, address in served[0].listen}
    assert sockets == {(AF_INET6 if ":" in address else AF_INET, 8050) for address in printed}


def test_a_port_taken_on_ipv4_is_taken_for_every_interface(fdtwr, monkeypatch):
    monkeypatch.setattr(os, "environ", {})
    monkeypatch.setattr(os, "execv", lambda *_: sys.exit(0))
    with create_server(("127.0.0.1", 0)) as taken:
        run = fdtwr("serve", "--host", "::", "--port", taken.getsockname()[1])
    assert (run.status, run.out) == (2, "")
    assert "cannot listen on ::" in run.err


@pytest.mark.parametrize(
    ("groups", "files", "workers"),
    [
        (None, {}, 4),
        ("0::/", {"cpu.max": "max 100000", "memory.max": "max"}, 4),
        ("0::/", {"cpu.max": "150000 100000"}, 2),
        ("0::/", {"cpu.max": "25000 100000"}, 1),
        ("0::/", {"memory.max": 2**30}, 2),
        ("0::/", {"memory.max": 2**28}, 1),
        ("0::/pods/one", {"pods/cpu.max": "300000 100000", "pods/one/cpu.max": "max 100000"}, 3),
        (
            "3:cpu,cpuacct:/docker/1f",
            {"cpu,cpuacct/cpu.cfs_quota_us": 50000, "cpu,cpuacct/cpu.cfs_period_us": 25000},
            2,
        ),
        ("3:cpu:/", {"cpu/cpu.cfs_quota_us": -1, "cpu/cpu.cfs_period_us": 100000}, 4),
        ("4:memory:/docker/1f", {"memory/memory.limit_in_bytes": 2**29}, 1),
    ],
)
def test_workers_fit_a_container_on_a_large_host(tmp_path, monkeypatch, groups, files, workers):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64), raising=False)
    monkeypatch.setattr(psutil, "virtual_memory", lambda: SimpleNamespace(total=2**38))
    files = {f"sys/fs/cgroup/{name}": text for name, text in files.items()} | {
        "proc/self/cgroup": groups
    }
    for name, text in files.items():
        if text:
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(f"{text}\n")
    assert default_workers(tmp_path) == workers
