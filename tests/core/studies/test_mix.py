import json
import math
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import linprog

from fdtwr_core import InputError, Scenario, best_mix, max_total_rate_mbps, solve
from fdtwr_core.studies.loads import LoadGrid
from fdtwr_core.studies.mix import mix_by_split, search_mix
from tests.scenarios import (
    COVERING,
    anywhere,
    anywhere_with_packets,
    plausible,
    plausible_with_packets,
    point,
)

REFERENCE = json.loads(
    (Path(__file__).parents[2] / "data" / "mix.json").read_text(encoding="utf-8")
)


def best_alone(scenario, strategies=None):
    return np.fmax.reduce(
        [each.ee_mbit_per_j for each in solve(scenario, strategies=strategies).values()]
    )


def checked_mix(scenario, strategies=None):
    """Holds a mix to all that it promises, by solving its parts alone."""
    mix, alone = best_mix(scenario, strategies=strategies), best_alone(scenario, strategies)
    if not mix.feasible:
        assert (mix.parts, math.isnan(mix.ee_mbit_per_j), math.isnan(alone)) == ((), True, True)
        return mix
    assert 1 <= len(mix.parts) <= 3
    sums = np.zeros(4)
    for part in mix.parts:
        rate, split = part.total_rate_mbps, part.forward_share
        if rate:
            own = solve(
                scenario, strategies=[part.strategy], total_rate_mbps=rate, forward_share=split
            )
            energy_mj = own[part.strategy].energy_mj
        else:
            nodes = "ab" if part.strategy.startswith("direct") else "arb"
            energy_mj = (
                sum(scenario[f"idle_power_{node}_mw"] for node in nodes)
                * scenario["frame_ms"]
                / 1e3
            )
        assert part.share_of_frames > 0
        assert part.energy_mj == pytest.approx(energy_mj, rel=1e-9, abs=0)
        sums += part.share_of_frames * np.array(
            [1, rate * split, rate * (1 - split), energy_mj / scenario["frame_ms"]]
        )
    rate, split = scenario["total_rate_mbps"], scenario["forward_share"]
    assert sums == pytest.approx(
        [1, rate * split, rate * (1 - split), rate / mix.ee_mbit_per_j], rel=1e-9, abs=0
    )
    if len(mix.parts) == 1:
        assert mix.ee_mbit_per_j == pytest.approx(alone, rel=1e-12)
    else:
        assert not mix.ee_mbit_per_j < 1.001 * alone
    return mix


@pytest.mark.parametrize("case", REFERENCE)
def test_the_reference_is_met_or_beaten(case):
    mix = checked_mix(Scenario(**case["scenario"]), case["strategies"])
    assert mix.feasible == (case["mix"] is not None)
    if mix.feasible:
        assert mix.ee_mbit_per_j > 0.999 * case["mix"]
        assert (len(mix.parts) > 1) == (case["mix"] > 1.001 * case["best_alone"])


@pytest.mark.parametrize("seed", range(len(COVERING)))
@pytest.mark.parametrize("draw", [plausible, plausible_with_packets])
def test_random_mixes_keep_their_promises(draw, seed):
    scenarios = draw(seed, 8, **COVERING[seed])
    mixes = [checked_mix(point(scenarios, index), None if index else "all") for index in range(8)]
    assert any(len(mix.parts) > 1 for mix in mixes)


@pytest.mark.parametrize("seed", range(len(COVERING)))
@pytest.mark.parametrize("draw", [anywhere, anywhere_with_packets])
def test_so_do_those_anywhere_in_the_accepted_ranges(draw, seed):
    scenarios = draw(seed, 600, **COVERING[seed])
    most = np.fmax.reduce([*max_total_rate_mbps(scenarios).values()])
    for index, fraction in zip(
        np.flatnonzero(most > 1e-5)[:6], (1e-6, 1e-3, 0.1, 0.9, 1, 1.03), strict=True
    ):
        checked_mix(
            point(scenarios, index).replace(
                total_rate_mbps=np.clip(most[index] * fraction, 1e-6, 1e6)
            )
        )


def plain_mix(scenario, strategies, top_mbps):
    """By `linprog`, over an even grid of the two rates and an empty frame."""
    forward, reverse = np.mgrid[0:top_mbps:121j, 0:top_mbps:121j].reshape(2, -1)[:, 1:]
    loads = scenario.replace(
        total_rate_mbps=forward + reverse, forward_share=forward / (forward + reverse)
    )
    power_w = (forward + reverse) / best_alone(loads, strategies)
    idle_w = sum(scenario[f"idle_power_{node}_mw"] for node in "arb") / 1e3
    columns = np.column_stack(
        [[idle_w, 1, 0, 0], [power_w, np.ones(forward.size), forward, reverse]]
    )
    costs, *rows = columns[:, np.isfinite(columns[0])]
    rate, split = scenario["total_rate_mbps"], scenario["forward_share"]
    return rate / linprog(costs, A_eq=rows, b_eq=[1, rate * split, rate * (1 - split)]).fun


def test_a_mix_can_be_feasible_where_no_strategy_is():
    scenario, strategies = (
        Scenario(total_rate_mbps=68, forward_share=0.3, cancellation_db=40),
        ["fd-2ts", "hd-2ts"],
    )
    assert math.isnan(best_alone(scenario, strategies))
    assert (
        1
        < checked_mix(scenario, strategies).ee_mbit_per_j / plain_mix(scenario, strategies, 70)
        < 1.03
    )


def test_refining_leads_to_a_feasible_mix_where_the_first_grid_has_none():
    scenario = point(plausible_with_packets(9, 20), 15).replace(total_rate_mbps=85.557)
    assert not search_mix(
        LoadGrid(scenario, None), 85.557, scenario["forward_share"], refinements=0
    ).feasible
    assert len(checked_mix(scenario).parts) > 1


