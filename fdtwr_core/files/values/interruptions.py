"""The comments, and the headers of joined files, that stand between rows of data."""

from ...errors import InputError
from ..cells import SHEET_ERROR, Alone, Cell, is_marked
from ..grid import Row, cell_at, note_on
from ..header.columns import fits
from ..header.vocabulary import Vocabulary
from .table import Table


def without_interruptions(table: Table, vocabulary: Vocabulary) -> Table:
    """The table without comments and repeated headers. A row that could be data always stays."""
    headers: list[Cell] = [column.header for column in table.columns]
    kept, comments, repeats, marked = [], [], [], []
    rows = enumerate(table.rows)
    for index, (line, cells) in rows:
        if fits(table.columns, cells):
            kept.append((line, cells))
            if str(cells[0]).startswith("# "):
                marked.append(line)
        elif _is_header(table, cells, vocabulary):
            again = table.rows[index : index + 2]
            _refuse_other_header(table, again, vocabulary)
            repeats.append(line)
            if vocabulary.has_units(again):
                next(rows)
        elif vocabulary.has_units([(0, headers), (line, cells)]):
            cause = "these units must stand directly below the header"
            raise InputError(f"{table.place(line, 0)}: {cause}")
        elif _is_comment(table, cells):
            comments.append(line)
        else:
            kept.append((line, cells))
    if not kept:
        cause = "there are no rows of values, only comments and headers"
        raise InputError(f"{table.place(table.rows[0][0], 0)}: {cause}")
    notes = note_on("line", comments, "left out as a comment")
    notes += note_on("line", repeats, "the header again, left out")
    notes += note_on("line", marked, "starts with #, but fits the header, and so counts")
    return table.keeping(kept, notes)


def _refuse_other_header(table: Table, rows: list[Row], vocabulary: Vocabulary) -> None:
    """Refuse a later header, with any row of units, unless it means what the first does."""
    first = [vocabulary.meaning(column) for column in table.columns]
    later = [vocabulary.meaning(column) for column in vocabulary.columns(rows)]
    if later != first:
        cause = "another header, with other columns or units"
        advice = "make the parts alike, or read them one by one"
        raise InputError(f"{table.place(rows[0][0], 0)}: {cause}; {advice}")


def _is_header(table: Table, cells: list[Cell], vocabulary: Vocabulary) -> bool:
    if is_marked(cells):
        return vocabulary.score(cells).known >= len(table.keys)
    under_keys = ((cell_at(cells, at), column.header) for at, column in table.keys)
    return any(vocabulary.key(cell) or cell == header for cell, header in under_keys)


def _is_comment(table: Table, cells: list[Cell]) -> bool:
    """Whether a row is a comment. One named `#1` or `#east` is a scenario, even with a bad cell."""
    first = str(cells[0])
    is_rule = len(cells) == 1 and not first.strip("#")  # though ### is also a spreadsheet's error
    if not is_marked(cells) or (SHEET_ERROR.fullmatch(first) and not is_rule):
        return False
    if table.columns[0].parameter or isinstance(cells[0], Alone) or first.lstrip("#")[:1].isspace():
        return True
    is_numbered = first[1:2].isdigit()
    has_a_value = any(column.holds(cell_at(cells, at)) for at, column in table.keys)
    return not (is_numbered or has_a_value)
