"""A datasheet with no known words: its numbers show where it starts, and which way it runs."""

from ..errors import InputError
from ..files.cells import Cell, is_marked, is_quantity, quantities, unit_text
from ..files.grid import MAX_COLUMNS, ROWS_SEARCHED, Row, by_line, note_on, transposed
from ..files.header.search import row_of_names
from ..files.header.vocabulary import Headed, Vocabulary


def by_shape(rows: list[Row], vocabulary: Vocabulary) -> Headed:
    """The rows from the header on. Rows that have none get an empty one."""
    top = rows[:ROWS_SEARCHED]
    counts = [0 if is_marked(cells) else len(quantities(cells)) for _, cells in top]
    if not any(counts):
        cause = "no table found: there are no numbers near the top"
        raise InputError(f"{cause}; give {vocabulary.wanted}")
    enough = min(max(counts), 2)  # numbers, for a row of data
    first = next(at for at, count in enumerate(counts) if count >= enough)
    width = len(rows[first][1])

    def is_header(cells: list[Cell]) -> bool:
        if len(cells) > 1 and vocabulary.score(cells).known:
            return len(quantities(cells)) < 2
        return len(cells) >= width and not quantities(cells)

    for at in reversed(range(first)):
        if is_header(rows[at][1]):
            return rows[row_of_names(rows, at) :], by_line, []

    above = [line for (line, _), count in zip(rows[:first], counts, strict=False) if count]
    notes = note_on("line", above, "above the table, and so without effect")
    body = rows[first:]
    measured = [(line, cells) for line, cells in body[:MAX_COLUMNS] if quantities(cells)]
    if _runs_across(measured):
        body, place = transposed(measured)
        if all(map(is_quantity, body[0][1])):  # they have no labels
            body.insert(0, (0, [""] * len(measured)))
        return body, place, [*notes, "the table was read across"]
    widest = max(len(cells) for _, cells in body[:ROWS_SEARCHED])
    empty_header: Row = (body[0][0], [""] * widest)
    return [empty_header, *body], by_line, notes


def _runs_across(rows: list[Row]) -> bool:
    """Whether a table is wider than long, and each row keeps to one unit."""
    numbers = [quantities(cells) for _, cells in rows]
    is_wide = 1 < len(rows) < len(numbers[0])
    return is_wide and all(len(set(map(unit_text, cells))) == 1 for cells in numbers)
