"""A map of winners, against the solver at single points and against the page's map."""

import numpy as np
import pytest

from fdtwr_core import Scenario, max_total_rate_mbps, plot, solve
from fdtwr_core.physics.strategies import STRATEGIES
from fdtwr_core.studies.grids import NOBODY, parameter_grid, winners
from tests.core.drawing.samples import legend_of
from tests.own_strategies import two_slots

OVER = {"forward_share": np.linspace(0, 1, 41), "total_rate_mbps": np.linspace(1, 200, 41)}


def outlines(scenario=None, over=OVER, strategies="all"):
    ax = plot(scenario or Scenario(), over, strategies=strategies)
    return {patch.get_label(): patch.get_path() for patch in ax.patches}


def test_the_regions_leave_no_hole_and_hold_their_winners():
    points = np.random.default_rng(0).uniform([0.002, 1], [0.998, 200], (20_000, 2))
    results = solve(forward_share=points[:, 0], total_rate_mbps=points[:, 1], strategies="all")
    names = np.array(["Infeasible", *(each.definition.short_name for each in results.values())])
    efficiencies = [
        np.zeros(len(points)),
        *(np.nan_to_num(each.ee_mbit_per_j) for each in results.values()),
    ]
    expected = names[np.argmax(efficiencies, axis=0)]

    holds = {name: outline.contains_points(points) for name, outline in outlines().items()}
    assert holds.keys() == set(expected)
    assert np.mean(np.sum([*holds.values()], axis=0) != 1) < 5e-4
    misplaced = sum((inside & (expected != name)).sum() for name, inside in holds.items())
    assert misplaced < 0.002 * len(points)


def test_the_edge_of_feasibility_is_no_staircase():
    share, rate = outlines()["Infeasible"].vertices.T
    on_edge = (share > 0.1) & (share < 0.75) & (rate < 200)
    most = max_total_rate_mbps(Scenario(forward_share=share[on_edge]), strategies="all")
    assert on_edge.sum() > 40
    # A step is 5 Mbps.
    assert rate[on_edge] == pytest.approx(np.fmax.reduce([*most.values()]), abs=0.05)


def test_it_has_the_regions_of_the_page():
    # Its point adds no line.
    grid = parameter_grid(Scenario(total_rate_mbps=200), list(OVER), 40, list(STRATEGIES))
    drawn = outlines()
    for id, region in winners(grid).items():
        corners = drawn.pop("Infeasible" if id == NOBODY else STRATEGIES[id].short_name).vertices
        distances = np.abs(corners[:, None] - region.points[np.unique(region.rim)]).max(axis=2)
        assert max(distances.min(axis=0).max(), distances.min(axis=1).max()) < 1e-6
    assert drawn == {}


def test_of_two_that_tie_the_first_wins():
    twin = two_slots("twin", "Twin")
    assert legend_of(plot(Scenario(), OVER, strategies=[twin, "fd-2ts"])) == ["Twin", "Infeasible"]
    assert legend_of(plot(Scenario(), OVER, strategies=["fd-2ts", twin])) == [
        "Full, 2 slots",
        "Infeasible",
    ]


def test_regions_are_in_the_units_of_their_axes():
    over = {"total_rate_mbps": np.geomspace(1e-3, 0.1, 9), "distance_ar_m": [10, 2000]}
    corners = np.vstack(
        [each.vertices for each in outlines(Scenario("sensor-802154"), over, None).values()]
    )
    assert [*corners.min(axis=0), *corners.max(axis=0)] == pytest.approx([1, 0.01, 100, 2])


def test_a_contour_runs_where_the_best_efficiency_is_that_of_its_label():
    over = {"total_rate_mbps": np.linspace(1, 160, 60), "distance_m": np.linspace(5, 200, 60)}
    ax = plot(Scenario(), over)
    assert "40 Mbit/J" in [text.get_text() for text in ax.texts]
    for label, line in zip(ax.texts, ax.collections, strict=True):
        points = np.vstack([label.get_position(), *line.get_segments()])
        rates, distances = points[points[:, 0] > 10].T  # below, one step is too steep
        results = solve(total_rate_mbps=rates, distance_m=distances).values()
        best = np.fmax.reduce([result.ee_mbit_per_j for result in results])
        level = float(label.get_text().removesuffix(" Mbit/J"))
        assert np.nanmax(np.abs(best / level - 1)) < 0.02
