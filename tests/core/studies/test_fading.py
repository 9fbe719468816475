from runpy import run_path

import numpy as np
import pytest
from scipy import stats

from fdtwr_core import InputError, Scenario, simulate_fading, solve
from fdtwr_core.studies.fading import SUMMARY_FIELDS
from fdtwr_core.studies.tallies import Estimate
from tests.harness import LEAK, dask_cluster
from tests.paper_formulas import Paper

ONE_WAY = Scenario(
    forward_share=1, total_rate_mbps=60, cancellation_db=200, max_power_dbm=25, distance_rb_m=70
)


def least_factors():
    """The fades that each hop of ONE_WAY survives, at full power over the whole frame."""
    paper, snr = Paper(ONE_WAY), 2**6 - 1
    return np.array([snr * paper.noise["r"] / (paper.limit["r"] * paper.gain[end]) for end in "ab"])


def numbers(results):
    return {
        id: (r.outage, r.ee_mbit_per_j, r.ee_interval_mbit_per_j, r.win_share)
        for id, r in results.items()
    }


@pytest.mark.parametrize(
    ("model", "options", "survives"),
    [
        ("rayleigh", {}, lambda least: np.exp(-least)),
        (
            "rician",
            {"k_factor_db": 3},
            lambda least: stats.ncx2.sf(2 * (10**0.3 + 1) * least, 2, 2 * 10**0.3),
        ),
        ("shadowing", {"sigma_db": 7}, lambda least: stats.norm.sf(10 * np.log10(least) / 7)),
    ],
)
def test_outage_matches_its_closed_form(model, options, survives):
    low, high = simulate_fading(ONE_WAY, model, draws=100_000, seed=1, **options)[
        "fd-2ts"
    ].outage_interval
    assert low < 1 - survives(least_factors()).prod() < high
    # The widest that a binomial interval gets.
    assert high - low < 2 * 1.97 * (0.25 / 100_000) ** 0.5


@pytest.mark.parametrize("draws", [10**7, 10**13])
def test_one_outage_in_many_draws_has_the_limits_of_a_poisson_count(draws):
    estimate = Estimate(draws, 1, 1.0, 50.0, 0.0, 100.0, range(0), np.empty(0))
    counts = np.multiply(estimate.outage_interval(), draws)
    assert counts == pytest.approx([0.025318, 5.5716], rel=1e-4)


def test_efficiency_matches_integration_over_the_shadowing():
    # Quasi-random nodes: a regular grid lines up with the edge of feasibility, and is biased by it.
    losses = 30 + stats.norm.ppf(stats.qmc.Sobol(2, seed=0).random(2**16), scale=5)
    result = solve(extra_loss_ar_db=losses[:, 0], extra_loss_rb_db=losses[:, 1])["hd-2ts"]
    expected = (result.feasible * 650).sum() / np.nan_to_num(result.energy_mj, nan=0.05 * 10).sum()
    found = simulate_fading(Scenario(), "shadowing", sigma_db=5, draws=40_000)["hd-2ts"]
    assert found.ee_interval_mbit_per_j[0] < expected < found.ee_interval_mbit_per_j[1]


def test_the_interval_is_as_wide_as_the_scatter_between_seeds():
    runs = [simulate_fading(Scenario(), draws=500, seed=seed)["hd-2ts"] for seed in range(40)]
    stated = np.mean([np.ptp(run.ee_interval_mbit_per_j) for run in runs]) / (2 * 1.96)
    assert np.std([run.ee_mbit_per_j for run in runs]) == pytest.approx(stated, rel=0.3)


def test_a_very_large_k_is_no_fading():
    results = simulate_fading(Scenario(), "rician", k_factor_db=150, draws=1000)
    for id, still in solve().items():
        assert (results[id].outage, results[id].ee_mbit_per_j) == (
            0,
            pytest.approx(still.ee_mbit_per_j),
        )
    assert results["adaptive"].ee_mbit_per_j == results["fd-1ts"].ee_mbit_per_j
    assert results["fd-1ts"].win_share == 1


def test_adaptive_wins_add_up_and_the_distribution_starts_at_the_outage():
    *fixed, adaptive = simulate_fading(Scenario(total_rate_mbps=40), draws=5000).values()
    assert sum(each.win_share for each in fixed) == pytest.approx(1 - adaptive.outage)
    assert adaptive.outage <= min(each.outage for each in fixed)
    assert adaptive.distribution[1][[0, -1]] == pytest.approx([1 - adaptive.outage, 0])


def test_two_ways_to_write_one_scheme_both_win_whatever_the_rounding():
    restated = run_path(LEAK)["LEAK"]
    scenario = Scenario(leak_exponent=1)
    mine, theirs, _ = simulate_fading(scenario, strategies=[restated, "fd-2ts"], draws=500).values()
    assert mine.win_share == theirs.win_share == pytest.approx(1 - theirs.outage)


def test_the_direct_link_fades_on_its_own():
    # The direct path is as weak as the one hop that can fail, so both would fail together under a
    # common fade.
    scenario = ONE_WAY.replace(distance_ar_m=1, distance_rb_m=99, extra_loss_ar_db=-30)
    paper = Paper(scenario)
    lost = -np.expm1(
        -63
        * paper.noise["b"]
        / (paper.limit["a"] * np.array([paper.gain["b"], paper.gain["direct"]]))
    )
    results = simulate_fading(scenario, strategies=["fd-2ts", "direct-hd"], draws=20_000)
    for result, expected in zip(results.values(), [*lost, lost.prod()], strict=True):
        assert result.outage == pytest.approx(expected, abs=0.01)


