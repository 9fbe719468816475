"""A stage's free number is picked for the least draw within the limits."""

from functools import partial
from runpy import run_path

import numpy as np
import pytest

from fdtwr_core import (
    InputError,
    Scenario,
    break_even_cancellation_db,
    define_strategy,
    evaluate,
    max_total_rate_mbps,
    simulate_fading,
    solve,
)
from fdtwr_core.studies.sweeps import flattened
from tests.harness import AMPLIFY
from tests.scenarios import COVERING, anywhere_with_packets, plausible_with_packets, variant_id

EXAMPLE = run_path(AMPLIFY)
RESTATED = {"af-hd": EXAMPLE["HALF"], "af-fd": EXAMPLE["FULL"]}


@pytest.mark.parametrize("id", RESTATED)
@pytest.mark.parametrize("variant", COVERING, ids=variant_id)
@pytest.mark.parametrize("kind", [plausible_with_packets, anywhere_with_packets])
def test_an_amplifying_relay_written_again_gives_the_same(kind, variant, id):
    mine, theirs = solve(kind(7, 300, **variant), strategies=[RESTATED[id], id]).values()
    assert theirs.feasible.sum() > 10
    np.testing.assert_allclose(mine.ee_mbit_per_j, theirs.ee_mbit_per_j, rtol=1e-4)


@pytest.mark.parametrize("id", RESTATED)
def test_it_is_the_same_in_every_study(id):
    scenario = Scenario(forward_share=0.3, total_rate_mbps=40, cancellation_db=50)
    both = [RESTATED[id], id]
    for study in (break_even_cancellation_db, max_total_rate_mbps):
        values = list(study(scenario, strategies=both).values())
        np.testing.assert_allclose(values[:1], values[1:], rtol=1e-5)
    mine, theirs = (evaluate(scenario, each, [4.5] * len(both[0].slots)) for each in both)
    assert mine.definition.needs == theirs.definition.needs
    for slot, expected in zip(mine.powers_w, theirs.powers_w, strict=True):
        assert slot == pytest.approx(expected, rel=1e-4)
    mine, theirs, _ = simulate_fading(scenario, strategies=both, draws=300).values()
    assert 0 < mine.outage == theirs.outage


def test_a_power_that_hardly_depends_on_the_rate_keeps_its_limit():
    """Here the relay sends mostly its own noise, and the best slot is the shortest."""
    among = anywhere_with_packets(11, 2500, **COVERING[1])
    scenario = flattened(among, np.array(1764))
    mine, theirs = solve(scenario, strategies=[RESTATED["af-fd"], "af-fd"]).values()
    assert mine.powers_w[0]["r"] <= 10 ** (scenario["max_power_r_dbm"] / 10) / 1000
    assert mine.ee_mbit_per_j / theirs.ee_mbit_per_j == pytest.approx(1, rel=1e-4)


def test_an_echo_is_blamed_only_where_no_gain_tames_it():
    """Up to there, the gains that keep the loop stable grow fewer than any scan could hit."""
    scenario = Scenario(cancellation_db=40, total_rate_mbps=np.linspace(40, 120, 400))
    mine, theirs = solve(scenario, strategies=[RESTATED["af-fd"], "af-fd"]).values()
    assert (mine.status == theirs.status).all() and len(set(theirs.status)) == 3


def one_way(source, goal, snr, channel, share):
    """The goal gets the ratio first·second/(first + second + 1), which is this share of first."""
    with np.errstate(all="ignore"):
        first = snr[source] / share
        second = (first + 1) * share / (1 - share)
    watts = {
        source: first * channel.noise_w["r"] / channel.gain[source + "r"],
        "r": second * channel.noise_w[goal] / channel.gain["r" + goal],
    }
    return {node: np.where(np.isnan(each), np.inf, each) for node, each in watts.items()}


def taking_turns(*free_range, share=None):
    fixed = {} if free_range else {"share": share}
    stages = [
        ([f"{source}>r", f"r>{goal}"], partial(one_way, source, goal, **fixed), *free_range)
        for source, goal in ("ab", "ba")
    ]
    return define_strategy("turns", "Turns", stages, amplifies=True)


@pytest.mark.parametrize("limits", [{}, {"max_power_a_dbm": 15}, {"max_power_r_dbm": 15}])
def test_against_every_fixed_value(limits):
    scenario = Scenario(forward_share=1, total_rate_mbps=18, **limits)
    fixed = [
        solve(scenario, strategies=taking_turns(share=share))["turns"].ee_mbit_per_j
        for share in np.linspace(0.02, 0.98, 49)
    ]
    best = solve(scenario, strategies=taking_turns((0, 1)))["turns"]
    assert np.nanmax(fixed) <= best.ee_mbit_per_j * (1 + 1e-9) < np.nanmax(fixed) * 1.01
    assert np.isnan(fixed).sum() >= 10 * len(limits)
    assert best.slots[1].capacities_mbps["r", "b"] == pytest.approx(18)
    assert best.definition.needs == ("an analog repeater",)


def test_the_lower_of_two_minima_is_found():
    def powers(sender, receiver, snr, channel, free):
        factor = np.minimum(2 + (free + 2) ** 2, 1 + 4 * (free - 3) ** 2)
        unit_w = channel.noise_w[receiver] / channel.gain["ab"]
        return {sender: snr[sender] * unit_w * factor}

    stages = [([">".join(link)], partial(powers, *link), (-5, 5)) for link in ("ab", "ba")]
    strategies = [define_strategy("dips", "Dips", stages), "direct-hd"]
    mine, plain = solve(total_rate_mbps=[5, 30, 50], strategies=strategies).values()
    np.testing.assert_allclose(mine.ee_mbit_per_j, plain.ee_mbit_per_j, rtol=1e-8)


THERE, BACK = partial(one_way, "a", "b"), partial(one_way, "b", "a")
RETURN = (["b>r", "r>a"], BACK, (0, 1))


@pytest.mark.parametrize(
    ("stages", "words"),
    [
        ([(["a>r", "r>b"], THERE, (1, 0)), RETURN], "is not the range"),
        ([(["a>r", "r>b"], THERE, (0, np.inf)), RETURN], "is not the range"),
        ([(["a>r", "r>b"], THERE, 1), RETURN], "is not the range"),
        ([(["a>r", "r>b"], THERE), RETURN], "missing 1 required positional argument"),
        ([(["a>r", "r>b"], THERE, (-1, 1)), RETURN], "a negative power.*the free number = -"),
        ([(["a>r"], THERE), (["r>b"], THERE), RETURN], "a>r and r>b belong in one stage"),
        ([(["a>b"], THERE), (["b>a"], BACK)], "no relay"),
    ],
)
def test_a_mistake_is_named(stages, words):
    with pytest.raises(InputError, match=words):
        define_strategy("wrong", "Wrong", stages, amplifies=True)
