"""A server with users' strategies."""

import os
import shutil
import subprocess
import sys

import pytest

from fdtwr_core import Scenario, solve
from tests.harness import COOPERATIVE, LEAK, dashboard, fetch
from tests.own_strategies import examples
from tests.server.client import ask

OWN = "strategies=hd-2ts,cooperative,fd-2ts-leak&total_rate_mbps=20&cancellation_db=40"
FLAW = '"r": relay_w}', '"r": relay_w * (channel.keys["leak_exponent"] - 0.5)}'
LESSON = """
title = "Leaks"
summary = "A try."
strategies = "fd-2ts,fd-2ts-leak"
[[steps]]
setup = "The exponent is {leak_exponent}."
scenario = { leak_exponent = 0.5, cancellation_db = 70 }
question = "How efficient is it?"
ask = "fd-2ts-leak.ee"
figure = "ee-parameter"
against = "leak_exponent"
explanation = "The built-in one has {fd-2ts.ee}."
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("plugins")
    for file in (COOPERATIVE, LEAK):
        shutil.copy(file, folder)
    (folder / "flaky.py").write_text(
        LEAK.read_text("utf-8").replace("fd-2ts-leak", "flaky").replace(*FLAW), "utf-8"
    )
    (folder / "leaks.toml").write_text(LESSON)
    return folder


@pytest.fixture(scope="module")
def plugged(folder):
    files = os.pathsep.join(
        str(folder / name) for name in (COOPERATIVE.name, LEAK.name, "flaky.py")
    )
    with dashboard(
        "--workers", 1, env={"FDTWR_PLUGINS": files, "FDTWR_LESSONS": str(folder)}
    ) as served:
        (folder / LEAK.name).write_text(
            "an edit, which the server's further processes must not see"
        )
        yield served
        assert "Traceback" not in served.log()


def test_a_fault_at_some_values_is_named_on_the_page(plugged, new_user):
    user = new_user(plugged.url).open("/?strategies=flaky").drag("leak_exponent", 0.2)
    assert "flaky.py, line" in user.text("#stale") and "a negative power" in user.text("#stale")
    assert user.text("#offline") == "" and float(user.field("leak_exponent")) >= 0.5
    user.open("/?strategies=flaky&leak_exponent=0.2")
    assert "a negative power" in user.text("#notices") and "wins" in user.text("#verdict")


def test_a_plugin_has_its_card_scene_slider_and_every_page(plugged, folder, new_user, tmp_path):
    user = new_user(plugged.url).open()
    assert user.page.is_hidden("#slider-leak_exponent")
    user.open(f"/?{OWN}&strategy=cooperative").drag("leak_exponent", 0.3)
    own = examples()
    scenario = Scenario(
        total_rate_mbps=20, cancellation_db=40, leak_exponent=user.query()["leak_exponent"]
    )
    for id, result in solve(scenario, strategies=own).items():
        assert user.text(f"#card-{id} .figure strong") == f"{result.ee_mbit_per_j:.1f}"
    assert user.page.locator("#scene .hop").count() == 3 and "Full, slow leak" in user.traces(
        "ee-rate"
    )

    program = user.press("Save").page.text_content("#python")
    for file in (COOPERATIVE, LEAK, folder / "flaky.py"):
        shutil.copy(file, tmp_path)
    printed = subprocess.run(
        [sys.executable, "-c", program], cwd=tmp_path, capture_output=True, text=True, check=True
    )
    assert "cooperative" in printed.stdout and (tmp_path / "fdtwr-figure.pdf").exists()

    for path, chart in {"surfaces": "surface", "optimum": "limit", "design": "fading"}.items():
        user.open(
            f"/{path}?{OWN}&strategy=cooperative&surface=all&x=leak_exponent&draws=500"
        ).see_all()
        assert "Cooperative" in user.traces(chart) and "Loading…" not in user.text("main")
    assert "The answer is 38.1 Mbit/J" in user.open("/learn?lesson=leaks&guess=0").text(".reveal")

    with fetch(f"{plugged.url}/download/live.html?{OWN}&slider=leak_exponent") as response:
        (file := tmp_path / "own.html").write_bytes(response.read())
    reader = new_user(file.as_uri()).open(file.as_uri()).drag("leak_exponent", 0.3)
    expected = solve(scenario, leak_exponent=reader.field("leak_exponent"), strategies=own)[
        "fd-2ts-leak"
    ]
    assert reader.text("#card-fd-2ts-leak .figure strong") == f"{expected.ee_mbit_per_j:.1f}"


def test_a_server_without_it_says_so_and_has_other_cache_keys(plugged, server, user):
    user.open("/?strategies=hd-2ts,cooperative")
    assert "'cooperative' is not accepted" in user.text("#notices") and "No plugin" in user.text(
        "#notices"
    )
    assert user.page.locator(".card").count() == 1
    keys = [ask(each.url, "", "verdict")["panels"]["verdict"]["keys"] for each in (plugged, server)]
    assert keys[0] != keys[1]
