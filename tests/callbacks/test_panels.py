"""Every panel, anywhere in the accepted ranges, without a browser."""

import json
import re
from urllib.parse import urlencode

import plotly.graph_objects as go
import pytest
from flask import Flask

from callbacks.address import Address
from callbacks.panel_cache import PanelCache
from callbacks.panels import PANELS
from callbacks.solution import Solution
from callbacks.web.cache import make_cache
from fdtwr_core.files.scenarios import to_query
from fdtwr_core.inputs.parameters import NUMBERS
from fdtwr_core.inputs.presets import PRESETS
from fdtwr_core.physics.strategies import STRATEGIES
from fdtwr_core.server.settings import Settings
from layouts.figures.data_table import rows
from layouts.pages.paper_figures import FIGURES
from tests.scenarios import VARIANTS, anywhere, point

PAPER = [plot.id for figure in FIGURES for plot in figure.plots]
LIVE = [id for id in PANELS if id not in PAPER]
AXES = list(NUMBERS)
CORNERS = [
    "forward_share=0&strategy=fd-2ts&t1_ms=0",
    "forward_share=1&strategy=fd-2ts&against=forward_share&z=power",
    "total_rate_mbps=1e6&t1_ms=1e5",
    "total_rate_mbps=1e-6&strategy=hd-2ts&t2_ms=0",
    "distance_ar_m=1&distance_rb_m=1&against=idle_power_mw&x=idle_power_mw&y=base_power_mw",
    "base_power_mw=0&idle_power_mw=0&pa_model=ideal&dynamic_power_mw_per_gbps=0&forward_share=1",
    "power_limit=consumed&etpa_u=1&against=max_power_dbm&x=max_power_dbm&y=max_power_b_dbm",
    "cancellation_a_db=50&cancellation_r_db=60&cancellation_b_db=70&x=cancellation_db&pin=preset%3Dtable-i",
    "noise_density_dbm_hz=-100&against=noise_density_dbm_hz&bandwidth_mhz=1e4&x=total_rate_mbps",
    "strategies=all&strategy=direct-fd&relay_angle_deg=0&link=ba&pin=preset%3Dtable-i",
    "strategies=af-hd&forward_share=0&max_bits_per_hz=0.5",
    "guard_us=20000&strategy=hd-2ts",
    "min_bits_per_hz=4&total_rate_mbps=30&wake_energy_uj=9&against=frame_ms&x=min_bits_per_hz&y=max_bits_per_hz",
    "preset=packets-lora&forward_share=1&strategy=fd-2ts&total_rate_mbps=1e-10&frame_ms=1e8",
    *(f"preset={id}&strategy=hd-2ts" for id in PRESETS),
]


def random_query(seed):
    scenario = point(anywhere(seed, 1, **VARIANTS[seed % len(VARIANTS)]), 0)
    view = {
        "against": AXES[seed * 5 % len(AXES)],
        "x": AXES[seed * 3 % len(AXES)],
        "y": AXES[(seed * 3 + 1) % len(AXES)],
    }
    return urlencode(to_query(scenario) | view | {"strategy": list(STRATEGIES)[seed % len(STRATEGIES)]})


class Here:
    """In place of the background process, so that its warnings fail the test too."""

    def run(self, job, *arguments):
        return job(*arguments)

    run_optional = run


def new_cache():
    return PanelCache(make_cache(Flask(__name__), Settings.from_environment()), Here())


def paint(query, ids, panels=None):
    link = Address.parse(f"draws=100&{query}")
    assert link.problems == []
    panels = panels or new_cache()
    return {id: panels.render(Solution(link), {id: ""})[id] for id in ids}


def check(panels):
    for id, (_, body) in panels.items():
        content = json.loads(body)
        words = " ".join(content.get(part, "") for part in ("html", "summary", "title"))
        assert not re.search(r"\b(nan|inf|None)\b", words), id
        if "layout" in content:
            go.Figure(content["data"], content["layout"])
            assert content["summary"], id
            assert len({len(row) for row in rows(content["data"], content["layout"])}) == 1, id
            assert "null" not in str(re.findall(r'"(?:range|x0|x1)":\[?[^\]}]*', body)), id
        go.Figure(content.get("marks"))


@pytest.mark.parametrize("query", [*CORNERS, *map(random_query, range(18))], ids=lambda query: query[:40])
def test_every_panel_gives_a_valid_figure_or_words(query):
    check(paint(query, LIVE))


@pytest.mark.parametrize("query", ["", "reading=table-i&paper_pa=tpa"])
def test_the_papers_figures(query):
    check(paint(query, PAPER))


@pytest.mark.parametrize(
    "change",
    [
        "total_rate_mbps=50",
        "cancellation_db=50&pa_efficiency=0.5",
        "cancellation_r_db=60",
        "frame_ms=3&name=mine",
        "against=pa_efficiency&x=cancellation_db&z=time",
        "strategy=hd-2ts&battery_wh=3&fading=rician",
        "t1_ms=7&seed=1&lesson=enough-cancellation&step=2&guess=1",
        "pin=cancellation_db%3D40",
        "strategies=direct-hd,hd-3ts",
        "link=rb&pa_model=tpa",
    ],
)
def test_a_panel_that_keeps_its_digest_keeps_its_content(change):
    """Or the cache would give one scenario another's figure."""
    before, after = paint("", LIVE), paint(change, LIVE)
    assert any(before[id][0] != after[id][0] for id in LIVE)
    assert [id for id in LIVE if before[id][0] == after[id][0] and before[id][1] != after[id][1]] == []


def test_a_longer_airtime_is_not_called_a_saving_on_idling():
    """At 30 Mbps half duplex wins, and idles less only because its circuits run for longer."""
    _, body = paint("total_rate_mbps=30", ["verdict"])["verdict"]
    assert "Half duplex wins" in body
    assert "saves most on circuit power" in body


def test_a_great_lead_is_a_factor():
    assert " times as much as half duplex" in paint("total_rate_mbps=85", ["verdict"])["verdict"][1]


def test_the_current_value_is_marked_where_nothing_is_feasible():
    _, body = paint("total_rate_mbps=150", ["ee-rate.now"])["ee-rate.now"]
    assert [mark["x"] for mark in json.loads(body)["marks"] if None not in mark["y"]] == [[150, 150]]


def test_a_cached_panel_is_not_solved_again_and_the_cache_is_bounded(monkeypatch):
    from callbacks import solution as module

    monkeypatch.setenv("FDTWR_CACHE_ENTRIES", "2")
    solved, solve_values = [], module.solve_values
    monkeypatch.setattr(module, "solve_values", lambda *given: solved.append(given) or solve_values(*given))
    panels = new_cache()
    for frame_ms, solves in ((1, 1), (2, 2), (1, 2), (3, 3), (1, 3), (2, 4)):
        paint(f"frame_ms={frame_ms}", ["cards"], panels)
        assert len(solved) == solves
