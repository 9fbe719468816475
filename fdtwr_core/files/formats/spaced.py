"""Text that is laid out for the eye: Markdown, or columns aligned with spaces."""

import io
import re
from collections.abc import Iterable, Iterator
from itertools import islice, pairwise, product
from statistics import mode

from ..cells import NO_UNIT, Alone, Cell, is_quantity, is_unit, quantities
from ..grid import CELLS_SEARCHED, ROWS_SEARCHED, Row, trimmed
from ..header.vocabulary import Score, Vocabulary

_MARKDOWN_RULE = re.compile(":?-+:?")
# Where a cell may end: at two spaces; at one outside quotes and brackets; or behind a bracket.
_WIDE_CELL = re.compile(r"\S++(?: \S++)*+")
_NARROW_CELL = re.compile(r'"[^"]*+"|\S++(?: [(\[][^\s)\]]*+[)\]])?')
_CELL_WITH_UNIT = re.compile(r"\S[^)\]]*+[)\]]?")
_NO_BREAK = str.maketrans("\xa0\u202f\u2009", "   ")
_COMMENT = re.compile(" *# ")
# As in `0 dBm: 16 mA`.
_BETWEEN_VALUES = re.compile(r"(\d ?[^\W\d_]{1,3}) *(?:[-=]>|[:=@→]) *(?=[-+−]?\d)")


def _lines(text: str) -> Iterator[tuple[int, str]]:
    """The lines that are not empty, with their numbers."""
    lines = enumerate(io.StringIO(text, newline=None), 1)
    return ((number, line.rstrip().expandtabs()) for number, line in lines if not line.isspace())


def markdown_rows(
    text: str, head: str, vocabulary: Vocabulary, rival: Score
) -> Iterator[Row] | None:
    """The rows of a Markdown table, if its header is as good as a separator's, the `rival`."""
    top = islice(_lines(head), ROWS_SEARCHED)
    for (start, header), (_, below) in pairwise(top):
        if _is_markdown(header, below):
            score = vocabulary.best_score(_markdown(head, start))
            return _markdown(text, start) if score >= rival else None
    return None


def _markdown_cells(line: str) -> list[str]:
    if "|" not in line:
        return []
    inside = line.lstrip().removeprefix("|").removesuffix("|")
    cells = re.split(r"(?<!\\)\|", inside)
    return [cell.strip().strip("*`").replace("\\|", "|") for cell in cells]


def _is_markdown(header: str, below: str) -> bool:
    rule = _markdown_cells(below)
    is_as_wide = len(rule) == len(_markdown_cells(header)) > 0
    return is_as_wide and all(map(_MARKDOWN_RULE.fullmatch, rule))


def _markdown(text: str, start: int) -> Iterator[Row]:
    for number, line in _lines(text):
        cells = _markdown_cells(line) if number >= start else []
        if any(cells) and not all(map(_MARKDOWN_RULE.fullmatch, cells)):
            yield trimmed(number, cells)


def aligned_rows(
    text: str, head: str, vocabulary: Vocabulary, rival: Score
) -> Iterator[Row] | None:
    """The rows, if spaces part them better than the `rival` separator does."""
    text, head = text.translate(_NO_BREAK), head.translate(_NO_BREAK)
    if vocabulary.optional:
        text, head = _BETWEEN_VALUES.sub(r"\1  ", text), _BETWEEN_VALUES.sub(r"\1  ", head)
    header, cell = _best_header(head, vocabulary)
    known = vocabulary.score(_cells(cell, _closed_up(header))).known
    # Wide gaps win a tie, as the comma in `Rate, kbps` may have given the rival its words.
    wins_a_tie = cell is _WIDE_CELL and "\t" not in head
    knows_enough = known > rival.known or (wins_a_tie and known == rival.known > 0)
    fits_the_data = knows_enough and _width(_aligned(head, header, cell, vocabulary)) > 0

    has_sure_header = rival.known > 1 or (fits_the_data and known > 1)  # one word may be a title's
    if vocabulary.optional and not has_sure_header and (width := _width(_by_numbers(head))):
        return _by_numbers(text, width)
    is_better = (fits_the_data and wins_a_tie) or (known > rival.known and not rival.exact)
    return _aligned(text, header, cell, vocabulary) if is_better else None


def _best_header(head: str, vocabulary: Vocabulary) -> tuple[str, re.Pattern[str]]:
    """The line that is most like a header, and the pattern of its cells."""
    lines = [line for _, line in islice(_lines(head), ROWS_SEARCHED)] or [""]
    parted = [_cells(_WIDE_CELL, line) for line in lines]
    usual = _usual_length(cells for cells in parted if len(cells) > 1 and quantities(cells))

    def rank(way: tuple[str, re.Pattern[str]]) -> tuple[bool, tuple[int, int]]:
        """A line with known words that is as wide as the data beats any other."""
        line, cell = way
        score = understood, _ = _spaced_score(line, cell, vocabulary)
        count = len(_cells(cell, _uncommented(line)))
        has_empty_columns = cell is _WIDE_CELL and count > usual > 0
        return understood > 0 and (count == usual or has_empty_columns), score

    return max(product(lines, (_WIDE_CELL, _NARROW_CELL, _CELL_WITH_UNIT)), key=rank)


