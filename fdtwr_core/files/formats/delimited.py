"""CSV and its kin: text whose cells are parted by one character."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import chain, islice, pairwise
from statistics import mode

from ...errors import InputError, quoted
from ..cells import Alone, Cell, is_marked, is_quantity, is_unit, quantities
from ..grid import CELLS_SEARCHED, ROWS_SEARCHED, Row, trimmed

SEPARATORS = ";\t,|"  # on a tie the first wins, so a lone column may hold decimal commas


def sample(head: str, separator: str) -> Iterator[Row]:
    """The rows that a separator would give, unchecked and with no line numbers."""
    reader = csv.reader(io.StringIO(head, newline=""), delimiter=separator)
    return ((0, list(cells)) for cells in reader if any(cells))


def parts_evenly(head: str, separator: str, *, needs_header: bool) -> bool:
    """Whether most rows of numbers get the same number of cells, and any header that is needed."""
    top = islice(sample(head, separator), 2 * ROWS_SEARCHED)
    rows = [cells for _, cells in top if not is_marked(cells)]
    parted = [at for at, cells in enumerate(rows) if _is_parted(cells, separator)]
    if not parted:
        return False
    width = mode(len(rows[at]) for at in parted)

    # The data start below a header, or else at a row that has enough numbers.
    starts = [at for at in parted if len(rows[at]) == width]
    headed = [at for at in starts if at and at - 1 not in parted and len(rows[at - 1]) == width]
    is_rare = separator in ";\t" and len(starts) > 1  # in prose, so one number to a row will do
    numeric = (at for at in starts if is_rare or len(quantities(rows[at][:CELLS_SEARCHED])) > 1)
    first = next(chain(headed, () if needs_header else numeric), len(rows))
    body = [cells for cells in rows[first:] if re.search(r"\d", str(cells))]

    if separator == "," and all(is_quantity(",".join(map(str, cells))) for cells in body):
        # It may be one column with decimal commas, under a header such as `Rate, kbps`.
        return bool(headed) and not is_unit(rows[first - 1][-1])
    return sum(len(cells) == width for cells in body) > len(body) / 2


def _is_parted(cells: list[Cell], separator: str) -> bool:
    """Whether the separator has made several cells of a line, with a number among them."""
    if separator == ",":
        words = ",".join(map(str, cells)).split()
        with_commas = [word for word in words if "," in word]
        if len(words) > 1 and all(word[-1] != "," and is_quantity(word) for word in with_commas):
            return False  # these are decimal commas, in columns that spaces part
    return sum(cell != "" for cell in cells) > 1 and any(map(is_quantity, cells[:CELLS_SEARCHED]))


def separated(text: str, separator: str) -> Iterator[Row]:
    """The rows that are not empty."""
    # The sentinel line shows a quote left open, which would otherwise swallow the rest unnoticed.
    lines = io.StringIO(text + "\n\0", newline="")
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if cells == ["\0"]:
                return
            if cells and cells[-1].endswith("\0"):
                raise InputError(f"line {line}: a quotation mark is opened and never closed")
            _, kept = trimmed(line, cells)
            if kept:
                yield line, [Alone(kept[0])] if len(cells) == 1 else kept
            line = reader.line_num + 1
    except csv.Error:
        message = f"line {line}: a cell is too long; is a quotation mark left open?"
        raise InputError(message) from None


def refuse_torn_header(headers: list[str], rows: list[Row], text: str) -> None:
    """Refuse `Rate, kbps` without quotes, which would move every later header off its column."""
    if any(len(cells) >= len(headers) for _, cells in rows):
        return
    pairs = list(pairwise(headers))
    spaced = [(name, rest) for name, rest in pairs if name and rest and f"{name}, {rest}" in text]
    for name, rest in spaced:
        if is_unit(rest) or len(spaced) < len(pairs):  # or else a space follows every comma
            torn = quoted(f"{name}, {rest}")
            cause = "the header has more cells than any row"
            raise InputError(f"{cause}; if {torn} is one, put it in quotes")
