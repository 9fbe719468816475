"""A panel made for many steps at once holds, at each step, what it would hold for that step alone."""

import json
import re

import numpy as np
import pytest

from callbacks.address import Address
from callbacks.panel_json import build
from callbacks.panels import PANELS
from callbacks.solution import Solution
from callbacks.stepwise import build_stepwise
from fdtwr_core import Scenario, solve
from fdtwr_core.studies import design
from tests.callbacks.test_panels import new_cache

STEPPED = [id for id in PANELS if PANELS[id].stepped is True]
CASES = [
    ("", {"total_rate_mbps": [1, 65, 100, 200]}),
    ("cancellation_r_db=45&against=cancellation_db&strategy=fd-2ts", {"cancellation_db": [20, 35, 100]}),
    ("strategies=all&strategy=af-hd&against=forward_share", {"forward_share": [0, 0.3, 1]}),
    ("preset=pico-cell&pin=preset%3Dpaper&power_limit=consumed", {"pa_efficiency": [0.05, 0.6]}),
    ("strategies=direct-fd,hd-4ts", {"distance_ar_m": [9, 70], "distance_rb_m": [5, 31], "relay_angle_deg": [0, 150]}),
]


def at_step(part, columns, step):
    if isinstance(part, str):
        return re.sub("\f([^\f]*)\f", lambda found: found[1].split("\t")[step], part)
    if isinstance(part, list):
        return [at_step(each, columns, step) for each in part]
    if isinstance(part, dict):
        return (
            columns[part["column"]][step]
            if "column" in part
            else {k: at_step(v, columns, step) for k, v in part.items()}
        )
    return part


def contents(query, steps=None):
    solution = Solution(Address.parse(query), steps=steps)
    return {id: json.loads(body) for id, (_, body) in new_cache().render(solution, dict.fromkeys(STEPPED, "")).items()}


def without_cures(html):
    return re.sub('<p class="cures">.*?</p>', "", html)


def points(traces):
    return np.array([value for trace in traces for value in (*trace["x"], *trace["y"])], dtype=float)


@pytest.mark.parametrize(("query", "steps"), CASES, ids=lambda value: str(value)[:30])
def test_each_step_is_the_panel_of_its_own_address(query, steps):
    together = contents(query, steps)
    if "strategy=" not in query:  # all the steps show the first one's winner
        query += f"&strategy={Solution(Address.parse(query), steps=steps).shown}"
    for step, values in enumerate(zip(*steps.values(), strict=True)):
        own_query = "&".join([query, *(f"{key}={value}" for key, value in zip(steps, values, strict=True))])
        address = Address.parse(own_query)
        for id, alone in contents(own_query).items():
            picked = at_step(together[id].get("each", together[id]), together[id].get("columns"), step)
            if "html" in alone and id != "comparison":  # it lists whatever differs at any step
                assert without_cures(picked["html"]) == without_cures(alone["html"]), id
            elif id in ("ee-rate", "ee-parameter"):  # coarser, so its points are held against the solver
                key, curve = alone["layout"]["uirevision"], picked["data"][0]
                x, y = np.array([curve["x"], curve["y"]], dtype=float)[:, 3:9]
                exact = solve(address.scenario.replace(**{key: x}), strategies=[curve["uid"]])[curve["uid"]]
                inside = ~np.isnan(exact.ee_mbit_per_j)  # a point on the edge may be rounded across it
                np.testing.assert_allclose(y[inside], exact.ee_mbit_per_j[inside], rtol=0.01, err_msg=id)
            elif "html" not in alone:
                part = "marks" if "marks" in alone else "data"
                np.testing.assert_allclose(points(picked[part]), points(alone[part]), rtol=2e-4, err_msg=id)


def stepwise(query, steps, held, **flags):
    bodies = build_stepwise(Solution(Address.parse(query), steps=steps, **flags), held)
    return {id: json.loads(body) for id, body in bodies.items()}


