"""Merged cells: a value counts in every row and column that it spans, a header or title once."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import islice, product

from ...errors import InputError
from ..cells import Cell, is_quantity, is_unit
from ..grid import MAX_COLUMNS, Limits, Row, cell_at, trimmed
from ..header.vocabulary import Vocabulary
from .sheet import Span


def unmerged(
    rows: list[Row], spans: list[Span], vocabulary: Vocabulary, limits: Limits
) -> list[Row]:
    """The rows, with each merged value in all the cells that it reaches."""
    if not spans:
        return rows
    grid = {line: list(cells) for line, cells in rows}
    covered = list(islice(_covered(spans, sorted(grid)), limits.cells + 1))
    if len(covered) > limits.cells:
        raise InputError(f"the sheet has more merged cells than the limit of {limits.cells:,}")
    for _, line, at in covered:
        if at < len(grid[line]):
            grid[line][at] = ""  # some programs keep what a merge hides
    # A row or a column with nothing of its own only makes its neighbour larger.
    uncovered = (trimmed(line, cells) for line, cells in grid.items())
    own = {line: cells for line, cells in uncovered if cells}
    columns = {at for cells in own.values() for at, cell in enumerate(cells) if cell != ""}
    reach = {span: _reach(own.get(span.top, []), span.left, vocabulary) for span in spans}
    for span, line, at in covered:
        value, down, across = reach[span]
        is_reached = (down or line == span.top) and (across or at == span.left)
        if is_reached and line in own and at in columns:
            grid[line] += [""] * (at + 1 - len(grid[line]))
            grid[line][at] = value
    return [trimmed(line, grid[line]) for line in own]


def _covered(spans: list[Span], lines: list[int]) -> Iterator[tuple[Span, int, int]]:
    """The span, line and column of each cell in these lines that a span's first cell hides."""
    for span in spans:
        columns = range(span.left, min(span.right, MAX_COLUMNS) + 1)
        if not columns:
            continue
        first, end = bisect_left(lines, span.top), bisect_right(lines, span.bottom)
        for line, at in product(lines[first:end], columns):
            if (line, at) != (span.top, span.left):
                yield span, line, at


def _reach(cells: list[Cell], at: int, vocabulary: Vocabulary) -> tuple[Cell, bool, bool]:
    """A merged cell's value, and whether it reaches down and across."""
    value = cell_at(cells, at)
    if is_quantity(value) or is_unit(value):
        return value, True, True
    if vocabulary.key(value):
        return value, False, False
    is_in_header = vocabulary.score(cells).known > 0
    is_title = sum(cell != "" for cell in cells) <= 1
    return value, not is_in_header, not is_title
