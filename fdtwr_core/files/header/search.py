"""Find the header among the rows, below any titles and notes."""

import re
from collections.abc import Iterable
from functools import partial
from itertools import dropwhile, islice

from ...errors import InputError
from ..cells import AROUND_UNITS, NO_UNIT, Alone, Cell, is_marked, is_unit, quantities
from ..grid import ROWS_SEARCHED, Limits, Row, by_line, note_on
from ..values.table import Table
from .across import column_of_headers, keys_down, turned
from .columns import fits
from .vocabulary import Headed, Score, Vocabulary

_RULE = re.compile(r"[-=_:+ ]{3,}")


def find_header(grid: Iterable[Row], vocabulary: Vocabulary, limits: Limits) -> Table:
    """The columns, and all rows below them."""
    without_rules = ((line, cells) for line, cells in grid if not _is_rule(cells))
    rows = list(islice(without_rules, ROWS_SEARCHED + limits.rows + 2))
    rows, place, notes = _from_header(rows, vocabulary)
    header_line, headers = rows[0]
    has_units = vocabulary.has_units(rows[:2]) or (len(rows) > 2 and _says_no_units(rows[1][1]))
    body = rows[2:] if has_units else rows[1:]
    limits.check_size(len(body), len(headers))
    if has_units and place is by_line:
        notes += note_on("line", [rows[1][0]], "read as the units of the columns")
    if not body:
        raise InputError(f"{place(header_line, 0)}: there are no rows of values for this header")
    columns = vocabulary.settle(vocabulary.columns(rows[:2]), body, partial(place, header_line))
    return Table(columns, body, place, notes)


def _from_header(rows: list[Row], vocabulary: Vocabulary) -> Headed:
    """The rows from the header on, turned if they ran across."""
    if not rows:
        raise InputError("the file is empty")
    start = _header_index(rows[:ROWS_SEARCHED], vocabulary)
    if start is None:
        return vocabulary.without_header(rows)
    top = rows[start:ROWS_SEARCHED]
    down = column_of_headers(top, vocabulary)
    if down is None:
        # It may be a row without values, in a table that runs across and began above it.
        with_numbers = [(line, cells) for line, cells in rows[:start] if quantities(cells)]
        down = column_of_headers(top + with_numbers, vocabulary)
    if down is None:
        known = vocabulary.score(top[0][1]).known
    else:
        known = len(keys_down(top, down, vocabulary))
    if vocabulary.optional and known < 2:  # one word may as well be a title's
        return vocabulary.without_header(rows)
    if down is not None:
        return turned(rows, down, vocabulary)
    below_a_key = dropwhile(lambda row: not vocabulary.score(row[1]).known, rows[:start])
    above = [line for line, cells in below_a_key if quantities(cells)]
    return rows[start:], by_line, note_on("line", above, "above the header, and so without effect")


def row_of_names(rows: list[Row], at: int) -> int:
    """A header's index: `at`, or the one before if this row holds only the units of its names."""
    cells = rows[at][1]
    names = rows[at - 1][1] if at else []
    units = [cell for cell in cells if cell not in NO_UNIT]
    only_units = any(map(is_unit, cells)) and all(map(is_unit, units))
    has_names = len(names) >= len(cells) and not quantities(names)
    return at - 1 if only_units and has_names and not is_marked(names) else at


def _says_no_units(cells: list[Cell]) -> bool:
    return all(isinstance(cell, str) and not cell.strip(AROUND_UNITS + "-–—") for cell in cells)


def _is_rule(cells: list[Cell]) -> bool:
    """Whether a row is only a line drawn with dashes or the like."""
    only_dashes = all(isinstance(cell, str) and _RULE.fullmatch(cell) for cell in cells)
    return only_dashes and (len(cells) > 1 or isinstance(cells[0], Alone))


def _header_index(top: list[Row], vocabulary: Vocabulary) -> int | None:
    """The index of the header among the top rows; None if no word in them is known."""
    rows = [cells for _, cells in top]
    scores = [vocabulary.score(cells) for cells in rows]
    most = max(scores)
    if most == Score():
        return None
    first = next(
        at for at, score in enumerate(scores) if score == most or score.exact == most.exact > 0
    )
    # A title or a comment may hold keys too. Then a better header follows before any data does.
    columns = [vocabulary.column(str(cell)) for cell in rows[first]]
    later = range(first + 1, len(rows))
    data = (at for at in later if quantities(rows[at]) or fits(columns, rows[at]))
    candidates = range(first, next(data, len(rows)))
    best = max(candidates, key=lambda at: (scores[at].known, not is_marked(rows[at])))
    return row_of_names(top, best)  # units may say more than the names above them
