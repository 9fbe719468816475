"""Users' strategies: their optima, and their place in every study."""

import json
from pathlib import Path

import numpy as np
import pytest

import fdtwr_core
from fdtwr_core import (
    InputError,
    Scenario,
    best_mix,
    evaluate,
    sensitivities,
    simulate_fading,
    solve,
    solve_table,
)
from fdtwr_core.physics.strategies import STRATEGIES
from fdtwr_core.studies.relevance import inert_keys
from tests.harness import dask_cluster
from tests.own_strategies import examples, hops
from tests.scenarios import COVERING, anywhere_with_packets, plausible_with_packets, variant_id

CASES = json.loads((Path(__file__).parents[2] / "data" / "examples.json").read_text())
DIRECT, RELAYED = ("ab", "ba"), ("ar", "rb", "br", "ra")


@pytest.mark.parametrize("case", CASES, ids=range(len(CASES)))
def test_the_examples_against_grid_searches(case):
    own = examples()
    for id, result in solve(Scenario(**case["scenario"]), strategies=own).items():
        assert result.ee_mbit_per_j == pytest.approx(case[id] or np.nan, rel=1e-6, nan_ok=True), id


@pytest.mark.parametrize("variant", COVERING, ids=variant_id)
@pytest.mark.parametrize("kind", [plausible_with_packets, anywhere_with_packets])
def test_a_built_in_law_written_again_gives_the_same(kind, variant):
    scenario = kind(7, 400, **variant)
    for own, id in ((examples()[1], "fd-2ts"), (hops(RELAYED), "hd-4ts")):
        mine, theirs = solve(scenario, strategies=[own, id]).values()
        np.testing.assert_allclose(mine.ee_mbit_per_j, theirs.ee_mbit_per_j, rtol=1e-6)
        assert (mine.reason == theirs.reason).all() and theirs.feasible.any()


def bump(needed):
    """Dear around the usual optimum, so that there is a minimum on either side.

    Its top is over the power limit.
    """
    return 1 + 300 * np.exp(-np.square(np.log2(1 + needed) - 5) * 2)


def steps(needed):
    """A table of modulations."""
    return (2 ** np.ceil(np.log2(1 + needed)) - 1) / np.maximum(needed, 1e-30)


@pytest.mark.parametrize("factor", [bump, steps])
@pytest.mark.parametrize("rate", [5, 25, 42, 50, 58])
def test_a_law_with_several_minima(factor, rate):
    """Against every pair of lengths on a fine grid. The higher rates crowd the frame."""
    own, scenario = (
        hops(DIRECT, factor),
        Scenario(total_rate_mbps=rate, forward_share=0.45, extra_loss_db=22),
    )
    lengths = np.geomspace(0.1, 10, 700)
    grid = evaluate(scenario, own, [lengths, lengths[:, None]]).ee_mbit_per_j
    best = solve(scenario, strategies=own)["hops"]
    assert best.ee_mbit_per_j >= np.nanmax(grid) * (1 - 1e-9)
    assert evaluate(scenario, own, best.durations_ms).ee_mbit_per_j == pytest.approx(
        best.ee_mbit_per_j, rel=1e-9
    )
    if rate == 5:
        along = np.nan_to_num(grid[np.nanargmax(grid) // len(lengths)])
        assert ((along[1:-1] > along[:-2]) & (along[1:-1] > along[2:])).sum() >= 2, (
            "the law is awkward indeed"
        )


def test_four_awkward_stages_in_an_array():
    own, rates = hops(RELAYED, bump), np.linspace(2, 40, 20)
    best = solve(total_rate_mbps=rates, strategies=own)["hops"]
    trials = np.random.default_rng(0).dirichlet(np.full(5, 8), 20_000).T[:4, :, None] * 12
    tried = evaluate(Scenario(total_rate_mbps=rates), own, [*trials]).ee_mbit_per_j
    assert (
        np.nan_to_num(best.ee_mbit_per_j) >= np.nan_to_num(tried).max(axis=0)
    ).all() and best.feasible.sum() > 15
    assert (
        np.nanmax(sum(best.durations_ms)) == pytest.approx(10, rel=1e-6)
        and np.nanmax(sum(best.durations_ms)) <= 10 + 1e-9
    )


def test_every_study_takes_the_object_and_nothing_is_registered():
    leak, scenario = examples()[1], Scenario(forward_share=0.3, total_rate_mbps=50)
    for study in ("break_even_cancellation_db", "max_total_rate_mbps", "best_distance_ar_m"):
        mine, theirs = getattr(fdtwr_core, study)(scenario, strategies=[leak, "fd-2ts"]).values()
        assert mine == pytest.approx(theirs, rel=1e-4)
    mixes = [best_mix(scenario, strategies=[each, "fd-1ts"]) for each in (leak, "fd-2ts")]
    assert mixes[0].ee_mbit_per_j == pytest.approx(mixes[1].ee_mbit_per_j, rel=1e-4)
    assert "fd-2ts-leak" in [part.strategy for part in mixes[0].parts]
    keys = [
        {each.key for each in found}
        for found in sensitivities(scenario, strategies=[leak, "fd-2ts"]).values()
    ]
    assert keys[0] - keys[1] == {"leak_exponent"}
    table = solve_table({"leak_exponent": [0.5], "cancellation_db": [70]}, strategies=[leak])
    assert table.ee_mbit_per_j[0] == pytest.approx(38.13721025)
    assert leak.id not in STRATEGIES and len(solve(strategies="all")) == 9
    with pytest.raises(InputError, match="two different ones"):
        solve(strategies=[leak, examples()[1]])


def test_a_strategy_with_both_paths_uses_and_fades_both():
    cooperative = examples()[0]
    assert "extra_loss_ab_db" not in inert_keys(Scenario(), [cooperative])
    scenario = Scenario(total_rate_mbps=15, extra_loss_ab_db=20)

    def faded(*others, **options):
        return simulate_fading(scenario, strategies=[cooperative, *others], draws=3000, **options)[
            "cooperative"
        ]

    assert (
        faded().ee_mbit_per_j == faded("direct-hd").ee_mbit_per_j == faded(workers=2).ee_mbit_per_j
    )


def test_it_runs_on_a_cluster_that_lacks_the_file():
    own, options = examples(), {"draws": 1000, "seed": 2}
    with dask_cluster(1) as scheduler:
        there = simulate_fading(
            Scenario(leak_exponent=0.6), strategies=own, scheduler=scheduler, **options
        )
    here = simulate_fading(Scenario(leak_exponent=0.6), strategies=own, **options)
    assert there["fd-2ts-leak"].ee_mbit_per_j == here["fd-2ts-leak"].ee_mbit_per_j
