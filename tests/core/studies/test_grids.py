"""Meshes against shapes whose geometry is known, and surfaces against the solver at
single points.
"""

import numpy as np
import pytest

from fdtwr_core import Scenario, max_total_rate_mbps, solve
from fdtwr_core.physics.strategies import DEFAULT_STRATEGIES
from fdtwr_core.studies.grids import NOBODY, parameter_grid, winners
from fdtwr_core.studies.meshes import Mesh, paths
from fdtwr_core.studies.surfaces import all_surfaces, best_surface

SQUARE = Mesh.over(np.linspace(-1, 1, 21), np.linspace(-1, 1, 21))


def area(mesh):
    (ax, ay), (bx, by) = (
        mesh.points[mesh.triangles[:, n]].T - mesh.points[mesh.triangles[:, 0]].T for n in (1, 2)
    )
    areas = (ax * by - ay * bx) / 2
    assert (areas > -1e-12).all()
    return areas.sum()


def grid_over(*keys, **changes):
    return parameter_grid(Scenario(**changes), keys, 20, DEFAULT_STRATEGIES)


def efficiency(result):
    return result.ee_mbit_per_j


def test_a_disc_is_cut_out_along_its_circle():
    regions = SQUARE.regions(lambda points: (np.hypot(*points.T) < 0.73).astype(int), 4)
    disc = paths(regions[1].points, regions[1].rim)
    assert np.hypot(*disc[:-1].T) == pytest.approx(0.73, abs=1e-4)
    assert list(disc[0]) == list(disc[-2])
    assert area(regions[1]) == pytest.approx(np.pi * 0.73**2, rel=3e-3)
    assert np.isnan(paths(regions[0].points, regions[0].rim)[:, 0]).sum() == 2, (
        "the frame, and the hole"
    )


def test_three_regions_meet_without_a_gap():
    def sector(points):
        return (np.arctan2(*(points - 0.031).T) % (2 * np.pi) // (2 * np.pi / 3)).astype(int)

    regions = SQUARE.regions(sector, 3)
    assert len(regions) == 3
    assert sum(map(area, regions.values())) == pytest.approx(4)


def test_a_surface_ends_at_the_greatest_rate():
    for id, surface in all_surfaces(
        grid_over("total_rate_mbps", "cancellation_db"), efficiency
    ).items():
        rate, cancellation, height = surface.whole.points.T
        most = max_total_rate_mbps(Scenario(cancellation_db=60))[id]
        assert rate[cancellation == 60].max() == pytest.approx(most, abs=0.01)
        assert height == pytest.approx(
            solve(total_rate_mbps=rate, cancellation_db=cancellation)[id].ee_mbit_per_j
        )


@pytest.mark.parametrize("changes", [{}, {"max_bits_per_hz": 5}])
def test_the_best_surface_is_the_greatest_efficiency_and_has_no_holes(changes):
    """With a densest modulation, the winner changes at a cliff."""
    grid = grid_over("total_rate_mbps", "cancellation_db", **changes)
    parts = {id: each.winning for id, each in best_surface(grid, efficiency).items()}
    for part in parts.values():
        rate, cancellation, height = part.points.T
        results = solve(total_rate_mbps=rate, cancellation_db=cancellation, **changes)
        best = np.fmax.reduce([*map(efficiency, results.values())])
        assert np.isfinite(height).all()
        assert (~np.isclose(height, best, rtol=1e-3)).sum() <= 2, "only where three regions meet"
    floors = {
        id: grid.share(Mesh(part.points[:, :2], part.triangles)) for id, part in parts.items()
    }
    assert floors == pytest.approx(
        {id: grid.share(each) for id, each in winners(grid).items() if id}, abs=2e-3
    )


def test_an_interpolated_grid_has_nearly_the_same_winners_and_no_holes():
    keys = ("total_rate_mbps", "cancellation_db")
    exact, quick = (
        parameter_grid(Scenario(), keys, 20, DEFAULT_STRATEGIES, each, each)
        for each in (False, True)
    )
    shares = [
        {id: grid.share(region) for id, region in winners(grid).items()} for grid in (exact, quick)
    ]
    assert shares[1] == pytest.approx(shares[0], abs=0.025)
    assert all(
        np.isfinite(each.winning.points).all() for each in best_surface(quick, efficiency).values()
    )


def test_the_winner_changes_where_two_surfaces_cross():
    surface = all_surfaces(grid_over("forward_share", "cancellation_db"), efficiency)["fd-1ts"]
    share, cancellation, _ = surface.winning.points[
        surface.winning.border_with(surface.beaten)[:, 0]
    ].T
    (at_balance,) = cancellation[share == 0.5]
    results = solve(cancellation_db=at_balance)
    assert results["fd-1ts"].ee_mbit_per_j == pytest.approx(
        results["hd-2ts"].ee_mbit_per_j, rel=1e-4
    )


def test_the_grid_holds_the_ridge_and_the_current_point():
    grid = grid_over("forward_share", "cancellation_db", forward_share=0.123, cancellation_db=61.7)
    points = all_surfaces(grid, efficiency)["fd-1ts"].whole.points
    assert [0.123, 61.7] in points[:, :2].tolist()
    assert points[:, 2].max() == pytest.approx(solve(cancellation_db=100)["fd-1ts"].ee_mbit_per_j)
    assert 77.7 in grid_over("distance_ar_m", "cancellation_db", distance_rb_m=77.7).x.values


def test_shares_of_the_map_agree_with_random_points():
    grid = grid_over("total_rate_mbps", "cancellation_db")
    shares = {id: grid.share(region) for id, region in winners(grid).items()}
    rate, cancellation = np.random.default_rng(0).uniform([1, 20], [200, 100], (20_000, 2)).T
    results = solve(total_rate_mbps=rate, cancellation_db=cancellation)
    first = np.argmax(
        [0 * rate, *(np.nan_to_num(each.ee_mbit_per_j) for each in results.values())], axis=0
    )
    counted = {id: np.mean(first == n) for n, id in enumerate([NOBODY, *results]) if n in first}
    assert shares == pytest.approx(counted, abs=0.01)


def test_a_surface_ends_where_idle_power_passes_circuit_power():
    surface = all_surfaces(grid_over("idle_power_a_mw", "base_power_a_mw"), efficiency)["fd-1ts"]
    idle, base, _ = surface.whole.points.T
    assert (idle - base).max() == pytest.approx(0, abs=0.01)
    assert ((idle - base)[np.unique(surface.whole.rim)] > -0.01).sum() > 20
