"""Text that is laid out for the eye: Markdown, or columns aligned with spaces."""

import io
import re
from collections.abc import Iterator
from itertools import islice, pairwise

from ..grid import ROWS_SEARCHED, Alone, Cell, Row, trimmed
from ..header.columns import NO_UNIT, is_quantity, is_unit
from ..header.vocabulary import Score, Vocabulary

_MARKDOWN_RULE = re.compile(":?-+:?")
# A cell of spaced text ends at two spaces, or at one outside quotes and brackets; a header also with its unit.
_WIDE_CELL = re.compile(r"\S++(?: \S++)*+")
_NARROW_CELL = re.compile(r'"[^"]*+"|\S++(?: [(\[][^\s)\]]*+[)\]])?')
_CELL_WITH_UNIT = re.compile(r"\S[^)\]]*+[)\]]?")
_COMMENT = re.compile(" *# ")


def spaced_rows(text: str, head: str, vocabulary: Vocabulary, rival: Score) -> Iterator[Row] | None:
    """The rows, if its `head` shows a better header in such a layout than the `rival` that a separator finds."""
    top = list(islice(_lines(head), ROWS_SEARCHED))
    start = next((above[0] for above, below in pairwise(top) if _is_markdown(above[1], below[1])), None)
    if start and vocabulary.best_score(_markdown(head, start)) >= rival:
        return _markdown(text, start)
    if rival.exact or not top:
        return None
    ways = [(line, cell) for _, line in top for cell in (_WIDE_CELL, _NARROW_CELL, _CELL_WITH_UNIT)]
    header, cell = max(ways, key=lambda way: _spaced_score(way[0], way[1], vocabulary))
    return (
        _aligned(text, header, cell, vocabulary) if vocabulary.score(_cells(cell, header)).known > rival.known else None
    )


def _lines(text: str) -> Iterator[tuple[int, str]]:
    lines = enumerate(io.StringIO(text, newline=None), 1)
    return ((number, line.rstrip().expandtabs()) for number, line in lines if not line.isspace())


def _markdown_cells(line: str) -> list[str]:
    cells = re.split(r"(?<!\\)\|", line.lstrip().removeprefix("|").removesuffix("|")) if "|" in line else []
    return [cell.strip().strip("*`").replace("\\|", "|") for cell in cells]


def _is_markdown(header: str, below: str) -> bool:
    rule = _markdown_cells(below)
    return all(map(_MARKDOWN_RULE.fullmatch, rule)) and len(rule) == len(_markdown_cells(header)) > 0


def _markdown(text: str, start: int) -> Iterator[Row]:
    for number, line in _lines(text):
        cells = _markdown_cells(line) if number >= start else []
        if any(cells) and not all(map(_MARKDOWN_RULE.fullmatch, cells)):
            yield trimmed(number, cells)


def _spaced_score(line: str, cell: re.Pattern[str], vocabulary: Vocabulary) -> tuple[int, int]:
    """A title may name as many keys as the header does, but it has more other words."""
    cells = _cells(cell, _closed_up(line))
    score = vocabulary.score(cells)
    return score.known + score.units, -sum(not (is_quantity(each) or is_unit(each)) for each in cells[:100])


def _aligned(text: str, header: str, cell: re.Pattern[str], vocabulary: Vocabulary) -> Iterator[Row]:
    below = next((line for _, line in _lines(text.partition(header)[2]) if not _COMMENT.match(line)), "")
    # A # before the header may also be the header of row numbers.
    numbered = re.match(r" *\d+ ", below) and len(_cells(cell, below)) == len(_cells(cell, header))
    names = header if numbered else _uncommented(header)
    spans = [found.span() for found in cell.finditer(names)]
    score = _spaced_score(header, cell, vocabulary)
    for number, line in _lines(text):
        if line == header:
            cells = _cells(cell, names)
        elif not _COMMENT.match(line) or all(is_unit(word) or word in NO_UNIT for word in line.split()[1:]):
            cells = _under(spans, _uncommented(line))
        else:  # a comment, unless it is the header of another file that was joined to this one
            cells = _cells(cell, _uncommented(line)) if _spaced_score(line, cell, vocabulary) >= score else []
        yield trimmed(number, cells) if any(cells) else (number, [Alone(line.strip())])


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
    places = [[at for at, (a, b) in enumerate(spans) if a < each.end() and each.start() < b] for each in wide]
    placed = {place[0]: each[0] for place, each in zip(places, wide, strict=True) if len(place) == 1}
    if len(placed) == len(wide) > 1 or (placed and is_unit(line)):
        return [placed.get(at, "") for at in range(len(spans))]
    narrow = _cells(_NARROW_CELL, line)
    if len(narrow) > len(spans):
        narrow = _cells(_NARROW_CELL, _closed_up(line))
    return narrow if len(narrow) == len(spans) else []


def _closed_up(line: str) -> str:
    """With each unit joined to the number before it."""
    return re.sub(r"(?<=\d) (\S++)", lambda found: found[1] if is_unit(found[1]) else found[0], line)


def _cells(cell: re.Pattern[str], line: str) -> list[Cell]:
    return [text.strip('"') for text in cell.findall(line)]
