"""The headers of a table of scenarios: keys and labels with any unit, and other columns."""

import difflib
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

from ...errors import InputError, errors_at
from ...inputs.key_table import KeyTable
from ...inputs.parameters import BOTH_HOPS, NUMBERS, PARAMETERS, Number, Parameter
from ...inputs.units import find_unit, find_value_unit
from ...inputs.values import FULL_WIDTH, conversion, plain_key, ungarbled
from ..cells import AROUND_UNITS, LONGEST_HEADER, NO_UNIT, is_quantity
from ..grid import Row, cells_under
from .columns import Column, as_first_written, two_units
from .vocabulary import Vocabulary

_NAMES = (f"{key} {each.label}" for key, each in PARAMETERS.items() if each is not BOTH_HOPS)
_WORDS = set(re.findall("[a-z]+", " ".join(_NAMES).lower()))
_READ_BY_A_MODEL = ("carrier_ghz", "antenna_height_m", "measured_loss_db")  # of the path loss


def _splits(header: str) -> Iterator[tuple[str, str, str]]:
    """Each way to read a header as a name, a gap and a unit; the longest name first."""
    for gap in reversed([*re.finditer(r"[\s_,/(\[{-]+(in[\s_]+(?=\S))?", header)]):
        yield plain_key(header[: gap.start()]), gap[0], header[gap.end() :].strip(AROUND_UNITS)


@lru_cache(maxsize=1)
def _other_names(key_table: KeyTable) -> dict[str, Parameter]:
    """The parameters by their labels, and by their keys short of the unit. The first one wins."""
    names: dict[str, Parameter] = {}
    for parameter in key_table.columns.values():
        names.setdefault(plain_key(parameter.label), parameter)
    for key, number in key_table.numbers.items():
        if number is BOTH_HOPS:  # a bare "Distance" may as well be from A to B
            continue
        own_unit = find_value_unit(number.unit)
        for name, _, unit in _splits(key):
            if own_unit and find_value_unit(unit) == own_unit:
                names.setdefault(name, number)
    return names


@lru_cache(maxsize=4096)
def _column(header: str, key_table: KeyTable) -> Column:
    keys, names = key_table.columns, _other_names(key_table)
    text = as_first_written(ungarbled(header).translate(FULL_WIDTH).lstrip("#\ufeff ").strip('"'))
    name = plain_key(text)
    parameter = keys.get(name) or names.get(name)
    # One word of a key is too little: `frame` may as well number the frames.
    if parameter and ("_" in name or name in (parameter.key, plain_key(parameter.label))):
        return Column(header, parameter)
    for name, gap, unit in _splits(text[: LONGEST_HEADER + 1]):
        number = names.get(name) or keys.get(name)
        if not isinstance(number, Number):
            continue
        # What stands in brackets is meant as a unit, be it known or not.
        in_brackets = re.search(r"[(\[]", gap) and not re.search(r"[)\]]", unit)
        is_own_unit = unit != "" and unit.lower() == number.unit.lower()
        if in_brackets or is_own_unit or find_unit(unit):
            return Column(header, number, "" if unit in NO_UNIT else unit)
    mended = respelt(header)
    if mended == header:
        return Column(header)
    return replace(_column(mended, key_table), header=header)


def respelt(header: str) -> str:
    """The header, with a slip of one letter mended in a word of a key or a label."""

    def mended(word: re.Match[str]) -> str:
        close = difflib.get_close_matches(word[0].lower(), _WORDS, n=1, cutoff=0.85)
        return close[0] if close and close[0] != word[0].lower() else word[0]

    return re.sub("[A-Za-z]{4,}", mended, header) if len(header) <= LONGEST_HEADER else header


@dataclass
class ScenarioHeaders(Vocabulary):
    key_table: KeyTable
    wanted = "keys, such as total_rate_mbps"

    def column(self, header: str) -> Column:
        return _column(header, self.key_table)

    def is_exact(self, header: str) -> bool:
        return plain_key(header) in self.key_table.columns

    def near_key(self, header: str) -> str | None:
        name = re.sub(r"[\W_]+", "_", plain_key(header)).strip("_")
        if not 4 <= len(name) <= LONGEST_HEADER:
            return None
        keys = self.key_table.columns
        words = set(name.split("_"))
        related = [
            key for key in keys if words <= set(key.split("_")) or name.startswith(key + "_")
        ]
        near = related or difflib.get_close_matches(name, keys, n=1, cutoff=0.8)
        return min(near, key=len, default=None)

    def settle(
        self, columns: list[Column], rows: list[Row], place: Callable[[int], str]
    ) -> list[Column]:
        """The columns, without a label's parameter if no cell suits it or its key has a column."""
        has_a_model = any(column.name.startswith("path_loss_model") for column in columns)
        settled = [replace(column, parameter=None) for column in columns]
        counted: dict[str, int] = {}  # the column of each key
        keys_first = sorted(enumerate(columns), key=lambda each: not self.is_exact(each[1].header))
        for at, column in keys_first:
            if column.name == "power_limit" and any(map(is_quantity, cells_under(rows, at))):
                # The label of max_power_dbm reads as this key.
                column = replace(column, parameter=NUMBERS["max_power_dbm"])
            is_key = self.is_exact(column.header)
            if column.name in counted:
                if is_key:
                    other = place(counted[column.name])
                    raise InputError(f"{place(at)}: {column.name} is also at {other}; keep one")
                continue
            # With no model to read it, a carrier of 868 (MHz) or a height of 1.2 m is only a note.
            general_key = column.parameter and column.parameter.general_key
            is_unread = not has_a_model and (general_key or column.name) in _READ_BY_A_MODEL
            if is_key or column.suits(cells_under(rows, at), within_range=is_unread):
                settled[at] = column
                counted[column.name] = at
        if not counted:
            settled = columns  # with nothing else to solve, their faults are reported
        for at, column in enumerate(settled):
            if isinstance(column.parameter, Number):
                with errors_at(place(at)):
                    self._check_unit(column, column.parameter)
        return settled

    def _check_unit(self, column: Column, number: Number) -> None:
        """Refuse a unit of the wrong kind, and a row of units that contradicts the header."""
        own = self.column(column.header).unit or column.unit
        if conversion(number, column.unit) != conversion(number, own):
            raise InputError(two_units(own, column.unit))
