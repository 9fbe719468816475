"""The dual simplex method, for linear programmes with few rows and many columns.

Each asks for the amounts x ≥ 0 with the least costs·x, such that matrix·x ≥ wanted. A *basis* is
one column for each row, and only those have an amount. The method starts with no cost at all and
the wants unmet. Each pivot then meets the worst want at the least rise in cost, so the prices of
the rows give a lower bound throughout.
"""

from dataclasses import dataclass

import numpy as np

from .arrays import Floats, Indices, anywhere, minimum, select, where

# What begins an index into every programme's own array: nothing for a single programme, whose
# entries are then scalars and far quicker to reach.
_Index = tuple[Indices, ...]


class Programmes:
    """One linear programme, or a batch of them along a first axis. No cost may be negative.

    With `equalities`, matrix·x must equal what is wanted. Scale the columns so that their greatest
    entries are near 1. Each `solve` starts from the last one's basis, so wants that differ little
    take few pivots.
    """

    def __init__(self, matrix: Floats, costs: Floats, *, equalities: bool = False) -> None:
        *batch, rows, self._columns = matrix.shape
        identity = np.tile(np.eye(rows), (*batch, 1, 1))
        # Each row's slack is a further column. That of an equality is zero, so once out of the
        # basis it stays out.
        slacks = np.zeros_like(identity) if equalities else -identity
        self._equalities = equalities
        costs = np.abs(costs)  # a cost of −0 would turn a sign in the ratio test
        self._tableau = _Tableau(
            matrix=np.concatenate([matrix, slacks], axis=-1),
            reduced_costs=np.concatenate([costs, np.zeros((*batch, rows))], axis=-1),
            basis=np.tile(self._columns + np.arange(rows), (*batch, 1)),
            inverse=-identity,
        )

    @property
    def basis(self) -> Indices:
        """The columns that have an amount. An index past the matrix stands for a row's slack."""
        return self._tableau.basis

    @property
    def reduced_costs(self) -> Floats:
        """How much more each column costs than it is worth at the rows' prices; 0 in the basis."""
        return self._tableau.reduced_costs[..., : self._columns]

    @property
    def prices(self) -> Floats:
        """What one more unit of each want would cost. Only for inequalities."""
        return self._tableau.reduced_costs[..., self._columns :]

    @np.errstate(all="ignore")
    def solve(self, wanted: Floats) -> Floats:
        """The amounts of the basis' columns; NaN where nothing meets the wants."""
        answers = np.full(wanted.shape, np.nan)
        tableau = self._tableau
        each = places = tableau.each()  # `places` are those of the unfinished ones in the batch
        # Tiny wants are met by columns that give as little, so rounding is judged against them.
        most_wanted = abs(wanted[*each, wanted.argmax(axis=-1)])
        # A programme may pass through a whole series of similar columns, one by one.
        for _ in range(tableau.matrix.shape[-1]):
            amounts = np.matvec(tableau.inverse, wanted)
            faults = self._faults(tableau.basis, amounts)
            leaving = faults.argmax(axis=-1)
            solved = faults[*each, leaving] <= 1e-10 * most_wanted
            if not anywhere(~solved):
                answers[places] = amounts
                break
            pivot = tableau.best_pivot(each, leaving, amounts, minimum(1e-11, 1e-6 * most_wanted))
            finished = solved | (pivot.step == np.inf)
            if anywhere(finished):  # those leave the batch
                answers[places] = np.where(solved[..., None], amounts, np.nan)
                if finished.all():
                    break
                self._keep(places, tableau)
                unfinished = select((tableau, pivot, places, wanted, most_wanted), ~finished)
                tableau, pivot, places, wanted, most_wanted = unfinished
                each = tableau.each()
            tableau.exchange(each, pivot)
        self._keep(places, tableau)
        return answers

    def corrected(self, amounts: Floats, wanted: Floats) -> Floats:
        """What `solve` gave, without the pivots' rounding, which may swamp a tiny amount."""
        columns = np.take_along_axis(self._tableau.matrix, self.basis[..., None, :], axis=-1)
        missing = wanted - np.matvec(columns, amounts)
        return amounts + np.matvec(self._tableau.inverse, missing)

    def _faults(self, basis: Indices, amounts: Floats) -> Floats:
        """How far each amount is below zero; or for the slack of an equality, how far from zero."""
        if self._equalities:
            return np.where(basis >= self._columns, np.abs(amounts), -amounts)
        return -amounts

    def _keep(self, places: _Index, part: "_Tableau") -> None:
        """Copies the progress of some programmes back into the whole batch."""
        if part is not self._tableau:
            self._tableau.reduced_costs[places] = part.reduced_costs
            self._tableau.basis[places] = part.basis
            self._tableau.inverse[places] = part.inverse


@dataclass
class _Pivot:
    leaving: Indices  # a place in the basis
    entering: Indices  # a column
    slopes: Floats  # how each reduced cost falls as the prices move
    step: Floats  # how far they move; infinite where no column can mend the fault


@dataclass
class _Tableau:
    matrix: Floats  # with the slacks' columns
    reduced_costs: Floats
    basis: Indices
    inverse: Floats  # of the columns that are in the basis

    def each(self) -> _Index:
        return (np.arange(len(self.basis)),) if self.basis.ndim > 1 else ()

    def best_pivot(
        self, each: _Index, leaving: Indices, amounts: Floats, least_slope: Floats
    ) -> _Pivot:
        """The ratio test: prices move until a column's reduced cost is zero, and that enters."""
        row = np.sign(amounts[*each, leaving])[..., None] * self.inverse[*each, leaving]
        slopes = np.vecmat(row, self.matrix)
        # The basis' own slopes are these, but for rounding.
        slopes[*each, self.basis.T] = 0
        slopes[*each, self.basis[*each, leaving]] = -1

        rounding = np.abs(row).max(axis=-1) * least_slope
        # The least cost / slope is the greatest slope / cost, which no negative slope can be.
        entering = ((slopes - rounding[..., None]) / self.reduced_costs).argmax(axis=-1)
        slope, cost = slopes[*each, entering], self.reduced_costs[*each, entering]
        return _Pivot(leaving, entering, slopes, where(slope > rounding, cost / slope, np.inf))

    def exchange(self, each: _Index, pivot: _Pivot) -> None:
        """Moves the prices, and brings a column into the basis by Gauss–Jordan elimination."""
        self.reduced_costs -= pivot.step[..., None] * pivot.slopes
        np.abs(self.reduced_costs, out=self.reduced_costs)  # rounding may leave one below zero

        self.basis[*each, pivot.leaving] = pivot.entering
        column = self.matrix.mT[*each, pivot.entering]
        weights = np.matvec(self.inverse, column)  # with which the old basis makes up that column
        row = self.inverse[*each, pivot.leaving] / weights[*each, pivot.leaving, None]
        self.inverse -= weights[..., :, None] * row[..., None, :]
        self.inverse[*each, pivot.leaving] = row
