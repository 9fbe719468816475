"""Tables as papers lay them out: parameters down, and scenarios across."""

import re

from ...errors import InputError, quoted
from ...inputs.values import plain_key
from ..cells import Alone, Cell, is_marked
from ..grid import MAX_COLUMNS, Row, by_line, cell_at, cells_under, transposed, trimmed
from .columns import TEXT_HEADERS, stray, unparted
from .vocabulary import Headed, Vocabulary

# The headings of columns that describe the parameters, and are no scenarios.
_DESCRIPTION = re.compile(
    r"(symbol|notation|description|meaning|label|note|comment|remark|source|unit)s?"
)


def column_of_headers(rows: list[Row], vocabulary: Vocabulary) -> int | None:
    """The column down which the parameters run; None if they seem to run along the first row.

    That row must name one parameter, with others below it, or with its values beside it.
    """
    (_, first), *others = rows
    keys = vocabulary.keys(first)
    if len(set(keys) - {None}) != 1:
        return None
    places = [at for at, key in enumerate(keys) if key]  # a label may stand beside its key
    at = places[-1]
    column = vocabulary.column(str(first[at]))
    if any(column.holds(cell) for place in places for cell in cells_under(others, place)):
        return None
    if keys_down(others, at, vocabulary) - {keys[at]}:
        return at
    has_values_beside = any(map(column.holds, first[at + 1 :]))
    return at if has_values_beside and "" not in cells_under(others, at) else None


def keys_down(rows: list[Row], at: int, vocabulary: Vocabulary) -> set[str]:
    """The keys that a column's cells name."""
    return {key for _, cells in rows if (key := _key_at(cells, at, vocabulary))}


def _key_at(cells: list[Cell], at: int, vocabulary: Vocabulary) -> str | None:
    return vocabulary.keys(cells)[at] if at < len(cells) else None


def turned(rows: list[Row], down: int, vocabulary: Vocabulary) -> Headed:
    """A header, any units and a row for each scenario."""
    rows, headings = _parameter_rows(rows, down, vocabulary)
    columns, place = transposed(rows)
    across = {at: trimmed(at, cells) for at, cells in columns}
    header = across.pop(down)
    headed = {at: plain_key(str(cell_at(headings, at))) for at in across}
    described = [at for at in across if _DESCRIPTION.fullmatch(headed[at])]
    may_be_units = [at for at in across if at not in described or headed[at].startswith("unit")]
    units = [at for at in may_be_units if vocabulary.has_units([header, across[at]])][-1:]
    filled = [at for at, cells in across.values() if cells]
    scenarios = [at for at in filled if at > down and at not in described + units]
    if not scenarios:
        cause = "the parameters run down, so their values must stand to the right of them"
        raise InputError(f"{place(down, 0)}: {cause}")
    for at in scenarios:
        if headings and at >= len(headings):
            _, cells = across[at]
            raise InputError(f"{place(at, len(cells) - 1)}: {stray(cells[-1])}")
    note = "the parameters run down, so the table was read across"
    if left_out := [quoted(headings[at]) for at in described if at not in units]:
        note += f", without {', '.join(left_out)}"
    return [header, *(across[at] for at in units + scenarios)], place, [note]


def _parameter_rows(
    rows: list[Row], down: int, vocabulary: Vocabulary
) -> tuple[list[Row], list[Cell]]:
    """The rows without titles, comments and the headings of sections; and any columns' headings."""

    def is_parameter(cells: list[Cell]) -> bool:
        name = str(cell_at(cells, down))
        return bool(_key_at(cells, down, vocabulary) or vocabulary.near_key(name))

    starts = (
        at for at, (_, cells) in enumerate(rows) if is_parameter(cells) and not is_marked(cells)
    )
    start = _start_of_headings(rows, next(starts, 0), down)
    kept: list[Row] = []
    for line, cells in rows[start:]:
        if is_marked(cells) and (kept or is_parameter(cells)):
            continue
        if isinstance(cells[0], Alone) and re.search(r"\s[-+]?\d", cells[0]):
            raise InputError(f"{by_line(line, 0)}: {unparted(cells[0])}")
        if len(cells) > down + 1 or is_parameter(cells):
            kept.append((line, cells))
    if not 0 < len(kept) <= MAX_COLUMNS:
        limit = f"1 to {MAX_COLUMNS} of them"
        raise InputError(f"a table whose parameters run down holds {limit}, not {len(kept):,}")
    line, headings = kept[0]
    if is_parameter(headings):
        return kept, []
    labels = [plain_key(str(cell)) for cell in cells_under(kept, down)]
    if "name" not in labels and labels[0] not in TEXT_HEADERS:  # the headings name the scenarios
        kept[0] = line, [*headings[:down], "name", *headings[down + 1 :]]
    return kept, headings


def _start_of_headings(rows: list[Row], first: int, down: int) -> int:
    """The index of the top row of headings above the `first` parameter; `first` if there is none.

    A section's heading may stand between them, and has no cell above a value.
    """
    start, least_width = first, down + 2
    for at in reversed(range(first)):
        width = len(rows[at][1])
        if width >= least_width:
            start, least_width = at, width
        elif start < first:
            break
    return start
