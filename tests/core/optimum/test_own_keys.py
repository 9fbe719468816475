"""A strategy owns its keys, and what its function reads counts as used."""

import pickle
from functools import partial

import numpy as np
import pytest

from fdtwr_core import (
    InputError,
    Scenario,
    sensitivities,
    simulate_fading,
    solve,
    solve_table,
)
from fdtwr_core.studies.relevance import inert_keys
from tests.own_strategies import two_slots


def with_echo(id, default, most=1):
    key = {"default": default, "range": (0, most)}
    return two_slots(
        id, id, lambda channel: channel.leak["r"] * channel.keys["echo_share"], echo_share=key
    )


def efficiency(scenario, strategy, **changes):
    (result,) = solve(scenario, strategies=[strategy], **changes).values()
    return result.ee_mbit_per_j


def test_a_second_strategy_with_the_same_key_changes_nothing_for_the_first():
    """A tenth of the echo is 10 dB more cancellation."""
    scenario, tenth = Scenario(cancellation_db=40), with_echo("tenth", 0.1)
    whole = with_echo("whole", 1)
    together = solve(scenario, strategies=[tenth, whole])
    assert together["tenth"].ee_mbit_per_j == pytest.approx(
        efficiency(scenario, "fd-2ts", cancellation_db=50)
    )
    assert together["whole"].ee_mbit_per_j == pytest.approx(efficiency(scenario, "fd-2ts"))

    def echo_step(strategies):
        return next(
            each
            for each in sensitivities(scenario, strategies=strategies)["tenth"]
            if each.key == "echo_share"
        )

    assert echo_step([tenth, whole]) == echo_step([tenth]) and echo_step([tenth]).up_percent < 0


def test_a_scenario_takes_a_declared_key_and_each_strategy_keeps_its_range():
    narrow, wide = with_echo("narrow", 0.1), with_echo("wide", 0.1, most=10)
    scenario = Scenario(cancellation_db=50, echo_share=10)
    assert pickle.loads(pickle.dumps(scenario)) == Scenario(**scenario.to_dict())
    assert scenario["echo_share"] == 10
    assert efficiency(scenario, wide) == pytest.approx(
        efficiency(Scenario(cancellation_db=40), "fd-2ts")
    )
    table = solve_table({"Echo share": [10], "cancellation_db": [50]}, strategies=[wide])
    assert table.ee_mbit_per_j[0] == efficiency(scenario, wide)
    with pytest.raises(
        InputError, match=r"echo_share: 10\.0 is out of range; give a number from 0 to 1$"
    ):
        efficiency(scenario, narrow)
    with pytest.raises(InputError, match="did you mean echo_share"):
        Scenario(echo_shar=0.5)
    with pytest.raises(InputError, match="out of range"):
        Scenario(echo_share=11)


def test_a_gain_that_only_the_function_reads_fades_and_is_not_called_idle():
    """Listing a direct strategy beside it makes the direct path fade in any case."""
    overhears = two_slots(
        "overhears", "Overhears", lambda channel: channel.leak["r"] + 1e-3 * channel.gain["ba"]
    )
    assert "extra_loss_ab_db" not in inert_keys(Scenario(), [overhears])
    assert "extra_loss_ab_db" in inert_keys(Scenario(), [with_echo("deaf", 1)])
    run = partial(simulate_fading, Scenario(), "shadowing", draws=2000)
    alone, beside = run(strategies=[overhears]), run(strategies=[overhears, "direct-hd"])
    assert alone["overhears"].ee_mbit_per_j == beside["overhears"].ee_mbit_per_j


def test_so_does_a_leak():
    mixed_up = two_slots(
        "mixed-up", "Mixed up", lambda channel: np.maximum(channel.leak["r"], channel.leak["a"])
    )
    inert = inert_keys(Scenario(), [mixed_up])
    assert "cancellation_a_db" not in inert and "cancellation_b_db" in inert
