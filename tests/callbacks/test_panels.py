"""Every panel, anywhere in the accepted ranges, without a browser."""

import json
import re
import traceback
from urllib.parse import urlencode

import plotly.graph_objects as go
import pytest

import fdtwr_core
from callbacks.context import Context
from callbacks.encoding import to_json
from callbacks.pages import PAGES, PANELS
from callbacks.panel import Cost
from fdtwr_core import Scenario
from fdtwr_core.files.scenarios import to_query
from fdtwr_core.inputs.parameters import NUMBERS
from fdtwr_core.inputs.presets import PRESETS
from fdtwr_core.optimum import solver, stacks
from fdtwr_core.physics.strategies import STRATEGIES
from fdtwr_core.studies import grids
from layouts.base.view_keys import SLOT_KEYS
from layouts.controls.sidebar import slider_keys
from layouts.documents.dashboard import document
from layouts.figures.data_table import chart_table, csv_rows
from tests.panels import LIVE, PAPER, address_of, catalogue, new_delivery, raw_values_in
from tests.scenarios import VARIANTS, anywhere, point

AXES = list(NUMBERS)
CORNERS = [
    "forward_share=0&strategy=fd-2ts&t1_ms=0",
    "forward_share=1&strategy=fd-2ts&against=forward_share&z=power",
    "total_rate_mbps=1e6&t1_ms=1e5",
    "total_rate_mbps=1e-6&strategy=hd-2ts&t2_ms=0",
    "distance_ar_m=1&distance_rb_m=1&against=idle_power_mw&x=idle_power_mw&y=base_power_mw",
    "base_power_mw=0&idle_power_mw=0&pa_model=ideal&dynamic_power_mw_per_gbps=0&forward_share=1",
    "power_limit=consumed&etpa_u=1&against=max_power_dbm&x=max_power_dbm&y=max_power_b_dbm",
    "cancellation_a_db=50&cancellation_r_db=60&cancellation_b_db=70&x=cancellation_db&"
    "pin=preset%3Dtable-i",
    "noise_density_dbm_hz=-100&against=noise_density_dbm_hz&bandwidth_mhz=1e4&x=total_rate_mbps",
    "strategies=all&strategy=direct-fd&relay_angle_deg=0&link=ba&pin=preset%3Dtable-i",
    "strategies=af-hd&forward_share=0&max_bits_per_hz=0.5",
    "guard_us=20000&strategy=hd-2ts",
    "min_bits_per_hz=4&total_rate_mbps=30&wake_energy_uj=9&against=frame_ms&x=min_bits_per_hz&"
    "y=max_bits_per_hz",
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
    return urlencode(
        to_query(scenario) | view | {"strategy": list(STRATEGIES)[seed % len(STRATEGIES)]}
    )


def context_of(query):
    link = address_of(f"draws=100&{query}")
    assert link.problems == []
    return Context(link)


def paint(query, ids, delivery=None):
    """The key and the JSON of each panel."""
    delivered = (delivery or new_delivery()).deliver(context_of(query), dict.fromkeys(ids, ""))
    return {id: (*each["keys"], each["encoded"]) for id, each in delivered.items()}


@pytest.fixture
def solved_by_layouts(monkeypatch):
    """The places in layouts/ from which the solver was reached, by whatever route."""
    places = set()

    def watched(function):
        def call(*arguments):
            frames = (frame for frame, _ in traceback.walk_stack(None))
            places.update(
                each.f_code.co_name
                for each in frames
                if each.f_globals["__name__"].startswith("layouts.")
            )
            return function(*arguments)

        return call

    for module, name in ((solver, "_chunks"), (solver, "Result"), (stacks, "surely_feasible")):
        monkeypatch.setattr(module, name, watched(getattr(module, name)))
    return places


def check(query, ids):
    context = context_of(query)
    for id in ids:
        built = PANELS[id].build(context)
        body = to_json(built).decode()
        content = json.loads(body)
        assert raw_values_in(content) == [], id
        assert ("layout" in content) == PANELS[id].is_chart, id
        if "layout" in content:
            go.Figure(content["data"], content["layout"])
            assert content["summary"], id
            assert len({len(row) for row in csv_rows(built)}) == 1, id
            assert not re.search(r"\b(nan|inf|None)\b", chart_table(built)), id
            assert "null" not in str(re.findall(r'"(?:range|x0|x1)":\[?[^\]}]*', body)), id
        go.Figure(content.get("marks"))


@pytest.mark.parametrize(
    "query", [*CORNERS, *map(random_query, range(18))], ids=lambda query: query[:40]
)
def test_every_panel_gives_a_valid_figure_or_words_and_layouts_solve_nothing(
    query, solved_by_layouts
):
    check(query, LIVE)
    assert solved_by_layouts == set()


@pytest.mark.parametrize("query", ["", "reading=table-i&paper_pa=tpa"])
def test_the_papers_figures(query, solved_by_layouts):
    check(query, PAPER)
    assert solved_by_layouts == set()


@pytest.mark.parametrize(
    "call",
    [
        "solve_values(Scenario().resolved(), ())",
        "best_mix(Scenario())",
        "grid.table(grid.mesh.points * 0.99, score, ['hd-2ts'])",
        "evaluate(Scenario(), 'fd-1ts', [10])",
    ],
)
def test_a_layout_that_solves_is_noticed(call, solved_by_layouts):
    grid = grids.parameter_grid(Scenario(), ("pa_efficiency", "frame_ms"), 10, ["hd-2ts"])
    eval(
        call,
        vars(fdtwr_core) | vars(solver) | vars(grids) | {"grid": grid, "__name__": "layouts.trial"},
    )
    assert solved_by_layouts == {"<module>"}


def test_the_document_has_a_place_for_each_panel_and_slider():
    page = document(catalogue(), PAGES[""], PAGES.values(), "/", "", "")
    placed = " ".join(re.findall('data-panel="([^"]+)"', page)).split()
    assert sorted(placed) == sorted(PANELS.keys() - {"link-preview"})
    sliders = {*slider_keys(catalogue()), *catalogue().lesson_sliders}
    assert sorted(re.findall(r'data-slider="(\w+)"', page)) == sorted(sliders)


class WatchedView(dict):
    def __init__(self, view):
        super().__init__(view)
        self.read = set()

    def __getitem__(self, key):
        self.read.add(key)
        return super().__getitem__(key)


@pytest.mark.parametrize("id", [*LIVE, "fig3a"])
def test_a_panel_declares_the_keys_of_the_view_that_it_reads(id):
    """Or it would not change with them."""
    views = []
    for use in (PANELS[id].build, PANELS[id].key):
        context = context_of("preset=packets-802154&strategies=hd-2ts&lesson=1&fading=rician")
        context.view = WatchedView(context.view)
        use(context)
        views.append(context.view.read)
    built_from, declared = views
    assert built_from - declared - {"strategies"} == set(), "name these in the panel's `reads`"
    assert PANELS[id].cost_in(context) is not Cost.INSTANT or not built_from & {*SLOT_KEYS}, (
        "no arrays for these"
    )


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
def test_a_panel_that_keeps_its_key_keeps_its_content(change):
    """Or the cache would give one scenario another's figure."""
    before, after = paint("", LIVE), paint(change, LIVE)
    assert any(before[id][0] != after[id][0] for id in LIVE)
    assert [
        id for id in LIVE if before[id][0] == after[id][0] and before[id][1] != after[id][1]
    ] == []


def test_a_curve_is_not_sent_again_when_only_its_marker_moves():
    known = {
        id: key
        for id, (key, _) in paint(
            "", ["ee-rate", "ee-rate.now", "ee-parameter", "suppression"]
        ).items()
    }
    delivered = new_delivery().deliver(context_of("total_rate_mbps=70"), known)
    assert [id for id, each in delivered.items() if each["encoded"]] == [
        "ee-rate.now",
        "ee-parameter",
    ]


def test_a_longer_airtime_is_not_called_a_saving_on_idling():
    """At 30 Mbps half duplex wins, and idles less only because its circuits run for longer."""
    _, body = paint("total_rate_mbps=30", ["verdict"])["verdict"]
    assert "Half duplex wins" in body
    assert "saves most on circuit power" in body


def test_a_great_lead_is_a_factor():
    assert " times as much as half duplex" in paint("total_rate_mbps=85", ["verdict"])["verdict"][1]


def test_the_current_value_is_marked_where_nothing_is_feasible():
    _, body = paint("total_rate_mbps=150", ["ee-rate.now"])["ee-rate.now"]
    assert [
        mark["x"] for mark in json.loads(body)["content"]["marks"] if None not in mark["y"]
    ] == [[150, 150]]


def test_a_cached_panel_is_not_solved_again_and_the_cache_is_bounded(monkeypatch):
    from callbacks import context as module

    monkeypatch.setenv("FDTWR_CACHE_ENTRIES", "2")
    solved, solve_values = [], module.solve_values
    monkeypatch.setattr(
        module, "solve_values", lambda *given: solved.append(given) or solve_values(*given)
    )
    delivery = new_delivery()
    for frame_ms, solves in ((1, 1), (2, 2), (1, 2), (3, 3), (1, 3), (2, 4)):
        paint(f"frame_ms={frame_ms}", ["cards"], delivery)
        assert len(solved) == solves
