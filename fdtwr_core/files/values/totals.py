"""The rows of totals and averages that spreadsheets put below a table."""

import math
import re
from collections.abc import Sequence
from decimal import Decimal

from ...errors import InputError, quoted
from ...inputs.parameters import Number
from ...inputs.values import number_and_unit, parse_number
from ..cells import Cell, Percentage, unit_text
from ..grid import Row, cells_under
from ..header.columns import Column, misfit
from .table import Table

_NAME = re.compile(r"(?:grand )?(total|sum|average|avg|mean)s?[.:]?", re.IGNORECASE)
_FORMULA = ("=SUM(", "=AVERAGE(", "=SUBTOTAL(")  # that was never calculated
_ANY_NUMBER = Number("", "", "", "", (0, 0), (0, 0), 0, "", fraction=True)
_MOST_ROWS = 4


def without_totals(table: Table) -> Table:
    """The table without last rows that are named as a total or a mean, and hold nothing else."""
    end = len(table.rows)
    earliest = max(end - _MOST_ROWS, 1)
    while end > earliest and _names_in(table.rows[end - 1][1]):
        end -= 1
    rows, notes = table.rows[:end], []
    for line, cells in table.rows[end:]:
        at = _names_in(cells)[0]
        name = f"{table.place(line, at)}: {quoted(cells[at])}"
        if _sums_up(table, rows, cells, at):
            notes.append(f"{name} sums up the others, and was left out")
        else:
            notes.append(f"{name} does not sum up the others, and so counts")
            rows.append((line, cells))
    return table.keeping(rows, notes) if notes else table


def _names_in(cells: list[Cell]) -> list[int]:
    """The columns in which a row has a word such as Total."""
    return [at for at, cell in enumerate(cells) if isinstance(cell, str) and _NAME.fullmatch(cell)]


def _sums_up(table: Table, rows: list[Row], cells: list[Cell], name_at: int) -> bool:
    """Whether each cell beside the name is empty, or is that figure of the rows above."""
    is_mean = not re.search("total|sum", str(cells[name_at]), re.IGNORECASE)
    figures = [*cells[:name_at], "", *cells[name_at + 1 :]]
    if misfit(table.columns, figures):
        return False
    filled = [(at, cell) for at, cell in enumerate(figures) if cell != ""]
    return all(_is_figure(table, rows, at, cell, is_mean) for at, cell in filled)


def _is_figure(table: Table, rows: list[Row], at: int, cell: Cell, is_mean: bool) -> bool:
    """Whether a cell is its column's sum or mean, with their units or without."""
    if str(cell).upper().startswith(_FORMULA):
        return True
    mark, above = table.decimal_mark, list(cells_under(rows, at))
    if _matches(table.columns[at], above, cell, mark, is_mean):
        return True
    # A spreadsheet adds the numbers as they stand, be they in decibels.
    units = {unit_text(each) for each in [*above, cell]} - {""}
    bare = [_without_unit(each) for each in above]
    return len(units) <= 1 and _matches(Column(""), bare, _without_unit(cell), mark, is_mean)


def _without_unit(cell: Cell) -> Cell:
    return number_and_unit(cell)[0] if isinstance(cell, str) else float(cell)


def _matches(
    column: Column, above: Sequence[Cell], cell: Cell, mark: str | None, is_mean: bool
) -> bool:
    """Whether a cell is the sum or the mean of those above, as far as its digits show."""
    read = (_number(column, each, mark) for each in above)
    numbers = [number for number in read if not math.isnan(number)]
    if not numbers:
        return False
    figure = sum(numbers) / len(numbers) if is_mean else sum(numbers)
    given = _number(column, cell, mark)
    digits, _ = number_and_unit(str(cell))
    shown = Decimal(repr(_number(Column(""), digits, mark))).normalize()
    if not shown.is_finite() or not shown or not isinstance(cell, str):
        return math.isclose(figure, given, rel_tol=1e-9)
    # 33.3 stands for anything within 0.05 of it, whatever its unit.
    last_place = min(int(shown.as_tuple().exponent), 0)
    rounding_share = float(Decimal("0.5").scaleb(last_place) / shown)
    return abs(figure - given) <= abs(given * rounding_share) * (1 + 1e-9)


def _number(column: Column, cell: Cell, mark: str | None) -> float:
    """A cell's number, or NaN. It may be out of its parameter's range, as a sum often is."""
    parameter = column.parameter if isinstance(column.parameter, Number) else _ANY_NUMBER
    if isinstance(cell, Percentage):
        return cell
    own_mark = mark if isinstance(cell, str) else "."
    try:
        return parse_number(parameter, str(cell), own_mark, column.unit)
    except InputError:
        return math.nan
