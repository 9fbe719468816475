"""Figures for a paper."""

import re
import sys
from pathlib import Path

import numpy as np
import pytest
from matplotlib import pyplot
from PIL import Image

from fdtwr_core import InputError, Scenario, max_total_rate_mbps, plot
from fdtwr_core.drawing.looks import look_of
from fdtwr_core.physics.strategies import STRATEGIES
from tests.core.drawing.samples import RATES, legend_of

PAIR = {"total_rate_mbps": np.linspace(5, 150, 30), "cancellation_db": np.linspace(20, 100, 21)}


def test_curves_have_the_dashboards_looks_and_the_known_values():
    ax = plot(Scenario(), RATES, limits=True, spectral=True)
    lines = {line.get_label(): line for line in ax.lines}
    assert lines["Full, 1 slot"].get_xydata() == pytest.approx(
        np.array([[1, 43.28], [6.5, 52.75], [10, 53.36]]), abs=0.01
    )
    assert lines["Limit, half duplex"].get_ydata() == pytest.approx(
        [47.06, 47.77, np.nan], rel=2e-3, nan_ok=True
    )
    assert lines["Half duplex"].get_color() == look_of(STRATEGIES["hd-2ts"]).colour
    assert (ax.get_xlabel(), ax.get_ylabel()) == (
        "Spectral efficiency (bit/s/Hz)",
        "Efficiency (Mbit/J)",
    )
    assert ax.figure.get_figwidth() * 2.54 == pytest.approx(8.9)
    assert len({line.get_marker() for line in plot(Scenario(), RATES, strategies="all").lines}) == 9


def test_it_draws_into_given_axes_and_suits_the_units():
    _, (left, right) = pyplot.subplots(1, 2)
    assert (
        plot(Scenario("sensor-802154"), {"total_rate_mbps": np.geomspace(1e-3, 0.1, 9)}, ax=right)
        is right
    )
    assert (right.get_xlabel(), right.get_xscale(), len(left.lines)) == (
        "Total rate (kbit/s)",
        "log",
        0,
    )


def test_a_map_puts_each_winner_in_its_place():
    ax = plot(Scenario(), PAIR)
    assert legend_of(ax) == ["Full, 1 slot", "Half duplex", "Infeasible"]
    holds = [
        [area.get_path().contains_point(at) for at in ((100, 80), (20, 80), (145, 80))]
        for area in ax.patches
    ]
    assert holds == [[True, False, False], [False, True, False], [False, False, True]]
    assert plot(Scenario(), PAIR, surface=True, measure="time").get_zlabel() == "Time used (ms)"
    for options in ({}, {"surface": True}):
        plot(Scenario(extra_loss_db=100), PAIR, **options).figure.canvas.draw()


@pytest.mark.parametrize(
    ("over", "options", "cause"),
    [
        ({}, {}, "one key or two"),
        ({"rate": [1, 2]}, {}, "unknown key"),
        ({"frame_ms": 5}, {}, "two values or more"),
        (RATES, {"measure": "joy"}, "give one of ee"),
        (RATES, {"surface": True}, "takes two keys"),
        (PAIR, {"limits": True}, "curves of the efficiency"),
        (PAIR, {"measure": "time"}, "ask for a surface"),
        ({"frame_ms": [1, 2]}, {"spectral": True}, "needs total_rate_mbps"),
        ({"frame_ms": np.linspace(1, 2, 20_000)}, {}, "up to 10,000 points"),
    ],
)
def test_bad_arguments(over, options, cause):
    with pytest.raises(InputError, match=cause):
        plot(Scenario(), over, **options)


@pytest.mark.parametrize("form", ["pdf", "svg", "png"])
@pytest.mark.parametrize("more", ["--limits", "--over cancellation_db=20:100:9"])
def test_the_command_gives_the_same_bytes_on_any_day(fdtwr, monkeypatch, form, more):
    files = []
    for day in (1, 2):
        monkeypatch.setenv("SOURCE_DATE_EPOCH", str(day * 86_400))
        assert (
            fdtwr(
                "sweep", "--over", "total_rate_mbps=1:150:20", *more.split(), "-o", f"a.{form}"
            ).status
            == 0
        )
        files.append(Path(f"a.{form}").read_bytes())
    assert files[0] == files[1]
    if form == "pdf":
        assert b"/FontFile2" in files[0] and b"/Type3" not in files[0]
        assert float(
            re.search(rb"/MediaBox \[ 0 0 ([\d.]+)", files[0])[1]
        ) / 72 * 2.54 == pytest.approx(8.9)
    elif form == "png":
        with Image.open("a.png") as image:
            assert image.width > 2000


def test_without_matplotlib(fdtwr, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    status, _, err = fdtwr("sweep", "--over", "frame_ms=1:2:2", "-o", "a.pdf")
    assert status == 2 and "needs Matplotlib" in err and not Path("a.pdf").exists()
    assert "is for a figure" in fdtwr("sweep", "--over", "frame_ms=1:2:2", "--limits").err


def test_a_surface_ends_where_its_strategy_does():
    over = {"total_rate_mbps": [10, 50, 200], "frame_ms": [5, 10]}
    ax = plot(Scenario(), over, strategies="hd-2ts", surface=True)
    most = max_total_rate_mbps(Scenario(), strategies="hd-2ts")["hd-2ts"]
    assert ax.xy_dataLim.x1 == pytest.approx(most, rel=1e-3)
