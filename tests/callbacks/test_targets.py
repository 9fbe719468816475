"""What reaches a target, where a curve peaks, and an axis of both hops."""

import numpy as np
import pytest

from callbacks.context import Context
from fdtwr_core import solve
from tests.panels import address_of, content, text


def test_the_maps_labels_stand_where_the_winner_has_that_efficiency():
    traces = {each["name"]: each for each in content("", "winners", "surfaces")["data"]}
    labels = traces["Levels"]
    assert "40" in labels["text"] and "Efficiency (Mbit/J)" in traces
    results = solve(pa_efficiency=labels["x"], forward_share=labels["y"]).values()
    best = np.fmax.reduce([result.ee_mbit_per_j for result in results])
    assert best == pytest.approx([float(each) for each in labels["text"]], rel=0.01)


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("", "Full, 1 slot: reaches 53.4 Mbit/J at 103 Mbps,"),
        ("preset=table-i-mixed&strategies=fd-1ts", "at 200 Mbps, where the axis ends."),
    ],
)
def test_the_curves_summary_names_the_best_rate(query, expected):
    assert expected in content(query, "ee-rate")["summary"].replace("\xa0", " ")


def test_a_hop_that_is_dragged_leaves_the_axis_of_both_as_it_does_at_rest():
    dragged = Context(address_of(""), positions={"distance_ar_m": [20, 90]})
    curves = dragged.curves_by_position("distance_m")
    expected = solve(distance_ar_m=90, distance_rb_m=curves.x[1])["fd-1ts"].ee_mbit_per_j
    assert curves.results["fd-1ts"].ee_mbit_per_j[1] == pytest.approx(expected, nan_ok=True)
    assert dragged.coordinate_by_position("distance_m") == 50


def test_design_names_the_best_rate_even_where_the_present_one_is_infeasible():
    shown = text("total_rate_mbps=400", "best-rates", "design")
    assert shown.startswith("Full, 1 slot 103 Mbps (53.4 Mbit/J)")
    assert "nowhere feasible" in text(
        "pa_model=tpa&distance_ar_m=1e5&max_power_dbm=-30", "best-rates"
    )
