"""What the reader asks about the words of a header, for any kind of table."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import NamedTuple

from ...errors import InputError, quoted
from ...inputs.parameters import Number
from ...inputs.values import conversion
from ..grid import AROUND_UNITS, LONGEST_HEADER, NO_UNIT, ROWS_SEARCHED, Cell, Place, Row, cell_at, is_quantity, is_unit
from .columns import Column


class Score(NamedTuple):
    """How much a row looks like a header."""

    exact: int = 0  # keys in their own spelling
    known: int = 0  # those, and headers that are understood otherwise
    units: int = 0  # those of them that give a unit
    near: int = 0


class Vocabulary(ABC):
    """The headers of one kind of table. The reader knows layouts, and leaves the words to this."""

    wanted: str  # what a header must name, for messages
    optional = False  # whether a table is read even if it names none of that

    @abstractmethod
    def column(self, header: str) -> Column:
        """What one header means by itself."""

    @abstractmethod
    def settle(self, columns: list[Column], place: Callable[[int], str], plain: bool) -> tuple[list[Column], list[str]]:
        """What they mean together, with notes. `plain` says that they stand in one row, above their values."""

    def prepared(self, text: str) -> str:
        """A text table, before it is parted into cells."""
        return text

    def meaning(self, column: Column) -> object:
        """Equal for two spellings of one header."""
        return column.parameter and column.name, _conversion(column)

    def is_exact(self, header: str) -> bool:
        return False

    def is_near(self, header: str) -> bool:
        return False

    def takes_only_exact(self, headers: list[str]) -> bool:
        """Whether, in this row of headers, only keys in their own spelling count."""
        return False

    def key(self, cell: Cell) -> str | None:
        """The key of the parameter that a cell names."""
        parameter = self.column(cell).parameter if isinstance(cell, str) and len(cell) <= LONGEST_HEADER else None
        return parameter.key if parameter else None

    def keys(self, cells: Sequence[Cell]) -> list[str | None]:
        """Of each cell of a row."""
        return list(map(self.key, cells))

    def score(self, cells: Sequence[Cell]) -> Score:
        texts = [cell for cell in cells[:100] if isinstance(cell, str) and len(cell) <= LONGEST_HEADER]
        known = len(set(self.keys(cells[:100])) - {None})
        units = sum(bool(self.column(text).unit) for text in texts)
        return Score(sum(map(self.is_exact, texts)), known, units, 0 if known else sum(map(self.is_near, texts)))

    def best_score(self, rows: Iterable[Row]) -> Score:
        """The most of each count in the rows near the top."""
        scores = [self.score(cells) for _, cells in islice(rows, ROWS_SEARCHED)]
        exact, known, units, near = map(max, zip(Score(), *scores, strict=True))
        return Score(exact, known, units, 0 if known else near)

    def has_units(self, rows: Sequence[Row]) -> bool:
        """Whether the second of these rows holds the units of the first."""
        pairs = list(zip(rows[0][1], rows[1][1], strict=False)) if len(rows) > 1 else []
        headers = [str(name) for name, cell in pairs if is_unit(cell) and self._with_unit(str(name), cell).parameter]
        if not headers or (self.takes_only_exact(list(map(str, rows[0][1]))) and not any(map(self.is_exact, headers))):
            return False
        return not any(self.key(header) and is_quantity(cell) and cell not in NO_UNIT for header, cell in pairs)

    def read_header(self, rows: Sequence[Row], place: Place, *, plain: bool) -> tuple[list[Column], list[str]]:
        """The columns that the first row names, with the second's units if it holds those; and notes."""
        line, cells = rows[0]
        units = rows[1][1] if self.has_units(rows) else []
        headers = [str(cell) or f"column_{number}" for number, cell in enumerate(cells, 1)]
        columns = [self._with_unit(header, cell_at(units, at)) for at, header in enumerate(headers)]
        columns, notes = self.settle(columns, partial(place, line), plain and not units)
        for at, column in enumerate(columns):
            try:
                own = self.column(column.header).unit or column.unit
                if _conversion(column) != _conversion(replace(column, unit=own)):
                    raise InputError(f"the header says {quoted(own)}, but its unit is {quoted(column.unit)}; keep one")
            except InputError as error:
                raise InputError(f"{place(line, at)}: {error}") from None
        return columns, notes

    def _with_unit(self, header: str, cell: Cell) -> Column:
        alone, unit = self.column(header), str(cell).strip(AROUND_UNITS)
        if cell in NO_UNIT or unit in NO_UNIT:
            return alone
        # The unit may be what makes the header known: `max_power`, or `Power limit` in dBm.
        together = alone if alone.unit else self.column(f"{header} ({unit})")
        return Column(header, together.parameter, unit) if isinstance(together.parameter, Number) else alone


def _conversion(column: Column) -> object:
    """A unit of the wrong kind is refused."""
    return conversion(column.parameter, column.unit) if isinstance(column.parameter, Number) else None
