"""Which of a datasheet's columns are fitted: those that a user names, or that headers suggest."""

import re
from collections.abc import Iterable
from numbers import Integral
from typing import TypeAlias

from ..errors import InputError, quoted
from ..files.cells import Cell, Percentage, is_quantity, quantities, unit_text
from ..files.grid import ROWS_SEARCHED, cells_under
from ..files.header.columns import two_units
from ..files.values.table import Table
from ..inputs.units import find_unit
from ..inputs.values import plain_key
from .headers import DATASHEET_HEADERS, meanings, rank, role

Pointer: TypeAlias = str | int | None  # a header, or a number from 1
CHOSEN = ("output", "draw")
_ROLES = {
    "output": ("output", "power"),
    "draw": ("draw", "power", "efficiency"),
    "voltage": ("voltage", "volts"),
}
_EXAMPLES = {"output": "“Output (dBm)”", "draw": "“Current (mA)”, “Draw (mW)” or “Efficiency (%)”"}
_OUTPUT_IN_A_PHRASE = re.compile(r"\d ?dBm\b")


class ColumnChoice:
    """The columns taken so far, by index, and notes on each that was not the only one."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.headers = [column.header for column in table.columns]
        self.units = [
            column.unit or self._unit_of_cells(at) for at, column in enumerate(table.columns)
        ]
        self.notes: list[str] = []
        self.taken: dict[str, int] = {}

    def choose(self, output: Pointer = None, draw: Pointer = None) -> None:
        """Take the columns of the output and the draw. If one fails, the other is still taken."""
        given = {"output": output, "draw": draw}
        self.taken = {
            key: self._pointed(key, pointer)
            for key, pointer in given.items()
            if pointer is not None
        }
        if len(set(self.taken.values())) < len(self.taken):
            raise InputError("the output and the draw are the same column", CHOSEN)
        problems = []
        for key in CHOSEN:
            try:
                self.take(key)
            except InputError as error:
                problems.append(error)
        if problems:
            raise problems[0]

    def take(self, key: str) -> int:
        """The column for a key: the one taken already, or else the best."""
        if key not in self.taken:
            self.taken[key] = self._best(key)
        column = self.table.columns[self.taken[key]]
        own = DATASHEET_HEADERS.column(column.header).unit
        if own and find_unit(own) != find_unit(column.unit):
            raise InputError(two_units(own, column.unit))
        return self.taken[key]

    def candidates(self, key: str) -> list[int]:
        """The free columns that may give a key, the best first. All have the same role."""
        free = [at for at in range(len(self.headers)) if at not in self.taken.values()]
        for wanted in _ROLES[key]:
            group = [at for at in free if self._role(at) == wanted]
            with_units = [at for at in group if find_unit(self.units[at])]
            # A setting with no unit is a register's value.
            # Any other telling name counts, and is refused for its unit.
            no_settings = [at for at in group if "set" not in meanings(self.headers[at])]
            if found := with_units or no_settings:
                return sorted(found, key=lambda at: rank(self.headers[at]))
        return []

    def _role(self, at: int) -> str | None:
        return role(self.headers[at], self.units[at])

    def _best(self, key: str) -> int:
        """The best candidate, with a note if there was any doubt. A tie is refused."""
        found = self.candidates(key)
        if not found:
            raise InputError(f"no column gives the {key}; {self._why_none(key)}", CHOSEN)
        first, *others = found
        header = self.headers[first]
        is_vague = self._role(first) == "power"
        for at in others:
            # Under a telling name, the same figure may stand twice in two units.
            may_be_same = not is_vague and self.units[at] != self.units[first]
            if rank(self.headers[at]) == rank(header) and not may_be_same:
                both = f"both {quoted(header)} and {quoted(self.headers[at])} could be the {key}"
                if key in CHOSEN:
                    raise InputError(both, CHOSEN)
                raise InputError(f"{both}; give the supply's own")
        note = f"{quoted(header)} was taken for the {key}"
        if others:
            note += ", rather than " + " or ".join(quoted(self.headers[at]) for at in others[:3])
        if others or is_vague:
            self.notes.append(note)
        return first

    def _why_none(self, key: str) -> str:
        if key == "output":
            for at, header in enumerate(self.headers):
                texts = (str(cell) for cell in self._top(at) if not is_quantity(cell))
                if phrase := next(filter(_OUTPUT_IN_A_PHRASE.search, texts), None):
                    where = f"under {quoted(header)} it stands inside a phrase, {quoted(phrase)}"
                    return f"{where}, but it needs a column of its own"
        return f"a header would say {_EXAMPLES[key]}"

    def _pointed(self, key: str, pointer: Pointer) -> int:
        """The one column that a header or a number points at."""
        text = str(pointer).strip()
        may_be_number = isinstance(pointer, Integral) or text not in self.headers
        if may_be_number and re.fullmatch(r"\d{1,3}", text):
            found = _indices(int(text), range(1, len(self.headers) + 1))
        else:
            names = [plain_key(header) for header in self.headers]
            without_units = [re.split(r"_?[(\[]", name)[0] for name in names]
            found = (
                _indices(text, self.headers)
                or _indices(plain_key(text), names)
                or _indices(plain_key(text), without_units)
            )
        if len(found) != 1:
            fault = "fits several columns" if found else "is no column"
            raise InputError(f"{key}: {quoted(pointer)} {fault}", (key,))
        return found[0]

    def _top(self, at: int) -> list[Cell]:
        return list(cells_under(self.table.rows[:ROWS_SEARCHED], at))

    def _unit_of_cells(self, at: int) -> str:
        units = (unit_of(cell) for cell in quantities(self._top(at)))
        return next((unit for unit in units if unit), "")


def _indices(wanted: object, among: Iterable[object]) -> list[int]:
    return [at for at, each in enumerate(among) if each == wanted]


def unit_of(cell: Cell) -> str:
    """A number's own unit, if it has one."""
    if isinstance(cell, Percentage):
        return "%"
    return unit_text(cell) if is_quantity(cell) else ""
