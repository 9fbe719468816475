"""Two habits of datasheets: a Unit column beside Min, Typ and Max, and tables from a PDF."""

import re
from dataclasses import replace
from itertools import pairwise, takewhile

from ..files.cells import AROUND_UNITS, Cell, is_quantity
from ..files.grid import ROWS_SEARCHED, cell_at
from ..files.values.table import Table
from ..inputs.units import find_unit
from ..inputs.values import is_number

_UNIT_HEADER = re.compile(r"units?", re.IGNORECASE)
_LIMIT_HEADER = re.compile(r"(min|typ|nom|max|value)\w*\.?", re.IGNORECASE)
_NAME_HEADER = re.compile(r"(symbol|parameter|description|characteristic)s?", re.IGNORECASE)
_LAST_WORD = re.compile(
    r"power|current|consumption|draw|voltage|efficiency|setting|register|level", re.IGNORECASE
)
_SINGLE_SPACED = re.compile(r"[^\s;|]++( [^\s;|]++)++")
_MOST_WORDS = 60
_NEVER_LAST = ("at", "of", "in", "test")  # in a header
NO_VALUE = ("", "-", "–", "—")


def with_units_in_cells(table: Table) -> Table:
    """The table with each Unit column's units behind the bare numbers that it speaks of."""
    rows = [(line, list(cells)) for line, cells in table.rows]
    for unit_at, column in enumerate(table.columns):
        if unit_at == 0 or not _UNIT_HEADER.fullmatch(column.header):
            continue
        bare = _columns_served(table, unit_at)
        unit: Cell = ""
        for _, cells in rows:
            unit = cell_at(cells, unit_at) or unit  # a merged cell stands once
            for at in bare:
                if _is_unit(unit) and is_number(str(cell_at(cells, at))):
                    cells[at] = f"{cells[at]} {unit}"
    return replace(table, rows=rows)


def _columns_served(table: Table, unit_at: int) -> list[int]:
    """The Min, Typ and Max before a Unit column, or else the one column; if they lack a unit."""
    leftwards = reversed(range(unit_at))
    limits = takewhile(lambda at: _LIMIT_HEADER.fullmatch(table.columns[at].header), leftwards)
    served = list(limits) or [unit_at - 1]
    return [at for at in served if not table.columns[at].unit]


def with_tabs(text: str) -> str:
    """The text with tabs between its columns, if it is a table from a PDF; or else as it is.

    Such a table has one space between its columns, as between the words of a header. The rows of
    numbers show how many columns there are, and the header is parted into as many.
    """
    lines = text.splitlines()
    first = _first_data_line(lines)
    if first is None:
        return text
    header = lines[first - 1].strip()
    words = header.split()
    if len(words) > _MOST_WORDS or not _SINGLE_SPACED.fullmatch(header):
        return text
    has_unit_column = _ends_in_unit(header)
    are_named = not is_quantity(lines[first].split()[0])
    rows = {
        at: _cells(line, has_unit_column, are_named)
        for at, line in enumerate(lines[first:], first)
        if _is_data(line, may_be_named=are_named)
    }
    width = max(map(len, rows.values()))
    for cells in rows.values():
        if are_named and len(cells) == width - 1 and is_quantity(cells[1]) == is_number(cells[1]):
            cells.insert(1, "")  # it has no condition, such as an output, before its bare values
    headers = _parted(words, width)
    are_even = all(len(cells) == width for cells in rows.values())
    if not headers or not are_even or _is_title(headers, rows[first]):
        return text
    rows[first - 1] = headers
    return "\n".join("\t".join(rows[at]) if at in rows else line for at, line in enumerate(lines))


def _first_data_line(lines: list[str]) -> int | None:
    """The index of the first row of values that has a line above it."""
    for at, (above, line) in enumerate(pairwise(lines[:ROWS_SEARCHED]), 1):
        if _is_data(line, may_be_named=_ends_in_unit(above)):
            return at
    return None


def _ends_in_unit(header: str) -> bool:
    return bool(_UNIT_HEADER.fullmatch(header.strip().rpartition(" ")[2]))


def _is_unit(word: Cell) -> bool:
    """Whether a word is a unit. “Min” is a header here, and no minute."""
    return bool(find_unit(str(word).strip(AROUND_UNITS))) and not _LIMIT_HEADER.fullmatch(str(word))


def _is_value(word: str) -> bool:
    return is_quantity(word) or word in NO_VALUE


def _is_data(line: str, *, may_be_named: bool) -> bool:
    """Whether a line is a row of values. A named one starts with words, such as "TX current"."""
    if len(line) > 1000 or not _SINGLE_SPACED.fullmatch(line.strip()):
        return False
    words = line.split()
    if may_be_named and not is_quantity(words[0]):
        ends_in_values = _is_value(words[-2]) and (_is_value(words[-1]) or _is_unit(words[-1]))
        return ends_in_values and not words[0].startswith("#")
    has_numbers = is_quantity(words[0]) and sum(map(is_quantity, words)) > 1
    return has_numbers and not any(word.endswith(",") for word in words)


def _cells(line: str, has_unit_column: bool, are_named: bool) -> list[str]:
    """A line's cells. A name or a unit that spans rows is empty in all but the first."""
    words = line.split()
    name = list(takewhile(lambda word: not _is_value(word), words))
    words = words[len(name) :]
    unit = words.pop() if has_unit_column and not _is_value(words[-1]) else ""
    cells: list[str] = []
    for word in words:
        if cells and _is_unit(word) and is_number(cells[-1]):
            cells[-1] += f" {word}"
        else:
            cells.append(word)
    if are_named:
        cells.insert(0, " ".join(name))
    return [*cells, unit] if has_unit_column else cells


def _parted(words: list[str], count: int) -> list[str] | None:
    """The words as `count` headers, parted at the likeliest gaps; None if that leaves a doubt."""

    def likelihood(gap: int) -> int:
        before, after = words[gap - 1], words[gap]
        if after[0] in "([" or _is_unit(after) or is_number(after) or before.lower() in _NEVER_LAST:
            return 0
        if _NAME_HEADER.fullmatch(before) and _NAME_HEADER.fullmatch(after):
            return 0  # the rows do not show where a symbol ends and its parameter begins
        if before[-1] in ")]" or _is_unit(before):
            return 5
        by_capital = 3 if after[0].isupper() else 1
        return by_capital if _LAST_WORD.fullmatch(after) else by_capital + 1

    if not 1 < count <= len(words):
        return None
    gaps = sorted(range(1, len(words)), key=likelihood, reverse=True)
    taken, left = gaps[: count - 1], gaps[count - 1 :]
    best_left = max(map(likelihood, left), default=0)
    if likelihood(taken[-1]) <= best_left:
        return None
    ends = [0, *sorted(taken), len(words)]
    return [" ".join(words[start:end]) for start, end in pairwise(ends)]


def _is_title(headers: list[str], cells: list[str]) -> bool:
    """Whether these are a title's words, such as "Supply current against output power"."""
    words = " ".join(headers).lower().split()
    if words[0].startswith(("#", "table")) or {"against", "versus", "vs", "vs."} & {*words}:
        return True
    return any(
        cell.endswith("dBm") and re.search("(?i)current|supply", each)
        for each, cell in zip(headers, cells, strict=True)
    )
