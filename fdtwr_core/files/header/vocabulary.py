"""What the reader asks about the words of a header, for any kind of table."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from itertools import islice
from typing import NamedTuple

from ...errors import InputError
from ...inputs.parameters import Number
from ...inputs.units import find_value_unit
from ...inputs.values import ungarbled
from ..cells import AROUND_UNITS, NO_UNIT, Cell, is_quantity, is_unit, may_be_header
from ..grid import CELLS_SEARCHED, ROWS_SEARCHED, Place, Row, cell_at
from .columns import Column

Headed = tuple[list[Row], Place, list[str]]  # rows from the header on, where they stood, and notes


class Score(NamedTuple):
    """How much a row looks like a header."""

    exact: int = 0  # keys in their own spelling
    known: int = 0  # those, and headers that are understood otherwise
    units: int = 0  # those of them that give a unit


class Vocabulary(ABC):
    """The words of one kind of table's headers. The reader itself knows only layouts."""

    wanted: str  # what a header must name, for messages
    optional = False  # whether a table is read even if it names none of that

    @abstractmethod
    def column(self, header: str) -> Column:
        """What one header means by itself."""

    def settle(
        self, columns: list[Column], rows: list[Row], place: Callable[[int], str]
    ) -> list[Column]:
        """What the columns mean together, above these rows."""
        return columns

    def without_header(self, rows: list[Row]) -> Headed:
        """What becomes of a table in which no header was found."""
        message = f"no header found: a row near the top must name {self.wanted}"
        for cell in rows[0][1][:CELLS_SEARCHED]:
            if guess := self.near_key(str(cell)):
                raise InputError(f"{message}; did you mean {guess}?")
        raise InputError(message)

    def prepared(self, text: str) -> str:
        """A text table, before it is parted into cells."""
        return text

    def meaning(self, column: Column) -> object:
        """A value that is equal for two spellings of one header."""
        parameter = self._with_unit(column.header, column.unit).parameter
        if parameter is None:
            return None
        return parameter.key, find_value_unit(column.unit or parameter.unit)

    def is_exact(self, header: str) -> bool:
        """Whether a header is a key in its own spelling."""
        return False

    def near_key(self, header: str) -> str | None:
        """The key that a header resembles, if any does."""
        return None

    def key(self, cell: Cell) -> str | None:
        """The key of the parameter that a cell names."""
        parameter = self.column(cell).parameter if may_be_header(cell) else None
        return parameter.key if parameter else None

    def keys(self, cells: Sequence[Cell]) -> list[str | None]:
        """The key that each cell of a row names."""
        return list(map(self.key, cells))

    def score(self, cells: Sequence[Cell]) -> Score:
        cells = cells[:CELLS_SEARCHED]
        texts = list(filter(may_be_header, cells))
        return Score(
            exact=sum(map(self.is_exact, texts)),
            known=len(set(self.keys(cells)) - {None}),
            units=sum(self.column(text).unit != "" for text in texts),
        )

    def best_score(self, rows: Iterable[Row]) -> Score:
        """The most of each count in the rows near the top."""
        scores = [self.score(cells) for _, cells in islice(rows, ROWS_SEARCHED)]
        by_count = zip(Score(), *scores, strict=True)
        return Score(*map(max, by_count))

    def has_units(self, rows: Sequence[Row]) -> bool:
        """Whether the second of these rows holds the units of the first."""
        if len(rows) < 2:
            return False
        pairs = list(zip(rows[0][1], rows[1][1], strict=False))
        with_units = (self._with_unit(str(name), cell) for name, cell in pairs if is_unit(cell))
        under_keys = (cell for name, cell in pairs if self.key(name) and cell not in NO_UNIT)
        has_a_unit = any(column.parameter for column in with_units)
        return has_a_unit and not any(map(is_quantity, under_keys))

    def columns(self, rows: Sequence[Row]) -> list[Column]:
        """The columns that the first row names, with the second row's units if it holds those."""
        units = rows[1][1] if self.has_units(rows) else []
        headers = [str(cell) or f"column_{number}" for number, cell in enumerate(rows[0][1], 1)]
        return [self._with_unit(header, cell_at(units, at)) for at, header in enumerate(headers)]

    def _with_unit(self, header: str, cell: Cell) -> Column:
        """What a header means together with the cell of a row of units."""
        alone, unit = self.column(header), ungarbled(str(cell)).strip(AROUND_UNITS)
        if cell in NO_UNIT or unit in NO_UNIT:
            return alone
        # The unit may be what makes the header known: `max_power`, or `Power limit` in dBm.
        together = alone if alone.unit else self.column(f"{header} ({unit})")
        if isinstance(together.parameter, Number):
            return Column(header, together.parameter, unit)
        return alone
