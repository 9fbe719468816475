"""What a datasheet's headers say: which columns may be the output, the draw and the supply."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise

from ..files.cells import AROUND_UNITS, NO_UNIT, Cell, is_quantity, is_unit, quantities
from ..files.grid import Row
from ..files.header.columns import Column, as_first_written
from ..files.header.vocabulary import Headed, Vocabulary
from ..inputs.parameters import Number
from ..inputs.units import find_unit
from ..inputs.values import FULL_WIDTH, plain_key, ungarbled
from .pasted import NO_VALUE, with_tabs
from .shape import by_shape

POWER, CURRENT, VOLTAGE, SHARE = "a power", "a current", "a voltage", "a share"  # kinds of unit

_WORDS = {
    "unrelated": r"rx|receiv\w*|listen\w*|idle|sleep|standby"
    r"|gain|register|pin|rssi|shunt|gate|control|ctrl|det\w*",
    "efficiency": r"efficienc\w*|eff|pae|eta|η",
    "voltage": r"volt\w*|v(dd|cc|batt?|in|ds|bus|supply)",
    "draw": r"draw\w*|consum\w*|supply|current|dc|pdc|total|battery|i(dd|cc|tx|bat)?",
    "output": r"out|output|pout|rf|radiated|eirp",
    "power": r"power|tx|ptx|transmit\w*",  # the output or the draw, whichever the table lacks
    "input": r"input|drive",
    "set": r"set|setting|setpoint|target|requested|programmed|configured",
    "measured": r"meas\w*|actual",
    "typical": r"typ|typical|average|avg|mean",
    "extreme": r"min|max|minimum|maximum|peak",
}
_PATTERNS = {meaning: re.compile(pattern) for meaning, pattern in _WORDS.items()}
_NAMES = ("efficiency", "voltage", "draw", "output", "power")  # of roles; the first one said wins
_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]")


def number(key: str, label: str, unit: str, least: float, most: float) -> Number:
    return Number(key, label, "", unit, (least, most), (least, most), 1, "")


def meanings(header: str) -> set[str]:
    """The entries of `_WORDS` that a header has a word of. One in CamelCase is parted first."""
    spaced = re.sub("(?<=[a-z])(?=[A-Z][a-z])", " ", header.translate(FULL_WIDTH))
    words = re.findall("[a-zη]+", spaced.lower())
    return {meaning for meaning, pattern in _PATTERNS.items() if any(map(pattern.fullmatch, words))}


def role(header: str, unit: str) -> str | None:
    """What a column may stand for: one of `_NAMES`, or `volts` that need not be the supply's.

    A column with no role counts only if a user chooses it.
    """
    said, found = meanings(header), find_unit(unit)
    if "unrelated" in said:
        return None
    if found is None:
        return next((name for name in _NAMES if name in said), None)
    name = header.replace(unit, "").replace("column", "")
    is_nameless = not re.search(r"[^\W\d_]{2}", name)
    if found.kind == CURRENT:
        return "draw"
    if found.kind == VOLTAGE:
        names_supply = "voltage" in said or "draw" in said
        hints_at_signal = re.search("out|det|ctrl|rf", header.lower())
        if "output" in said or (hints_at_signal and not names_supply):
            return None
        return "voltage" if names_supply or is_nameless else "volts"
    if found.kind == SHARE:
        return "efficiency" if "efficiency" in said or is_nameless else None
    if found.kind != POWER or (found.decibels and "input" in said):
        return None
    if "draw" in said:
        return "draw"
    return "output" if "output" in said or found.decibels else "power"


def rank(header: str) -> tuple[bool, ...]:
    """A header's rank, the least first: the measured before the set, typical before extreme."""
    said = meanings(header)
    return "set" in said, "extreme" in said, "typical" not in said, "measured" not in said


@lru_cache(maxsize=4096)
def _column(header: str) -> Column:
    text = as_first_written(ungarbled(header).translate(FULL_WIDTH).strip())
    unit = _unit_in_brackets(text)
    if not unit:
        words = text.split()
        ends_in_value = any(is_quantity(" ".join(words[-count:])) for count in (1, 2))
        if ends_in_value:
            return Column(header)
        unit = _unit_at_end(text)
    key, found = role(header, unit), find_unit(unit)
    if not key and found and found.kind in (POWER, CURRENT, VOLTAGE, SHARE):
        key = "other"
    parameter = number(key, "", unit, 0, 1) if key else None
    return Column(header, parameter, unit)


def _unit_in_brackets(header: str) -> str:
    """The last known unit in brackets, such as the mA of `Current (mA, 3 V)`."""
    parts = [
        part.strip() for inner in _BRACKETED.findall(header) for part in re.split("[,;]", inner)
    ]
    return next((part for part in reversed(parts) if find_unit(part)), "")


def _unit_at_end(header: str) -> str:
    last = re.split(r"[\s_,/#]", header)[-1].strip(AROUND_UNITS)
    if not find_unit(last) or "extreme" in meanings(last):  # "min" is no minute
        return ""
    # Behind a name, a lone letter is a unit only if the name is telling: "Node A" holds no amperes.
    is_lone_letter = len(last) == 1 and last not in (header, "%")
    return "" if is_lone_letter and meanings(header).isdisjoint(_NAMES) else last


class _Headers(Vocabulary):
    """A datasheet's words. Roles find the header; a column gets its parameter once it is chosen."""

    wanted = "the output and the draw with their units, such as “Output (dBm)” and “Current (mA)”"
    optional = True

    def column(self, header: str) -> Column:
        return _column(header)

    def prepared(self, text: str) -> str:
        return with_tabs(text)

    def without_header(self, rows: list[Row]) -> Headed:
        return by_shape(rows, self)

    def settle(
        self, columns: list[Column], rows: list[Row], place: Callable[[int], str]
    ) -> list[Column]:
        return [replace(column, parameter=None) for column in columns]

    def keys(self, cells: Sequence[Cell]) -> list[str | None]:
        """The key that each cell names. In a row of numbers, a label and its unit name one."""
        keys = super().keys(cells)
        numbers = [at for at, cell in enumerate(cells) if is_quantity(cell)]
        units = [at for at, cell in enumerate(cells) if is_unit(cell)]
        before_numbers = range(numbers[0]) if len(numbers) > 1 else ()
        labels = [at for at in before_numbers if cells[at] != "" and at not in units]
        if labels and units:
            named = next((at for at in labels if keys[at]), labels[-1])
            key = self.key(f"{cells[named]} ({cells[units[0]]})")
            return [key if at == named else None for at in range(len(cells))]
        filled = [at for at, cell in enumerate(cells) if cell not in NO_VALUE]
        for before, at in pairwise(filled):
            if before in numbers and at in units:
                keys[at] = None  # a number's unit is no header
        return keys

    def has_units(self, rows: Sequence[Row]) -> bool:
        """Whether the second row holds units. One with a number is data, with its unit beside."""
        return super().has_units(rows) and all(cell in NO_UNIT for cell in quantities(rows[1][1]))

    def meaning(self, column: Column) -> object:
        return plain_key(column.header), column.unit


DATASHEET_HEADERS = _Headers()
