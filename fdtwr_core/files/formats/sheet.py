"""One sheet of a workbook, as the readers of xlsx and ods both give it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from ..grid import Row


class Span(NamedTuple):
    """Merged cells: lines from 1 and columns from 0, with both ends."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass
class Sheet:
    name: str
    visible: bool
    rows: Callable[[], Iterable[Row]]
    length: int = 0  # its rows with any cell, counted without reading them
    spans: list[Span] = field(default_factory=list)  # complete once the rows are read
    hidden_lines: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
