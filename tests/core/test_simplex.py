"""The dual simplex method against SciPy's `linprog`."""

import numpy as np
import pytest
from scipy.optimize import linprog

from fdtwr_core.simplex import Programmes

SIZE, ROWS, COLUMNS = 40, 4, 9


def reference(matrix, costs, wanted, equalities):
    if equalities:
        return linprog(costs, A_eq=matrix, b_eq=wanted)
    return linprog(costs, A_ub=-matrix, b_ub=-wanted)


@pytest.mark.parametrize("equalities", [False, True])
def test_a_batch_is_solved_and_solved_again_for_other_wants(equalities):
    rng = np.random.default_rng(0)
    matrices, costs = rng.uniform(-1, 1, (SIZE, ROWS, COLUMNS)), rng.uniform(0, 1, (SIZE, COLUMNS))
    programmes = Programmes(matrices, costs, equalities=equalities)
    for wants in rng.uniform(0, 1, (3, SIZE, ROWS)):
        amounts = programmes.solve(wants)
        assert 0 < np.isnan(amounts[:, 0]).sum() < SIZE
        for index, wanted in enumerate(wants):
            expected = reference(matrices[index], costs[index], wanted, equalities)
            assert np.isfinite(amounts[index]).all() == expected.success
            if expected.success:
                by_column = np.bincount(programmes.basis[index], amounts[index], COLUMNS + ROWS)
                assert by_column[:COLUMNS] == pytest.approx(expected.x, abs=1e-9)
                assert programmes.reduced_costs[index] == pytest.approx(
                    expected.lower.marginals, abs=1e-9
                )
                if not equalities:
                    assert programmes.prices[index] == pytest.approx(
                        -expected.ineqlin.marginals, abs=1e-9
                    )


@pytest.mark.parametrize("equalities", [False, True])
def test_a_single_programme_needs_no_batch(equalities):
    rng = np.random.default_rng(2)
    matrix, costs = rng.uniform(-1, 1, (ROWS, COLUMNS)), rng.uniform(0, 1, COLUMNS)
    programme = Programmes(matrix, costs, equalities=equalities)
    for wanted in rng.uniform(-1, 1, (SIZE, ROWS)):
        amounts = programme.solve(wanted)
        cost = amounts @ np.append(costs, np.zeros(ROWS))[programme.basis]
        expected = reference(matrix, costs, wanted, equalities)
        assert cost == pytest.approx(expected.fun if expected.success else np.nan, nan_ok=True)


def test_rounding_does_not_meet_a_want_beyond_a_straight_edge():
    """All columns lie on one line, so their slopes are zero but for rounding."""
    along = np.random.default_rng(1).uniform(0, 1, (SIZE, 50))
    matrices = np.stack([np.ones_like(along), 0.7 * along, 0.3 * (1 - along)], axis=1)
    amounts = Programmes(matrices, along**2, equalities=True).solve(
        np.tile([1, 0.35, 0.16], (SIZE, 1))
    )
    assert np.isnan(amounts).all()


def test_a_cost_of_minus_zero_is_one_of_zero():
    programme = Programmes(np.array([[-1.0, 0.5]]), np.array([-0.0, 1.0]))
    assert programme.solve(np.ones(1)).tolist() == [2.0]