def _usual_length(rows: Iterable[list[Cell]]) -> int:
    return mode([len(cells) for cells in rows] or [0])


def _width(rows: Iterator[Row]) -> int:
    """The number of cells in most rows of data near the top; 0 if there are none."""
    return _usual_length(cells for _, cells in islice(rows, ROWS_SEARCHED) if _is_data(cells))


def _is_data(cells: list[Cell]) -> bool:
    """Whether a row has several numbers. One that ends in a comma is part of a list."""
    return sum(not str(cell).endswith(",") for cell in quantities(cells)) > 1


def _by_numbers(text: str, width: int = 0) -> Iterator[Row]:
    """The rows of a text with no header: each parted into `width` cells, or else into numbers."""
    for number, line in _lines(text):
        words = _uncommented(line)
        ways = [
            _cells(_WIDE_CELL, words),
            _cells(_CELL_WITH_UNIT, words),
            _cells(_NARROW_CELL, _closed_up(words)),
        ]
        fitting = (way for way in ways if len(way) == width) if width else filter(_is_data, ways)
        cells = next(fitting, [])
        is_comment = words != line and quantities(cells)
        yield _row(number, line, [] if is_comment else cells)


def _row(number: int, line: str, cells: list[Cell]) -> Row:
    """A row of these cells; or, with none, of the whole line."""
    return trimmed(number, cells) if any(cells) else (number, [Alone(line.strip())])


def _spaced_score(line: str, cell: re.Pattern[str], vocabulary: Vocabulary) -> tuple[int, int]:
    """How much a line looks like a header. A title may name as many keys, but has more words."""
    cells = _cells(cell, _closed_up(line))
    score = vocabulary.score(cells)
    words = sum(not (is_quantity(each) or is_unit(each)) for each in cells[:CELLS_SEARCHED])
    return score.known + score.units, -words


def _aligned(
    text: str, header: str, cell: re.Pattern[str], vocabulary: Vocabulary
) -> Iterator[Row]:
    """The rows of a text, with each cell under its header."""
    later_lines = _lines(text.partition(header)[2])
    below = next((line for _, line in later_lines if not _COMMENT.match(line)), "")
    # A # before the header may also be the header of row numbers.
    numbered = re.match(r" *\d+ ", below) and len(_cells(cell, below)) == len(_cells(cell, header))
    names = header if numbered else _uncommented(header)
    spans = [found.span() for found in cell.finditer(names)]
    score = _spaced_score(header, cell, vocabulary)
    for number, line in _lines(text):
        if line == header:
            cells = _cells(cell, names)
        elif not _COMMENT.match(line) or _holds_only_units(line):
            cells = _under(spans, _uncommented(line))
        elif _spaced_score(line, cell, vocabulary) >= score:  # the header of a joined file
            cells = _cells(cell, _uncommented(line))
        else:
            cells = []
        yield _row(number, line, cells)


def _holds_only_units(comment: str) -> bool:
    return all(is_unit(word) or word in NO_UNIT for word in comment.split()[1:])


def _uncommented(line: str) -> str:
    return line.replace("#", " ", 1) if _COMMENT.match(line) else line


def _under(spans: list[tuple[int, int]], line: str) -> list[Cell]:
    """A line's cells, one for each header; none if it does not show which is whose."""
    wide = list(_WIDE_CELL.finditer(line))
    if len(wide) == len(spans):
        return _cells(_WIDE_CELL, line)
    if len(wide) > len(spans):
        return []
    # Where cells are empty, the others must each stand under one header.
    placed = {}
    for found in wide:
        left, right = found.span()
        above = [at for at, (start, end) in enumerate(spans) if start < right and left < end]
        if len(above) == 1:
            placed[above[0]] = found[0]
    if len(placed) == len(wide) > 1 or (placed and is_unit(line)):
        return [placed.get(at, "") for at in range(len(spans))]
    narrow = _cells(_NARROW_CELL, line)
    if len(narrow) > len(spans):
        narrow = _cells(_NARROW_CELL, _closed_up(line))
    return narrow if len(narrow) == len(spans) else []


def _closed_up(line: str) -> str:
    """The line with each unit joined to the number before it."""

    def joined(word: re.Match[str]) -> str:
        return word[1] if is_unit(word[1]) else word[0]

    return re.sub(r"(?<=\d) (\S++)", joined, line)


def _cells(cell: re.Pattern[str], line: str) -> list[Cell]:
    return [text.strip('"') for text in cell.findall(line)]
