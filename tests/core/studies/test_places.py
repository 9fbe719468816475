"""The relay's best place lies where the path-loss models hold."""

import json
import math

import numpy as np
import pytest

from fdtwr_core import Scenario, best_distance_ar_m, solve
from fdtwr_core.studies.plane import plane
from tests.panels import content


def test_on_the_street_it_keeps_ten_metres_from_the_phone():
    scenario = Scenario("street-relay")
    nearer = solve(scenario, distance_ar_m=[240, 249], distance_rb_m=[10, 1])["hd-2ts"]
    assert nearer.ee_mbit_per_j[1] > nearer.ee_mbit_per_j[0]
    assert nearer[1].notes and not nearer[0].notes
    assert best_distance_ar_m(scenario)["hd-2ts"] == 240


def test_an_office_link_is_at_most_150_m_long_through_the_air():
    """B is 8.5 m below the relay, and so much weaker than A that the relay would like to stand at
    A.
    """
    keys = {
        "path_loss_model": "inh-los",
        "extra_loss_ar_db": 40,
        "distance_ar_m": 100,
        "distance_rb_m": 100,
    }
    place = best_distance_ar_m(Scenario(total_rate_mbps=10, **keys))["hd-2ts"]
    assert place == pytest.approx(200 - math.sqrt(150**2 - 8.5**2))


def test_where_the_models_hold_nowhere_the_whole_line_counts():
    scenario = Scenario("street-relay", distance_ar_m=8, distance_rb_m=8)
    places = np.linspace(1, 15, 1401)
    scanned = solve(scenario, distance_ar_m=places, distance_rb_m=16 - places)
    best = {id: places[np.nanargmax(result.ee_mbit_per_j)] for id, result in scanned.items()}
    assert best_distance_ar_m(scenario) == pytest.approx(best, abs=0.01)
    assert (
        "hold at no place"
        in content("preset=street-relay&distance_ar_m=8&distance_rb_m=8", "place")["summary"]
    )


@pytest.mark.parametrize(("apart_m", "spot"), [(12, (6, 8)), (20, (10, 0))])
def test_on_the_map_the_spot_leaves_a_line_that_is_too_short(apart_m, spot):
    scenario = Scenario(
        "street-relay", relay_angle_deg=180, distance_ar_m=apart_m / 2, distance_rb_m=apart_m / 2
    )
    found = plane(scenario, ["hd-2ts"], rough=True)
    assert found.best_spot_m == pytest.approx(spot) and not found.best.notes
    assert found.grid.y.span.high > spot[1]


def test_with_measured_losses_all_places_are_equal(fdtwr):
    query = "path_loss_model=measured&distance_ar_m=30"
    assert set(
        best_distance_ar_m(Scenario(path_loss_model="measured", distance_ar_m=30)).values()
    ) == {30}
    assert "all places equal" in fdtwr("design", "--set", "path_loss_model=measured").out
    assert "all places are equal" in content(query, "place")["summary"]
    assert "every spot gives" in content(query, "plane")["summary"]
    assert "all places" not in fdtwr("design", "--set", "path_loss_model_ar=measured").out


def test_design_says_why_an_answer_is_no_number(fdtwr):
    chosen = ("--strategies", "fd-1ts,fd-2ts,hd-4ts,direct-hd", "--set", "total_rate_mbps=100")
    results = json.loads(fdtwr("design", *chosen, "--json").out)["results"]
    assert {id: [*each["remarks"].values()] for id, each in results.items()} == {
        "fd-1ts": [],
        "fd-2ts": ["never enough"],
        "hd-4ts": ["does not apply", "nowhere feasible"],
        "direct-hd": ["does not apply", "no relay"],
    }
    assert all(each[name] is None for each in results.values() for name in each["remarks"])
    printed = fdtwr("design", *chosen, "--battery-wh", 1).out
    assert "never enough" in printed and not {"-", "inf"} & {*printed.split()}