@pytest.mark.parametrize(
    ("query", "steps"),
    [
        ("strategy=hd-2ts&lesson=2&guess=1", {"total_rate_mbps": [20, 200, 65]}),
        ("cancellation_r_db=45&lesson=3&step=2&guess=1", {"cancellation_db": [35, 80]}),
        ("strategy=fd-2ts", {"t2_ms": [0, 4.5]}),
    ],
)
def test_a_panel_built_step_by_step_is_that_of_each_address(query, steps):
    ids = [id for id, panel in PANELS.items() if panel.ahead and panel.stepped is not True]
    made = stepwise(query, steps, dict.fromkeys(ids, ""), moving=True)
    ((key, values),) = steps.items()
    for step, value in enumerate(values):
        alone = Solution(Address.parse(f"{query}&{key}={value}"), moving=True)
        for id, body in build(alone, ids).items():
            assert made[id]["contents"][made[id]["digests"][step]] == json.loads(body), id


def test_what_steps_share_is_sent_once_and_what_the_browser_holds_not_at_all():
    along_its_axis = {"pa_efficiency": [0.2, 0.4, 0.6]}
    made = stepwise("", along_its_axis, {"winners": "", "winners.now": ""}, moving=True)
    assert [len(made[id]["contents"]) for id in made] == [1, 3]
    again = stepwise("", along_its_axis, {"winners": made["winners"]["digests"][0]}, moving=True)
    assert again["winners"] == {"digests": made["winners"]["digests"], "contents": {}}


def test_steps_stop_when_the_time_is_up():
    solution = Solution(Address.parse(""), steps={"total_rate_mbps": [10, 20, 30]})
    assert len(json.loads(build_stepwise(solution, {"naive": ""}, seconds=0)["naive"])["digests"]) == 1


def test_rough_answers_are_close_to_the_exact_ones():
    rates = Scenario(total_rate_mbps=[30, 65, 80, 120])
    exact = design.break_even_cancellation_db(rates)["fd-1ts"]
    np.testing.assert_allclose(design.break_even_levels_db(rates, ["fd-1ts"], True)["fd-1ts"], exact + 0.05, atol=0.051)
    uneven = Scenario(forward_share=0.7)
    best = design.best_distance_ar_m(uneven)
    assert design.best_places_m(uneven, list(best), True) == pytest.approx(best, abs=0.25)


def words(query, page=""):
    return new_cache().contents(Address.parse(query, page), "verdict")["verdict"]["html"].replace("\xa0", " ")


def test_the_verdict_says_when_no_relay_is_best():
    assert "no relay is the best choice" in words("strategies=all&relay_angle_deg=30")
    assert "no relay is the best choice" not in words("strategies=all") + words("strategies=direct-fd,direct-hd")


def test_the_budget_names_the_link_that_fails_and_the_scene_the_modulation():
    def html(query, id):
        return new_cache().contents(Address.parse(query), id)[id]["html"].replace("\xa0", " ")

    # B has 23 dBm, and loses 106.5 dB; R hears its own 37 dBm less 143.5 dB, and −104 dBm of noise. That leaves a
    # ratio of 18.6 dB, and 10 bit/s/Hz need 30.1 dB.
    assert "B→R is 11.5 dB short" in html("total_rate_mbps=200", "ladder")
    assert "for 6.37 ms, at 5.11 bit/s/Hz" in html("", "scene")
    assert "for 7.22 ms, at 4.50 bit/s/Hz (the limit)" in html("max_bits_per_hz=4.5", "scene")
    assert "ms, at 0.125 bit/s/Hz (the limit)" in html("preset=sensor-802154&strategy=hd-4ts", "scene")


def test_the_optimums_headline_is_about_its_strategy():
    assert "two slots, reaches 38.1 Mbit/J, 28 % less than full duplex, one slot" in words("strategy=fd-2ts", "optimum")
    assert "Half duplex cannot carry" in words("strategy=hd-2ts&total_rate_mbps=100", "optimum")


def test_a_quiet_line_says_what_no_real_radio_does():
    assert "143.5 dB of suppression" in words("")
    assert "full duplex, one slot, counts on 143.5 dB" in words("total_rate_mbps=30")
    assert "bit/s/Hz" in words("preset=battery-sensors")
    assert '<p class="caveat"></p>' in words("strategies=hd-2ts")