def test_without_a_relay_an_outage_costs_only_the_ends_their_idle_power():
    alone, beside = (
        simulate_fading(Scenario(idle_power_r_mw=idle), strategies=["direct-hd"], draws=500)
        for idle in (0, 50)
    )
    assert numbers(alone) == numbers(beside)


def test_a_seed_gives_what_it_always_gave_whatever_else_is_chosen():
    for strategies in (None, "all"):
        result = simulate_fading(Scenario(), strategies=strategies, draws=2000, seed=5)["hd-2ts"]
        assert (result.outage, result.ee_mbit_per_j) == pytest.approx(
            (0.275, 24.786948350730256), rel=1e-12
        )


def test_a_count_may_be_written_with_an_exponent():
    assert (
        simulate_fading(Scenario(), draws=1e3)["hd-2ts"].outage
        == simulate_fading(Scenario(), draws=1000)["hd-2ts"].outage
    )


def test_total_outage():
    result = simulate_fading(Scenario(total_rate_mbps=1e4), draws=100)["adaptive"]
    assert (result.outage, result.ee_mbit_per_j) == (1, 0)
    assert result.outage_interval == pytest.approx((0.025**0.01, 1))


def test_an_outage_curve_matches_its_closed_form_and_never_turns_back():
    extra_db = np.linspace(0, 2, 9)  # steps too small to tell apart with independent draws
    swept = ONE_WAY.replace(max_power_dbm=25 + extra_db)
    result = simulate_fading(swept, strategies="fd-2ts", draws=4000, seed=1)["fd-2ts"]
    expected = -np.expm1(-least_factors().sum() / 10 ** (extra_db / 10))
    assert result.outage == pytest.approx(expected, abs=0.02)
    assert (np.diff(result.outage) < 0).all()


@pytest.mark.parametrize("workers", [1, 2])
def test_each_point_of_an_array_is_a_single_run(workers):
    rates, spreads, done = [[20], [90], [1e4]], [0, 5], []
    options = {"model": "rician", "strategies": ["fd-1ts", "direct-hd"], "draws": 600, "seed": 4}
    scenario = Scenario(total_rate_mbps=rates)
    swept = simulate_fading(
        scenario, sigma_db=spreads, workers=workers, progress=done.append, **options
    )
    assert sum(done) == 6 * 600
    for at in np.ndindex(3, 2):
        point = Scenario(total_rate_mbps=rates[at[0]][0])
        for id, single in simulate_fading(point, sigma_db=spreads[at[1]], **options).items():
            for name in SUMMARY_FIELDS:
                found = np.array(getattr(swept[id], name))[..., *at]
                np.testing.assert_equal(found, getattr(single, name))
            levels, shares = swept[id].distribution
            own_levels, own_shares = single.distribution
            np.testing.assert_equal(shares[at][np.isin(levels, own_levels)], own_shares)
            assert shares[at][0] == pytest.approx(1 - single.outage)
    assert "shape (3, 2)" in repr(swept) and "outage_interval" in swept._repr_html_()


def test_an_invalid_point_is_a_gap_and_not_an_outage():
    result = simulate_fading(Scenario(idle_power_mw=[10, 900]), draws=100)["hd-2ts"]
    for values in (result.outage, result.ee_mbit_per_j, *result.outage_interval):
        assert np.isnan(values).tolist() == [False, True]


@pytest.fixture(scope="module")
def alone():
    done = []
    results = simulate_fading(Scenario(), draws=250_001, seed=7, progress=done.append)
    assert done == [100_000, 100_000, 50_001]
    return numbers(results)


def test_a_seed_gives_the_same_on_any_number_of_workers(alone):
    assert numbers(simulate_fading(Scenario(), draws=250_001, seed=7, workers=2)) == alone
    assert numbers(simulate_fading(Scenario(), draws=250_001, seed=8)) != alone


def test_a_seed_gives_the_same_on_a_cluster(alone):
    with dask_cluster(2) as scheduler:
        found = simulate_fading(Scenario(), draws=250_001, seed=7, scheduler=scheduler)
    assert numbers(found) == alone


@pytest.mark.parametrize(
    "options",
    [
        {"draws": 0},
        {"draws": 2.5},
        {"draws": 10**14},
        {"seed": -1},
        {"workers": 0},
        {"sigma_db": -3},
        {"sigma_db": [1, 2], "k_factor_db": [1, 2, 3], "model": "rician"},
        {"k_factor_db": 3},
        {"model": "x"},
        {"strategies": []},
    ],
)
def test_bad_options_are_named(options):
    with pytest.raises(InputError, match=next(iter(options))):
        simulate_fading(Scenario(), **options)


def test_a_result_prints_as_a_summary():
    results = simulate_fading(Scenario(), draws=2000)
    own = results["fd-1ts"]
    assert f"outage {own.outage:.4g}, {own.ee_mbit_per_j:.4g} Mbit/J" in repr(own)
    assert len(repr(results)) < 400
    assert "outage_interval" in results._repr_html_()
    assert f"{own.ee_mbit_per_j:.5g}" in own._repr_html_()
