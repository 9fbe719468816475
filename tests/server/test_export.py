"""Live pages from the server and from the command, as the processes that they are."""

import http.client
import re
import signal
import subprocess
import threading
import urllib.request
from contextlib import nullcontext
from functools import partial

import psutil
import pytest
from flask import Flask

from callbacks.web.live_files import routes
from fdtwr_core.server.exports import export_lines
from tests.harness import FDTWR, ROOT, fetch, is_alive, wait_until
from tests.panels import catalogue
from tests.server.client import call, verdict

LONG = "page=design&slider=frame_ms&strategies=all"


def exports_of(pid):
    children = psutil.Process(pid).children(recursive=True)
    return [each for each in children if is_alive(each) and "callbacks.export" in each.cmdline()]


def test_one_export_at_a_time_and_it_stops_when_its_reader_leaves(server):
    url = f"{server.url}/download/live.html"
    status, _, cause = call(f"{url}?{LONG}&slider=forward_share")
    assert (status, cause) == (400, b"slider: a live design page takes one slider, not 2\n")
    assert call(f"{server.url}/download/lessons.html?lesson=none")[0] == 400
    with fetch(f"{url}?{LONG}") as response:
        assert response.headers["Content-Disposition"] == 'attachment; filename="fdtwr-live.html"'
        assert next(line for line in response if line.startswith(b"<!--")) in (
            b"<!-- 1 % -->\n",
            b"<!-- 2 % -->\n",
        )
        (process,) = exports_of(server.process.pid)
        assert process.nice() == 19
        assert call(f"{url}?{LONG}")[0] == 503
        assert "52.7" in verdict(server.url)
    wait_until(lambda: not process.is_running(), "the export to stop")
    answers = []
    wait_until(
        lambda: (
            answers.append(call(f"{server.url}/download/lessons.html?lesson=1"))
            or answers[-1][0] != 503
        ),
        "room",
    )
    status, _, file = answers[-1]
    told = [int(percent) for percent in re.findall(rb"<!-- (\d+) % -->", file)]
    assert status == 200 and file.endswith(b"</html>\n")
    assert told == sorted(told) and len(told) > 50


@pytest.mark.parametrize("headers", [{"X-Labels": "yes"}, {}], ids=["page", "program"])
def test_a_killed_export_ends_in_its_cause(server, headers):
    wait_until(lambda: not exports_of(server.process.pid), "room")
    with fetch(
        urllib.request.Request(f"{server.url}/download/live.html?{LONG}", headers=headers)
    ) as response:
        assert response.readline() == b"<!DOCTYPE html>\n"
        wait_until(lambda: exports_of(server.process.pid), "the export")
        exports_of(server.process.pid)[0].kill()
        assert b"failed: the export was ended by SIGKILL" in next(
            line for line in response if b"<!-- f" in line
        )
        with nullcontext() if headers else pytest.raises(http.client.IncompleteRead):
            assert response.read() == b""


def test_an_export_waits_for_one_that_is_just_ending():
    app = Flask(__name__)
    app.register_blueprint(routes(catalogue()))
    first = app.test_client().get(f"/download/live.html?{LONG}")
    threading.Timer(0.2, first.close).start()
    with app.test_client().get(f"/download/live.html?{LONG}") as second:
        assert (first.status_code, second.status_code) == (200, 200)


def test_the_first_byte_does_not_wait_for_the_process(monkeypatch):
    monkeypatch.delattr(subprocess, "Popen")
    assert next(export_lines(catalogue(), "live", LONG)) == b"<!DOCTYPE html>\n"


@pytest.mark.parametrize("ending", ["SIGTERM", "SIGHUP", "its child killed"])
def test_a_refused_or_interrupted_command_keeps_the_old_file(tmp_path, ending):
    (old := tmp_path / "old.html").write_text("old")
    command = [*FDTWR, "export", "--page", "design", "-o", old, "--slider"]
    refused = subprocess.run([*command, "pa_model"], cwd=ROOT, capture_output=True, text=True)
    assert (refused.returncode, refused.stderr) == (
        2,
        "fdtwr: slider pa_model: only a number has a slider\n",
    )
    # Under nohup, it would inherit ignoring them.
    heed_hangups = partial(signal.signal, signal.SIGHUP, signal.SIG_DFL)
    with subprocess.Popen(
        [*command, "frame_ms"], cwd=ROOT, stderr=subprocess.PIPE, preexec_fn=heed_hangups
    ) as running:
        wait_until(
            lambda: any(each.stat().st_size for each in tmp_path.glob("*/draft")), "the first lines"
        )
        (process,) = exports_of(running.pid)
        number = getattr(signal, ending, None)
        running.send_signal(number) if number else process.kill()
        cause = (
            b""
            if number
            else b"fdtwr: the export was ended by SIGKILL, perhaps for lack of memory\n"
        )
        assert running.communicate()[1] == cause
    assert running.returncode == (128 + number if number else 1) and not process.is_running()
    assert list(tmp_path.iterdir()) == [old] and old.read_text() == "old"