def test_a_mix_may_gain_even_at_the_greatest_rate():
    """Nearly all of the time is then needed, so its price is very high."""
    scenario = point(plausible(71, 500, **COVERING[1]), 8)
    most = np.fmax.reduce([*max_total_rate_mbps(scenario).values()])
    scenario = scenario.replace(total_rate_mbps=most * (1 - 1e-6))
    assert checked_mix(scenario, "all").ee_mbit_per_j > 1.07 * best_alone(scenario, "all")


def test_one_strategy_may_appear_twice():
    """One-way frames cost less than any near them, as the silent end radiates nothing."""
    scenario = Scenario(total_rate_mbps=20, forward_share=0.2, pa_model="tpa")
    mix = checked_mix(scenario, "hd-2ts")
    assert len(mix.parts) > 1
    assert 0.999 < mix.ee_mbit_per_j / plain_mix(scenario, "hd-2ts", 80) < 1.01


def test_an_empty_frame_of_a_direct_strategy_has_the_relay_off():
    scenario = Scenario(total_rate_mbps=1, extra_loss_ab_db=100)
    commonest = checked_mix(scenario, ["hd-2ts", "direct-hd"]).parts[0]
    assert (commonest.strategy, commonest.total_rate_mbps) == ("direct-hd", 0)
    assert commonest.energy_mj == pytest.approx((30 + 5) * 10e-3)


@pytest.mark.parametrize("rate", [1e-3, 1e-6, 1e-9])
@pytest.mark.parametrize("split", [0.5, 1 - 1e-10])
def test_rare_packets_are_saved_up_and_an_empty_frame_only_idles(rate, split):
    """A fixed-rate radio on a direct link fills whole frames, one way at a time, and sleeps through
    the rest.
    """
    packets = {"overhead_bits": 2000, "guard_us": 200, "wake_energy_uj": 300, "min_bits_per_hz": 1}
    scenario = Scenario(**packets, max_bits_per_hz=1, total_rate_mbps=rate, forward_share=split)
    full_mbps = 10 * (1 - 0.2 / 10) - 2000 / 10e3
    full = solve(
        scenario,
        strategies="direct-hd",
        total_rate_mbps=full_mbps * (1 - 1e-9),
        forward_share=[1, 0],
    )
    busy = rate / full_mbps * np.array([split, 1 - split])
    power_w = busy @ full["direct-hd"].energy_mj / 10 + (1 - busy.sum()) * 0.035
    mix = checked_mix(scenario, "direct-hd")
    assert mix.parts[0].total_rate_mbps == 0
    assert mix.ee_mbit_per_j == pytest.approx(rate / power_w, rel=2e-4)


def test_a_mix_steps_around_the_hole_of_a_fixed_rate():
    """B is too weak for the one rate, so it can only send the lesser half of a shared slot."""
    scenario = Scenario(
        total_rate_mbps=20, min_bits_per_hz=7, max_bits_per_hz=7, overhead_bits=5000
    )
    splits = np.linspace(0, 1, 21)
    feasible = solve(scenario, forward_share=splits)["fd-1ts"].feasible
    assert 0 < feasible.sum() < splits.size
    for split in (0.52, 0.7):
        asked = scenario.replace(forward_share=split)
        assert 0.999 < checked_mix(asked).ee_mbit_per_j / plain_mix(asked, None, 70) < 1.05


@pytest.mark.parametrize(("rate", "shortfall"), [(0.01, 3e-3), (65, 3e-3), (110, 1e-2)])
def test_the_curve_over_splits_follows_the_best_mix(rate, shortfall):
    """Its one grid is least exact near the greatest rate, where power rises steeply."""
    scenario, splits = Scenario(total_rate_mbps=rate), np.array([0, 0.13, 0.3, 0.5, 0.77, 1])
    best = [best_mix(scenario.replace(forward_share=split)).ee_mbit_per_j for split in splits]
    grid = LoadGrid(Scenario(), ["fd-1ts", "fd-2ts", "hd-2ts"])
    assert mix_by_split(grid, rate, splits, 2) == pytest.approx(best, rel=shortfall, nan_ok=True)


@pytest.mark.parametrize(
    "keys",
    [
        {"total_rate_mbps": 130},
        {"total_rate_mbps": 70, "max_power_a_dbm": 5},
        {"total_rate_mbps": 100, "max_power_b_dbm": 5},
    ],
    ids=["both ends too fast", "A weak", "B weak"],
)
def test_the_curve_over_splits_has_every_split_that_highs_finds_feasible(keys):
    scenario, splits = Scenario(**keys), np.linspace(0, 1, 21)
    grid, rate = LoadGrid(scenario, None), keys["total_rate_mbps"]
    loads = grid.whole()
    matrix = np.vstack([np.ones(loads.split.size), loads.rates_mbps / rate])
    found = [linprog(loads.power_w, A_eq=matrix, b_eq=[1, split, 1 - split]) for split in splits]
    expected = np.array([rate / each.fun if each.success else np.nan for each in found])
    assert 0 < np.isnan(expected).sum() < splits.size
    assert mix_by_split(grid, rate, splits, 1) == pytest.approx(expected, rel=1e-3, nan_ok=True)


def test_what_cannot_be_mixed():
    assert not best_mix(Scenario(), strategies=[]).feasible
    with pytest.raises(InputError, match="single scenario"):
        best_mix(Scenario(total_rate_mbps=[10, 20]))
    with pytest.raises(InputError, match="strategies: 'fd' is not accepted"):
        best_mix(Scenario(), strategies="fd")
