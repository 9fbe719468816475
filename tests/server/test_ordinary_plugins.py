"""A plugin is an ordinary Python file: it imports what lies beside it, reads data, caches and
prints.
"""

import json
import signal
import subprocess
import sys

import psutil
import pytest

from fdtwr_core import Scenario, simulate_fading, solve
from tests.core.files.samples import rows_of
from tests.harness import FDTWR, Service, dask_cluster, fetch, free_port, is_alive, wait_until
from tests.server.client import ask

HELPER = """
from functools import lru_cache
from pathlib import Path

print("loading the helper")
SHARE = float(Path("echo.txt").read_text())


@lru_cache
def echo_share():
    return SHARE
"""
PLUGIN = """
from functools import lru_cache, partial

import echo_helper
from fdtwr_core import define_strategy


@lru_cache(maxsize=2)
def one():
    return 1


def powers(source, goal, snr, channel):
    print("in the function")
    relay_w = snr[source] * channel.noise_w[goal] / channel.gain["r" + goal]
    leak_w = relay_w * channel.leak["r"] * echo_helper.echo_share() * one()
    return {
        source: snr[source] * (channel.noise_w["r"] + leak_w) / channel.gain[source + "r"],
        "r": relay_w,
    }


stages = [(["a>r r>b"], partial(powers, "a", "b")), (["b>r r>a"], partial(powers, "b", "a"))]
MINE = define_strategy("mine", "Mine", stages)
"""
OPTIONS = ("--plugin", "code/mine.py", "--strategies", "mine", "--set", "cancellation_db=40")
TWIN = Scenario(cancellation_db=50)  # a tenth of the echo is 10 dB more cancellation


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "code").mkdir()
    (tmp_path / "code" / "mine.py").write_text(PLUGIN)
    (tmp_path / "code" / "echo_helper.py").write_text(HELPER)
    (tmp_path / "echo.txt").write_text("0.1")
    return tmp_path


def fdtwr_in(folder, *arguments):
    return subprocess.run(
        [*FDTWR, *arguments], cwd=folder, capture_output=True, text=True, check=False
    )


def test_what_it_prints_stays_out_of_the_results(folder):
    done = fdtwr_in(folder, "solve", *OPTIONS, "--json")
    expected = pytest.approx(solve(TWIN)["fd-2ts"].ee_mbit_per_j)
    assert json.loads(done.stdout)["results"]["mine"]["ee_mbit_per_j"] == expected
    assert "loading the helper" in done.stderr and "in the function" in done.stderr
    rows = rows_of(fdtwr_in(folder, "sweep", *OPTIONS, "--over", "frame_ms=1:2:2").stdout)
    assert [float(row["ee_mbit_per_j"]) for row in rows] == [expected] * 2
    exported = fdtwr_in(folder, "export", *OPTIONS, "--slider", "frame_ms", "-o", "page.html")
    assert exported.returncode == 0
    lines = (folder / "page.html").read_text().splitlines()
    assert "loading the helper" not in lines and "in the function" not in lines


@pytest.mark.parametrize("where", ["workers", "cluster"])
def test_it_runs_on_other_processes(folder, where, request):
    option = (
        ("--workers", "2")
        if where == "workers"
        else ("--scheduler", request.getfixturevalue("scheduler"))
    )
    done = fdtwr_in(folder, "fading", *OPTIONS, "--draws", "500", "--json", *option)
    expected = simulate_fading(TWIN, strategies=["fd-2ts"], draws=500)["fd-2ts"].ee_mbit_per_j
    assert json.loads(done.stdout)["results"]["mine"]["ee_mbit_per_j"] == pytest.approx(expected)


@pytest.fixture
def scheduler():
    """Its one worker runs elsewhere, and has none of the plugin's files."""
    with dask_cluster(1) as address:
        yield address


def test_the_server_and_its_pools_run_it_in_the_users_folder(folder):
    (folder / "app.py").write_text("raise SystemExit('this is not the dashboard')")
    port = free_port()
    # With -P, as under the installed command, Python does not look in the folder for modules.
    command = [sys.executable, "-P", "-m", "fdtwr_core", "serve", "--port", port]
    command += ["--workers", 1, "--plugin", "code/mine.py"]
    with Service(command, port, cwd=folder) as served:
        query = "strategies=mine&cancellation_db=40&draws=100"
        with fetch(f"{served.url}/?{query}") as response:
            assert (
                f"Mine wins with {solve(TWIN)['fd-2ts'].ee_mbit_per_j:.1f}"
                in response.read().decode()
            )
        assert "Mine" in ask(served.url, query, "fading")["panels"]["fading"]["encoded"]


def test_two_folders_cannot_share_the_name_of_a_module(folder):
    (folder / "other").mkdir()
    (folder / "other" / "theirs.py").write_text(PLUGIN.replace('"mine"', '"theirs"'))
    (folder / "other" / "echo_helper.py").write_text(HELPER)
    done = fdtwr_in(folder, "solve", *OPTIONS, "--plugin", "other/theirs.py")
    assert done.returncode == 2 and "has a module echo_helper too" in done.stderr


@pytest.fixture
def long_run():
    """The command, and its processes once both workers are at work."""
    command = [*FDTWR, "fading", "--draws", "1e9", "--workers", "2"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        main = psutil.Process(process.pid)

        def workers():
            return [each for each in main.children() if each.cpu_times().user > 1]

        try:
            wait_until(lambda: len(workers()) == 2, "the workers")
            yield process, workers(), main.children()
        finally:
            process.kill()


def have_ended(processes):
    return not any(map(is_alive, processes))


def test_parallel_fading_leaves_no_process_behind(long_run):
    process, _, children = long_run
    process.send_signal(signal.SIGTERM)
    wait_until(lambda: have_ended(children), "the workers to end")


def test_the_death_of_a_worker_is_named(long_run):
    process, workers, children = long_run
    workers[0].kill()
    complaint = process.communicate(timeout=60)[1]
    assert process.returncode == 1
    assert "a worker process ended" in complaint and "Traceback" not in complaint
    wait_until(lambda: have_ended(children), "the other worker to end")
