"""Named radios on links that suit them, the presets with packets, and what ordinary radios
can run.
"""

import io
import json

import pytest

from fdtwr_core import InputError, Scenario, battery_life_h, named_radios, radio_scenario, solve
from fdtwr_core.optimum.result import link_budget
from fdtwr_core.physics.strategies import GROUPS, STRATEGIES
from fdtwr_core.radios import sends_as
from fdtwr_core.studies.realism import lacks
from fdtwr_core.studies.sweeps import slider_span


def test_what_each_strategy_asks_of_a_radio():
    def those(word):
        return {id for id, strategy in STRATEGIES.items() if word in " ".join(strategy.needs)}

    assert set(GROUPS["ordinary"].strategies) == {"direct-hd", "hd-4ts", "hd-3ts"}
    assert those("canceller") == {"fd-1ts", "fd-2ts", "direct-fd", "af-fd"}
    assert those("sum of two") == {"fd-1ts", "hd-2ts"}
    assert those("repeater") == those("own signal") == {"af-hd", "af-fd"}
    assert not lacks(Scenario().resolved(), STRATEGIES["fd-1ts"])


@pytest.mark.parametrize("id", named_radios())
def test_each_named_radio_has_a_link_that_works(id):
    scenario = radio_scenario(id)
    assert [other for other, radio in named_radios().items() if sends_as(radio, scenario, "a")] == [
        id
    ]
    results = solve(
        scenario, strategies=[*GROUPS["ordinary"].strategies, *GROUPS["paper"].strategies]
    )
    assert all(result.feasible for result in results.values())


def test_an_unknown_radio_is_refused():
    with pytest.raises(InputError, match="give one of cc1000"):
        radio_scenario("cc9999")


@pytest.mark.parametrize(
    ("preset", "airtime_ms", "guard_ms", "sensitivity_dbm", "suppression_db"),
    [
        ("packets-802154", 37 * 8 / 250, 0.192, -95, 110),
        ("packets-lora", 55.25 * 1.024, 0, -124.5, 130),
    ],
)
def test_the_presets_are_as_they_state(
    preset, airtime_ms, guard_ms, sensitivity_dbm, suppression_db
):
    scenario = Scenario(preset)
    result = solve(scenario, strategies=["fd-2ts"])["fd-2ts"]
    assert (*result.durations_ms, *result.guards_ms) == pytest.approx(
        [airtime_ms] * 2 + [guard_ms] * 2, rel=1e-5
    )
    up, down = link_budget(result)[0].links
    assert down.arriving_dbm == pytest.approx(sensitivity_dbm, abs=0.1)
    assert up.own_dbm - up.leak_dbm == pytest.approx(suppression_db, abs=0.1)
    for key in ("total_rate_mbps", "distance_ar_m", "frame_ms", "overhead_bits"):
        span = slider_span(scenario, key)
        assert span.log and span.low * 5 < scenario[key] < span.high / 5


def test_a_lora_nodes_battery_by_hand():
    """It sends one packet at about 13 dBm, hears one, wakes up once, and sleeps."""
    scenario = Scenario("packets-lora", extra_loss_ab_db=7.5)
    output_w = 10 ** ((-124.55 + 121 + 9.03 + 7.5) / 10) / 1000
    frame_mj = 56.576 * (0.08677 + 1.84 * output_w**0.927 + 0.039) + 0.5 + 600 * 0.0057
    hours = battery_life_h(scenario, 1, strategies=["direct-hd"])["direct-hd"]["a"]
    assert hours == pytest.approx(600_000 / frame_mj, rel=5e-3)


def test_the_command_line_says_what_the_radio_can_run(fdtwr):
    status, out, err = fdtwr(
        "solve", "--set", "preset=packets-802154", "--strategies", "hd-3ts,hd-2ts"
    )
    assert status == 0
    assert "ordinary radio: hd-2ts; the best that it can run is direct-hd" in err
    assert ("overhead_mj, guards" in out, "overhead_mj, wake" in out) == (True, False)
    assert fdtwr("solve").err == ""


def test_fit_offers_the_link_too(fdtwr, tmp_path):
    (tmp_path / "chip.json").write_text(
        fdtwr("fit", "efr32xg23", "--with-link", "--set", "guard_us=9", "--json").out
    )
    solved = json.loads(fdtwr("solve", "chip.json", "--json").out)
    assert (solved["scenario"]["guard_us"], solved["results"]["hd-2ts"]["feasible"]) == (9, True)
    assert "preset=packets-802154" in fdtwr("fit", "cc2420", "--with-link").out
    assert fdtwr("fit", "cc2420", "--with-link", "--node", "a").status == 2
    status, _, err = fdtwr("fit", "cc2420", "--with-link", "--set", "preset=paper")
    assert status == 2 and "packets-802154, not paper" in err, "the radio would be lost"


def test_the_link_takes_a_scenario_from_standard_input(fdtwr, monkeypatch):
    data = '{"name": "café", "guard_us": 9}'.encode("cp1252")
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(data)))
    status, out, err = fdtwr("fit", "cc2420", "--with-link", "--scenario", "-", "--json")
    assert (status, err.count("read as Windows-1252")) == (0, 1)
    assert json.loads(out)["scenario"] == {
        "preset": "packets-802154",
        "name": "café",
        "guard_us": 9,
    }
