"""R's `write.table` puts a name before each row, and leaves the header one cell short."""

import csv
import re
from itertools import islice

from ...inputs.parameters import Number
from ..cells import quantities
from ..grid import ROWS_SEARCHED
from ..header.vocabulary import Vocabulary

_HEAD = 100_000  # characters
_OTHER_SEPARATOR = re.compile(r"[;|\t]|  |(?<=\d) ")


def with_row_names_headed(text: str, vocabulary: Vocabulary) -> str:
    """The same table with a header for those names, if it has them."""
    lines = list(islice(filter(None, text[:_HEAD].splitlines()), ROWS_SEARCHED))
    if len(text) > _HEAD:
        lines = lines[:-1]  # the last may be cut
    if len(lines) < 2:
        return text
    for separator in "\t;,":
        if _has_row_names(lines, separator, vocabulary):
            return f'"row name"{separator}{text.lstrip()}'
    if lines[0].startswith('"') and _has_row_names(lines, " ", vocabulary):
        with_tabs = re.sub(r'("[^"]*")| ', lambda found: found[1] or "\t", text)
        return f'"row name"\t{with_tabs.lstrip()}'
    return text


def _has_row_names(lines: list[str], separator: str, vocabulary: Vocabulary) -> bool:
    """Whether each row has one cell more than the header, and its first is a name."""
    try:
        headers, *rows = csv.reader(lines, delimiter=separator)
    except csv.Error:
        return False
    is_one_short = rows and all(len(row) == len(headers) + 1 for row in rows)
    if not (is_one_short and vocabulary.score(headers).known):
        return False
    firsts = [row[0] for row in rows]
    if len(set(firsts)) < len(firsts):
        return False
    if separator == "," and all(quantities(_OTHER_SEPARATOR.split(each)[1:]) for each in firsts):
        return False  # the row's one more comma is a decimal one

    only_some_quoted = all(map(_has_unquoted_cell, lines[1:], rows))
    are_quoted = only_some_quoted and all(line.startswith('"') for line in lines)
    under_a_number = isinstance(vocabulary.column(headers[0]).parameter, Number)
    if under_a_number and (are_quoted or not quantities(firsts)):
        return True  # they cannot be its values
    are_counted = separator in "\t;" and firsts == [str(n + 1) for n in range(len(rows))]
    # If the last cell is always empty, each row may merely end in a separator.
    return (are_quoted or are_counted) and any(row[-1] for row in rows)


def _has_unquoted_cell(line: str, cells: list[str]) -> bool:
    return line.count('"') < 2 * sum(cell != "" for cell in cells)
