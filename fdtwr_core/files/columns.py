"""What a table's header says of a column, and how the cells under it are read."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from typing import NamedTuple

from ..errors import InputError, quoted
from ..inputs.parameters import Choice, Number, Parameter
from ..inputs.units import find_unit
from ..inputs.values import checked_choice, checked_number, conversion, is_number, number_and_unit, plain
from .rows import ROWS_SEARCHED, Cell, Percentage, Row, cell_at

LONGEST_HEADER = 60
NO_UNIT = ("", "-", "–", "—", "1", 1, "n/a", "none")  # as tables say it
TEXT_HEADERS = ("name", "notes", "id")
AROUND_UNITS = " \xa0#()[]{}"


@dataclass(frozen=True)
class Column:
    header: str  # as it is written
    parameter: Parameter | None = None  # None where the column only passes through
    unit: str = ""  # of its bare numbers, if the header gives one

    @property
    def name(self) -> str:
        return self.parameter.key if self.parameter else self.header

    @property
    def meaning(self) -> object:
        """Equal for two spellings of one header. A unit of the wrong kind is refused."""
        units = conversion(self.parameter, self.unit) if isinstance(self.parameter, Number) else None
        return self.parameter and self.name, units

    def holds(self, cell: Cell) -> bool:
        """Whether the cell has the form of a value, be it in range or not."""
        if isinstance(self.parameter, Choice):
            return plain(str(cell)) in self.parameter.options
        return is_quantity(cell, self.parameter.unit if self.parameter else "")

    def value(self, cell: Cell, decimal_mark: str | None) -> Cell:
        """Checked, and in the parameter's own unit. A cell's unit wins over its header's."""
        if not isinstance(self.parameter, Number):
            return checked_choice(self.parameter, cell) if self.parameter else cell
        if isinstance(cell, Percentage):
            return checked_number(self.parameter, float(cell))
        if self.unit and not isinstance(cell, str):
            cell, decimal_mark = repr(cell), "."
        return checked_number(self.parameter, cell, decimal_mark, self.unit)


class Score(NamedTuple):
    """How much a row looks like a header."""

    exact: int = 0  # keys in their own spelling
    known: int = 0  # those, and headers that are understood otherwise
    units: int = 0  # those of them that give a unit
    near: int = 0


class Vocabulary(ABC):
    """The headers of one kind of table. The reader knows layouts, and leaves the words to this."""

    wanted: str  # what a header must name, for messages

    @abstractmethod
    def column(self, header: str) -> Column:
        """What one header means by itself."""

    @abstractmethod
    def settle(self, columns: list[Column], place: Callable[[int], str], plain: bool) -> tuple[list[Column], list[str]]:
        """What they mean together, with notes. `plain` says that they stand in one row, above their values."""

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

    def score(self, cells: Sequence[Cell]) -> Score:
        texts = [cell for cell in cells[:100] if isinstance(cell, str) and len(cell) <= LONGEST_HEADER]
        known = len(set(map(self.key, texts)) - {None})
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
        headers = [
            str(header) for header, cell in pairs if is_unit(cell) and self._with_unit(str(header), cell).parameter
        ]
        if not headers or (self.takes_only_exact(list(map(str, rows[0][1]))) and not any(map(self.is_exact, headers))):
            return False
        return not any(self.key(header) and is_quantity(cell) and cell not in NO_UNIT for header, cell in pairs)

    def read_header(
        self, rows: Sequence[Row], place: Callable[[int, int], str], *, plain: bool
    ) -> tuple[list[Column], list[str]]:
        """The columns that the first row names, with the second's units if it holds those; and notes."""
        line, cells = rows[0]
        units = rows[1][1] if self.has_units(rows) else []
        columns = [
            self._with_unit(str(cell) or f"column_{at + 1}", cell_at(units, at)) for at, cell in enumerate(cells)
        ]
        columns, notes = self.settle(columns, partial(place, line), plain and not units)
        for at, column in enumerate(columns):
            try:
                own = self.column(column.header).unit or column.unit
                if column.meaning != replace(column, unit=own).meaning:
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


def is_quantity(cell: Cell, own_unit: str = "") -> bool:
    """A number: bare, with a known unit, or with its own in any letter case."""
    if not isinstance(cell, str):
        return True
    digits, unit = number_and_unit(cell)
    return is_number(digits) and (unit.lower() in ("", own_unit.lower()) or find_unit(unit) is not None)


def is_unit(cell: Cell) -> bool:
    return isinstance(cell, str) and len(cell) <= LONGEST_HEADER and find_unit(cell.strip(AROUND_UNITS)) is not None
