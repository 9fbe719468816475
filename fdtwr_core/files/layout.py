"""From the rows of a file to a table: find its header, and leave out the lines that are no data."""

import re
from collections.abc import Iterable
from itertools import dropwhile, islice

from ..errors import InputError
from .columns import Score, Vocabulary, is_quantity
from .rows import ROWS_SEARCHED, Alone, Cell, Limits, Row, cell_at, is_marked
from .table import Place, Table, by_line, note_on
from .totals import without_totals
from .turned import column_of_headers, turned

_RULE = re.compile(r"[-=_:+ ]{3,}")
_SHEET_ERROR = re.compile(r"#[A-ZÀ-Ý][\w/]*[!?]|#N/?[AV]|#{3,}")  # such as #DIV/0!


def lay_out(source: Iterable[Row], vocabulary: Vocabulary, limits: Limits, separator: str = "") -> Table:
    rows = list(islice((row for row in source if not _is_rule(row[1])), ROWS_SEARCHED + limits.rows + 2))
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
    table = _without_interruptions(Table(columns, body, place, notes + more, separator), vocabulary)
    if not table.rows:
        raise InputError(f"{place(rows[0][0], 0)}: there are no rows of values for this header")
    return without_totals(table)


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
    under = Table([vocabulary.column(str(cell)) for cell in top[best][1]], [], by_line, [])
    data = (at for at, (_, cells) in enumerate(top) if at > best and (_has_numbers(cells) or _fits(under, cells)))
    return max(range(best, next(data, len(top))), key=ranks.__getitem__)


def _without_interruptions(table: Table, vocabulary: Vocabulary) -> Table:
    """Comments and repeated headers are sought only among rows that cannot be data, so no scenario is lost."""
    kept, comments, repeats, marked = [], [], [], []
    rows = enumerate(table.rows)
    for index, (line, cells) in rows:
        if _fits(table, cells):
            kept.append((line, cells))
            marked += [line] * str(cells[0]).startswith("# ")
        elif _is_header(table, cells, vocabulary):
            again = table.rows[index : index + 2]
            columns, _ = vocabulary.read_header(again, table.place, plain=True)
            if [each.meaning for each in columns] != [each.meaning for each in table.columns]:
                message = "another header, with other columns or units; make the parts alike, or read them one by one"
                raise InputError(f"{table.place(line, 0)}: {message}")
            repeats.append(line)
            if vocabulary.has_units(again):
                next(rows)
        elif vocabulary.has_units([(0, [each.header for each in table.columns]), (line, cells)]):
            raise InputError(f"{table.place(line, 0)}: these units must stand directly below the header")
        elif _is_comment(table, cells):
            comments.append(line)
        else:
            kept.append((line, cells))
    notes = note_on("line", comments, "left out as a comment") + note_on("line", repeats, "the header again, left out")
    return table.keeping(kept, notes + note_on("line", marked, "starts with #, but fits the header, and so counts"))


def _fits(table: Table, cells: list[Cell]) -> bool:
    """Whether a row could be data."""
    for at, column in table.keys:
        cell = cell_at(cells, at)
        if not is_marked(cells) and (not isinstance(cell, str) or cell[:1].isdigit()):
            return True  # the usual case, quickly; any faults are reported later
        if cell != "" and not column.holds(cell):
            return False
    return not table.misfit(cells)


def _is_header(table: Table, cells: list[Cell], vocabulary: Vocabulary) -> bool:
    if is_marked(cells):
        return vocabulary.score(cells).known >= len(table.keys)
    return any(vocabulary.key(cell_at(cells, at)) for at, _ in table.keys)


def _is_comment(table: Table, cells: list[Cell]) -> bool:
    """A row named `#1` or `#east` is a scenario, even with a bad cell."""
    first = str(cells[0])
    if not is_marked(cells) or (_SHEET_ERROR.fullmatch(first) and (len(cells) > 1 or first.strip("#"))):
        return False
    if table.columns[0].parameter or isinstance(cells[0], Alone) or first.lstrip("#")[:1].isspace():
        return True
    return not first[1:2].isdigit() and not any(column.holds(cell_at(cells, at)) for at, column in table.keys)
