"""In one figure, a unit and a look each have one meaning."""

from dataclasses import replace

import numpy as np
import pytest
from matplotlib import pyplot

from fdtwr_core import InputError, Scenario, plot, solve
from fdtwr_core.drawing.looks import look_of
from fdtwr_core.physics.strategies import STRATEGIES
from tests.core.drawing.samples import RATES, legend_of
from tests.own_strategies import two_slots

SLOW, FAST = {"total_rate_mbps": [0.01, 0.02]}, {"total_rate_mbps": [10, 65]}
ONE = {"strategies": "fd-1ts"}


def efficiencies(over):
    return solve(**over, **ONE)["fd-1ts"].ee_mbit_per_j


@pytest.mark.parametrize(
    ("first", "second", "factor", "units"),
    [(FAST, SLOW, 1, ("(Mbps)", "(Mbit/J)")), (SLOW, FAST, 1000, ("(kbit/s)", "(kbit/J)"))],
)
@pytest.mark.parametrize("shared", [False, True])
def test_an_axis_keeps_its_first_unit(first, second, factor, units, shared):
    _, (left, right) = pyplot.subplots(1, 2, sharex=True, sharey=True)
    plot(Scenario(), first, ax=left, **ONE)
    ax = plot(Scenario(), second, ax=right if shared else left, limits=True, **ONE)
    assert ax.lines[-1].get_xdata() == pytest.approx(factor * np.array(second["total_rate_mbps"]))
    assert ax.lines[-1].get_ydata() == pytest.approx(factor * efficiencies(second))
    assert ax.lines[-2].get_ydata() == pytest.approx(ax.lines[-1].get_ydata(), rel=0.5), "the limit"
    assert (ax.get_xlabel().split()[-1], ax.get_ylabel().split()[-1]) == units
    assert ax.get_xlim() == pytest.approx((0.01 * factor, 65 * factor))
    assert ax.get_ylim()[1] > factor * efficiencies(FAST).max()


def test_cleared_axes_start_anew_and_a_twin_has_its_own_measure():
    ax = plot(Scenario(), SLOW)
    ax.clear()
    assert plot(Scenario(), FAST, ax=ax).get_ylabel() == "Efficiency (Mbit/J)"
    twin = plot(Scenario(), SLOW, ax=ax.twinx(), measure="power")
    assert (twin.get_xlabel(), twin.get_ylabel()) == ("Total rate (Mbps)", "Peak power (dBm)")


def test_surfaces_keep_their_units_and_scale():
    ax = plot(Scenario(), {"frame_ms": [1, 10, 100]} | SLOW, surface=True, **ONE)
    plot(Scenario(), {"frame_ms": [500, 1000]} | FAST, ax=ax, strategies="hd-2ts")
    assert (ax.get_ylabel(), ax.get_zlabel()) == ("Total rate (kbit/s)", "Efficiency (kbit/J)")
    assert [*ax.get_xlim(), *ax.get_ylim()] == pytest.approx([0, 3, 10, 65_000])
    assert legend_of(ax) == ["Full, 1 slot", "Half duplex"]


def test_a_second_measure_in_the_same_unit_is_named_too():
    ax = plot(Scenario(), RATES, measure="power-a")
    assert (
        plot(Scenario(), RATES, measure="power-b", ax=ax).get_ylabel()
        == "Power of A / Power of B (dBm)"
    )


@pytest.mark.parametrize(
    ("over", "options"),
    [({"frame_ms": [1, 2]}, {}), (RATES, {"measure": "time"}), (RATES, {"spectral": True})],
)
def test_another_kind_of_quantity_is_refused_and_changes_nothing(over, options):
    ax = plot(Scenario(), RATES)
    with pytest.raises(InputError, match="cannot show"):
        plot(Scenario(), over, ax=ax, **options)
    assert (len(ax.lines), ax.get_xlabel(), ax.get_ylabel()) == (
        3,
        "Total rate (Mbps)",
        "Efficiency (Mbit/J)",
    )


@pytest.mark.parametrize("in_one_call", [True, False])
def test_every_curve_is_in_the_legend_and_has_a_look_of_its_own(in_one_call):
    names = ["Mine", "Mine", "Half duplex", "_draft", "Limit, any relaying", "Sixth", "Seventh"]
    own = [two_slots(f"own{number}", name) for number, name in enumerate(names)]
    ax = None
    for strategies in [[*STRATEGIES, *own]] if in_one_call else ["all", *own, own[0]]:
        ax = plot(Scenario(), RATES, strategies=strategies, ax=ax, limits=True)
    assert len(set(legend_of(ax))) == 9 + 7 + 2
    assert {"Mine (own1)", "Half duplex (own2)", " _draft"} <= set(legend_of(ax))
    assert len({str(line.get_marker()) for line in ax.lines if line.get_marker()}) == 9 + 7


def test_maps_side_by_side_give_each_strategy_one_look():
    over = RATES | {"cancellation_db": [40, 80]}
    first, second = two_slots("first", "First"), two_slots("second", "Second")
    _, axes = pyplot.subplots(1, 3)
    for ax, strategy in zip(axes, [first, second, first], strict=True):
        plot(Scenario(), over, strategies=strategy, ax=ax)
    hatches = [ax.patches[0].get_hatch() for ax in axes]
    assert hatches[0] == hatches[2] != hatches[1]


def test_35_strategies_of_ones_own_all_differ():
    own = [
        replace(STRATEGIES["fd-2ts"], id=f"own{place}", place_among_plugins=place)
        for place in range(35)
    ]
    looks = [look_of(strategy) for strategy in (*STRATEGIES.values(), *own)]
    for pattern in ("dash", "symbol", "hatch"):
        assert len({(look.colour, getattr(look, pattern)) for look in looks}) == 9 + 35
