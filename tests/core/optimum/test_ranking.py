"""One rule for ties, wherever a winner is named."""

import numpy as np
import pytest

from fdtwr_core import Scenario, solve
from fdtwr_core.optimum.ranking import NO_ROW, best_rows, levelled
from fdtwr_core.optimum.result import most_efficient, results_at
from fdtwr_core.physics.strategies import plugins
from fdtwr_core.studies.grids import NOBODY, parameter_grid, winners
from layouts.fragments.verdict import verdict_of
from tests.harness import LEAK

RATES = np.linspace(5, 70, 14)


def test_rounding_breaks_no_tie_but_a_millionth_does():
    table = np.array(
        [[5, 5, np.nan, np.nan], [5 + 1e-12, 5 + 5e-6, 1e-300, np.nan], [4, 4, np.nan, np.nan]]
    )
    assert best_rows(table).tolist() == [0, 1, 1, NO_ROW]
    table_after = levelled(table)
    assert table_after[0, 0] == table_after[1, 0]
    np.testing.assert_array_equal(table_after[:, 1:], table[:, 1:])


@pytest.mark.parametrize("ids", [("fd-2ts", "fd-2ts-leak"), ("fd-2ts-leak", "fd-2ts")])
def test_of_two_ways_to_write_one_scheme_the_first_wins_everywhere(ids):
    strategies = plugins.load_plugins([str(LEAK)]).chosen(ids)
    results = solve(total_rate_mbps=RATES, strategies=strategies)
    first, second = (each.ee_mbit_per_j for each in results.values())
    assert (second != first).any(), "in one of the two orders, rounding favours the second"

    best = [most_efficient(results_at(results, index)) for index in range(RATES.size)]
    assert {result.strategy for result in best} == {ids[0]}
    grid = parameter_grid(Scenario(), ("total_rate_mbps", "cancellation_db"), 10, strategies)
    assert list(winners(grid)) == [ids[0], NOBODY]
    headlines = verdict_of(results, None, {}, beside_the_cards=True).headline
    assert (
        headlines.count(f"{strategies[0].name}, wins: ")
        == headlines.count("the same as")
        == RATES.size
    )
    assert "wins" not in verdict_of(results, ids[1], {}, beside_the_cards=True).headline
