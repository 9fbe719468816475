"""What the pages say where a result is missing, or a value is typed back."""

import re

import pytest

from callbacks.labels import in_labels
from fdtwr_core.inputs.parameters import NUMBERS
from layouts.controls.widgets import MAIN_SLIDERS, number_options, view
from tests.harness import LEAK
from tests.panels import address_of, catalogue, content, text


@pytest.mark.parametrize("key", [*NUMBERS, "t1_ms", "draws", "battery_wh", "pa_model", "against"])
def test_a_refusal_names_the_label_and_not_the_key(key):
    (problem,) = address_of(f"{key}=-1e99").problems
    assert str(problem).startswith(f"{key}: ") and not in_labels(
        catalogue(), str(problem)
    ).startswith(key)


def test_the_optimum_as_its_field_shows_it_is_feasible():
    assert "Infeasible" not in text("strategy=hd-2ts&t1_ms=5.145", "own-schedule")
    assert "Infeasible" in text("strategy=hd-2ts&t1_ms=5.146", "own-schedule")


def test_a_missing_capacity_has_no_unit():
    tables = text("strategy=fd-1ts&t1_ms=0.5", "own-schedule")
    assert "Infeasible" in tables and "–" in tables and "– Mbps" not in tables


def test_the_overview_does_not_send_its_reader_to_the_overview():
    assert "Choose a strategy to see why." in text("total_rate_mbps=900", "verdict")
    assert "On the overview, choose" in text("total_rate_mbps=900", "verdict", "surfaces")


def test_an_axis_menu_has_every_key_once_and_the_common_ones_first():
    menu = number_options(view("against", catalogue()).options)
    groups = [re.findall(r'value="(\w+)"', group) for group in menu.split("<optgroup")[1:]]
    assert groups[0] == [*MAIN_SLIDERS, "distance_m"] and max(map(len, groups)) <= 20
    assert sorted(key for group in groups for key in group) == sorted(NUMBERS)


@pytest.mark.parametrize(
    ("query", "id", "listed"),
    [
        ("", "break-even", ["Full, 1 slot"]),  # two slots match at a single rate
        ("total_rate_mbps=110", "place", ["Full, 1 slot", "Full, 2 slots"]),
        ("total_rate_mbps=400", "place", []),
        ("total_rate_mbps=400&draws=100", "fading", []),
    ],
)
def test_a_legend_on_design_lists_only_curves_that_are_drawn(query, id, listed):
    traces = content(query, id, "design")["data"]
    assert [each["name"] for each in traces if each.get("showlegend", True)] == listed


def test_fading_says_so_when_no_frame_is_feasible():
    def notes(query):
        layout = content(f"{query}&draws=100", "fading", "design")["layout"]
        return [note["text"] for note in layout["annotations"]]

    assert notes("total_rate_mbps=400") == ["Every frame is an outage"]
    assert notes("total_rate_mbps=65") == []


@pytest.mark.parametrize(
    ("query", "id", "page"),
    [
        ("strategies=fd-1ts,fd-2ts-leak", "verdict", ""),
        ("strategies=fd-2ts-leak&pa_model=fitted", "verdict", ""),
        ("strategies=fd-2ts-leak", "limit-words", "optimum"),
    ],
)
def test_a_plugins_name_keeps_its_capital_within_a_sentence(query, id, page):
    name = catalogue(LEAK).strategies["fd-2ts-leak"].name
    sentences = text(query, id, page, [LEAK])
    assert name[0].isupper() and sentences.index(name) > 0
