"""Which way a text is parted into cells: by a separator, by Markdown's bars or by spaces."""

import csv
import re
from collections.abc import Iterable
from itertools import product

from ..grid import Row
from ..header.vocabulary import Score, Vocabulary
from .delimited import SEPARATORS, parts_evenly, sample, separated
from .spaced import aligned_rows, markdown_rows


def text_grid(text: str, vocabulary: Vocabulary) -> tuple[Iterable[Row], str]:
    """The rows, and the separator if there is one. One that parts them evenly wins over spaces."""
    if declared := re.match(r'"?sep=(.)"?(?=[\r\n])', text, re.IGNORECASE):  # Excel's own hint
        return separated(text[declared.end() :], declared[1]), declared[1]
    head = text[: csv.field_size_limit()]
    scores = {each: vocabulary.best_score(sample(head, each)) for each in SEPARATORS}
    evenest = _evenest(head, scores, vocabulary)

    def rank(separator: str) -> tuple[bool, bool, bool, Score]:
        """Two known words beat even rows. One does not, as a wrong parting may also give one."""
        score = scores[separator]
        return score.known >= 2, separator == evenest, score.known == 1, score

    separator = max(SEPARATORS, key=rank)
    spaced = markdown_rows(text, head, vocabulary, scores[separator])
    if not spaced and separator != evenest:
        spaced = aligned_rows(text, head, vocabulary, scores[separator])
    return (spaced, "") if spaced else (separated(text, separator), separator)


def _evenest(head: str, scores: dict[str, Score], vocabulary: Vocabulary) -> str | None:
    """The separator that parts the rows evenly, if any does. One that fits a header too wins."""
    # Commas come last, as they may be decimal ones between other separators.
    separators = sorted(SEPARATORS, key=lambda separator: separator == ",")
    for needs_header, separator in product((True, False), separators):
        is_allowed = needs_header or vocabulary.optional or scores[separator].known
        if is_allowed and parts_evenly(head, separator, needs_header=needs_header):
            return separator
    return None
