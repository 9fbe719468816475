"""Winning ranges and best rates, against the solver at single points."""

import numpy as np
import pytest

from fdtwr_core import InputError, Scenario, solve, winning_ranges
from fdtwr_core.optimum import stacks
from fdtwr_core.physics.strategies import strategies_of
from fdtwr_core.studies.peaks import most_efficient_rates
from fdtwr_core.studies.ranges import slider_stretches
from fdtwr_core.studies.sweeps import MAIN_KEYS, slider_span

PRESETS = ["paper", "indoor-wifi", "sensor-802154", "packets-lora"]


def winners_at(scenario, key, values):
    """The ids of the best of all strategies, and "" where none is feasible."""
    results = solve(scenario, strategies="all", **{key: np.array(values, dtype=float)})
    scores = np.nan_to_num([result.ee_mbit_per_j for result in results.values()])
    first_best = (scores >= scores.max(axis=0) * (1 - 1e-9)).argmax(axis=0)
    return np.where(scores.any(axis=0), np.array([*results])[first_best], "").tolist()


@pytest.mark.parametrize(
    ("key", "expected"),
    [
        ("total_rate_mbps", (57.3, 135.8)),
        ("forward_share", (0.310, 0.953)),
        ("distance_m", (36.2, 164.9)),
    ],
)
def test_where_one_slot_wins_by_default(key, expected):
    assert winning_ranges(Scenario(), key)["fd-1ts"] == [pytest.approx(expected, rel=2e-3)]


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("key", ["total_rate_mbps", "forward_share", "distance_m"])
def test_a_range_holds_its_winner_and_ends_where_that_stops_winning(preset, key):
    scenario = Scenario(preset)
    span = slider_span(scenario, key)
    ranges = winning_ranges(scenario, key, strategies="all")
    pairs = [(id, low, high) for id, found in ranges.items() for low, high in found]

    def holder(value):
        return next((id for id, low, high in pairs if low <= value <= high), "")

    borders = np.array([end for _, *ends in pairs for end in ends])
    beside = np.clip([borders * (1 - 1e-5), borders * (1 + 1e-5)], span.low, span.high)
    values = [*span.points(73), *beside.ravel()]
    assert [holder(value) for value in values] == winners_at(scenario, key, values)


def test_a_key_that_moves_nothing_has_one_winner_and_bad_input_is_refused():
    apart = Scenario(distance_ar_m=50, distance_rb_m=50)
    assert winning_ranges(apart, "distance_m") == {"fd-1ts": [(5, 200)], "fd-2ts": [], "hd-2ts": []}
    with pytest.raises(InputError, match="did you mean total_rate_mbps"):
        winning_ranges(Scenario(), "total_rate")
    with pytest.raises(InputError, match="pa_model is a choice"):
        winning_ranges(Scenario(), "pa_model")
    with pytest.raises(InputError, match="give one, such as"):
        winning_ranges(Scenario(), ["total_rate_mbps", "forward_share"])
    with pytest.raises(InputError, match="single scenario"):
        winning_ranges(Scenario(frame_ms=[5, 10]), "total_rate_mbps")


@pytest.mark.parametrize("preset", PRESETS)
def test_three_solves_give_all_sliders_their_winners_and_borders(preset, monkeypatch):
    scenario, solves, solve_values = Scenario(preset), [], stacks.solve_values
    monkeypatch.setattr(
        stacks, "solve_values", lambda *given: solves.append(1) or solve_values(*given)
    )
    stops = {key: slider_span(scenario, key).stops() for key in MAIN_KEYS}
    found = slider_stretches(scenario, stops, strategies_of("all"))
    assert 0 < len(solves) <= 3
    for key, stretches in found.items():
        shown = [
            winner.id if winner else ""
            for stop in stops[key]
            for low, high, winner in stretches
            if low <= stop <= high
        ]
        assert shown == winners_at(scenario, key, stops[key])
        ends = [end for low, high, _ in stretches for end in (low, high)]
        ids = [winner.id if winner else "" for *_, winner in stretches]
        assert winners_at(scenario, key, ends) == np.repeat(ids, 2).tolist()
        assert ends[1:-1:2] == pytest.approx(ends[2::2], rel=2e-4, abs=1e-5)


def test_a_strategy_that_wins_at_no_stop_is_found_between_two():
    stops = {"total_rate_mbps": [10, 200]}
    found = slider_stretches(Scenario(), stops, strategies_of(None))["total_rate_mbps"]
    assert [each.winner and each.winner.id for each in found] == ["hd-2ts", "fd-1ts", None]
    assert (found[1].low, found[1].high) == pytest.approx((57.3, 135.8), abs=0.1)


@pytest.mark.parametrize("preset", [*PRESETS, "table-i-mixed"])
def test_no_rate_beats_the_best_one(preset):
    scenario = Scenario(preset)
    scanned = solve(scenario, total_rate_mbps=np.geomspace(1e-8, 1e3, 3000))
    for id, (rate, efficiency) in most_efficient_rates(scenario).items():
        assert solve(scenario, total_rate_mbps=rate)[id].ee_mbit_per_j == pytest.approx(efficiency)
        assert efficiency >= np.nanmax(scanned[id].ee_mbit_per_j) * (1 - 1e-6)
