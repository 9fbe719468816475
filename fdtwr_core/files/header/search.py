"""Find the header among the rows, below any titles and notes."""

import re
from collections.abc import Iterable
from itertools import dropwhile, islice

from ...errors import InputError
from ..grid import ROWS_SEARCHED, Alone, Cell, Limits, Place, Row, by_line, is_marked, note_on
from .across import column_of_headers, turned
from .columns import Column, fits, is_quantity
from .vocabulary import Score, Vocabulary

_RULE = re.compile(r"[-=_:+ ]{3,}")


def find_header(
    grid: Iterable[Row], vocabulary: Vocabulary, limits: Limits
) -> tuple[list[Column], list[Row], Place, list[str]]:
    """The columns, the rows below them, where their cells stood, and notes."""
    rows = list(islice((row for row in grid if not _is_rule(row[1])), ROWS_SEARCHED + limits.rows + 2))
    start = _header_index(rows[:ROWS_SEARCHED], vocabulary)
    place: Place = by_line
    if (down := column_of_headers(rows[start:ROWS_SEARCHED], vocabulary)) is not None:
        rows, place, notes = turned(rows, down, vocabulary)
    else:
        below_a_key = dropwhile(lambda row: not vocabulary.score(row[1]).known, rows[:start])
        above = [line for line, cells in below_a_key if _has_numbers(cells)]
        rows, notes = rows[start:], note_on("line", above, "above the header, and so without effect")
    has_units = vocabulary.has_units(rows[:2])
    body = rows[1 + has_units :]
    limits.check_size(len(body), len(rows[0][1]))
    columns, more = vocabulary.read_header(rows[:2], place, plain=down is None)
    if has_units and down is None:
        more += note_on("line", [rows[1][0]], "read as the units of the columns")
    if not body:
        raise InputError(f"{place(rows[0][0], 0)}: there are no rows of values for this header")
    return columns, body, place, notes + more


def _is_rule(cells: list[Cell]) -> bool:
    return all(isinstance(cell, str) and _RULE.fullmatch(cell) for cell in cells) and (
        len(cells) > 1 or isinstance(cells[0], Alone)
    )


def _has_numbers(cells: list[Cell]) -> bool:
    return any(map(is_quantity, cells))


def _header_index(top: list[Row], vocabulary: Vocabulary) -> int:
    if not top:
        raise InputError("the file is empty")
    scores = [vocabulary.score(cells) for _, cells in top]
    if (most := max(scores)) == Score():
        raise InputError(f"no header found: a row near the top must name {vocabulary.wanted}")
    best = next(at for at, score in enumerate(scores) if score == most or score.exact == most.exact > 0)
    # A title or a comment may hold keys too. Then a better header follows before any data does.
    ranks = [(score.known, not is_marked(cells)) for score, (_, cells) in zip(scores, top, strict=True)]
    under = [vocabulary.column(str(cell)) for cell in top[best][1]]
    data = (at for at, (_, cells) in enumerate(top) if at > best and (_has_numbers(cells) or fits(under, cells)))
    return max(range(best, next(data, len(top))), key=ranks.__getitem__)
