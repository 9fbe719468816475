"""A datasheet's table of output against draw: find its two columns, and fit them."""

import re
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..errors import InputError, quoted
from ..files.grid import Cell, Limits, note_on
from ..files.header.columns import AROUND_UNITS, Column, is_quantity, misfit
from ..files.header.vocabulary import Vocabulary
from ..files.reading import Source, read_table
from ..files.values.table import Table
from ..inputs.parameters import Number
from ..inputs.units import Unit, find_unit
from ..inputs.values import FULL_WIDTH, checked_number, number_and_unit
from .fit import RadioFit, fit_curve

# With no more rows, what `fdtwr fit --json` prints is small enough to be read as a scenario file.
DATASHEET_LIMITS = Limits(file_bytes=1_000_000, unpacked_bytes=10_000_000, rows=500, cells=20_000)


def _number(key: str, label: str, unit: str, least: float, most: float) -> Number:
    return Number(key, label, "", unit, (least, most), (least, most), 1, "")


VOLTS = _number("volts", "Supply", "V", 0.1, 1000)
RECEIVE = _number("receive_mw", "Receiving", "mW", 0, 1e7)
IDLE = _number("idle_mw", "Asleep", "mW", 0, 1e7)
OPTIONS = (VOLTS.key, RECEIVE.key, IDLE.key)  # keywords of `fit_radio`
_OUTPUT = _number("output", "Output", "mW", 0, 1e7)
_DRAW = _number("draw", "Draw", "mW", 1e-6, 1e9)
_POWER = _number("power", "Power", "mW", 0, 1e9)  # the output or the draw, whichever the table lacks

_WORDS = {
    None: r"rx|receiv\w*|listen\w*|idle|sleep|standby|volt\w*|efficiency|gain|setting|register|pin",
    _DRAW: r"draw\w*|consum\w*|supply|current|dc|pdc|total|battery|i(dd|cc|tx|bat)?",
    _OUTPUT: r"out|output|pout|rf|radiated|eirp",
    _POWER: r"power|tx|ptx|transmit\w*",
}
_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]$")


class _Headers(Vocabulary):
    wanted = "the output and the draw with their units, such as “Output (dBm)” and “Current (mA)”"

    def column(self, header: str) -> Column:
        text = header.translate(FULL_WIDTH).strip()
        last = bracketed[1].strip() if (bracketed := _BRACKETED.search(text)) else re.split(r"[\s_,/#]", text)[-1]
        if not bracketed and any(is_quantity(" ".join(text.split()[-count:])) for count in (1, 2)):
            return Column(header)  # it ends in a value
        words = re.findall("[a-z]+", re.sub("(?<=[a-z])(?=[A-Z][a-z])", " ", text).lower())
        named = [role for role, pattern in _WORDS.items() if any(re.fullmatch(pattern, word) for word in words)]
        # Behind a name, a lone letter is a unit only in brackets or if the name is telling: "Node A" holds no amperes.
        unit = find_unit(last.strip(AROUND_UNITS)) if bracketed or named or len(last) > 1 or last == text else None
        if None in named or (unit and unit.kind not in ("a power", "a current")) or not (unit or named):
            return Column(header)
        role = _DRAW if _is_current(unit) or _DRAW in named else _OUTPUT if _OUTPUT in named else _POWER
        role = _OUTPUT if role is _POWER and unit and unit.decibels else role
        return Column(header, _as_current(role) if _is_current(unit) else role, last if unit else "")

    def settle(self, columns: list[Column], place: Callable[[int], str], plain: bool) -> tuple[list[Column], list[str]]:
        """Only the two columns that are fitted keep their parameter."""
        found = {
            role.key: [each for each in columns if each.parameter and each.name == role.key]
            for role in (_OUTPUT, _DRAW, _POWER)
        }
        chosen, notes = {}, []
        for role in (_OUTPUT, _DRAW):
            candidates = found[role.key] or (found.pop(_POWER.key, []))
            candidates = [each for each in candidates if each.unit] or candidates
            if not candidates:
                raise InputError(f"{place(0)}: no column gives the {role.key}; a header must name {self.wanted}")
            first, *others = candidates
            if rivals := [each for each in others if each.unit == first.unit or each.name != role.key]:
                both = f"{quoted(first.header)} and {quoted(rivals[0].header)}"
                raise InputError(f"{place(0)}: both {both} could be the {role.key}; keep one, or name them apart")
            chosen[first] = replace(first, parameter=role) if first.name != role.key else first
            notes += [f"{quoted(first.header)} was taken for the {role.key}"] * bool(others or first.name != role.key)
        return [chosen.get(column, Column(column.header)) for column in columns], notes


DATASHEET_HEADERS = _Headers()


def fit_radio(
    table: Source,
    *,
    volts: float | str | None = None,
    receive_mw: float | str | None = None,
    idle_mw: float | str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> RadioFit:
    """Fit a table of output power against what the whole radio draws: a path, a DataFrame or a dict of columns.

    Headers or cells give the units. A current needs `volts`. `receive_mw` is the draw while receiving,
    and `idle_mw` while asleep; each may be text with another unit, such as "18.8 mA".

    >>> fit_radio({"Output (dBm)": [2, 5, 8, 11, 14], "Draw (mW)": [91.8, 95.9, 101.6, 120.8, 146.5]})
    <RadioFit: draw = 0.08677 W + 1.84·P^0.927, at worst 1.9% off>
    """
    read = read_table(table, DATASHEET_LIMITS, DATASHEET_HEADERS, encoding=encoding, sheet=sheet)
    supply = None if volts is None else checked_number(VOLTS, volts)
    output_w, draw_w, notes = _points(read, supply)
    receive_w, idle_w = (
        None if value is None else _watts(parameter, value, "", ".", supply)
        for parameter, value in ((RECEIVE, receive_mw), (IDLE, idle_mw))
    )
    fit = fit_curve(np.array(output_w), np.array(draw_w), receive_w, idle_w)
    return replace(fit, notes=(*read.notes, *notes, *fit.notes))


def _points(table: Table, volts: float | None) -> tuple[list[float], list[float], list[str]]:
    places = {column.name: (at, column) for at, column in table.keys}
    outputs, draws, incomplete = [], [], []
    for number, (line, cells) in enumerate(table.rows, 1):
        if fault := misfit(table.columns, cells):
            raise InputError(f"{table.place(line, fault[0])}: {fault[1]}")
        watts = []
        for role in (_OUTPUT, _DRAW):
            at, column = places[role.key]
            if at < len(cells) and (cell := cells[at]) != "":
                try:
                    if not column.unit and is_quantity(cell) and not number_and_unit(str(cell))[1]:
                        raise InputError(f"{quoted(cell)} has no unit; give one in the header, such as (mW) or (dBm)")
                    watts.append(_watts(role, cell, column.unit, table.decimal_mark, volts))
                except InputError as error:
                    raise InputError(f"{table.place(line, at)}: {error}", error.keys) from None
        if len(watts) < 2:
            incomplete.append(number)
            continue
        if watts[1] < watts[0]:
            cause = f"the draw, {1e3 * watts[1]:.4g} mW, is below the output, {1e3 * watts[0]:.4g} mW"
            raise InputError(f"{table.place(line, at)}: {cause}; are the columns or their units mixed up?")
        outputs.append(watts[0])
        draws.append(watts[1])
    return outputs, draws, note_on("row", incomplete, "left out for lack of an output or a draw")


def _watts(parameter: Number, value: Cell, unit: str, decimal_mark: str | None, volts: float | None) -> float:
    """A power, or else a current at the supply's voltage. `unit` is that of a bare number."""
    if parameter is _OUTPUT or not _is_current(find_unit(number_and_unit(str(value))[1] or unit)):
        return float(Column("", parameter, unit).value(value, decimal_mark)) / 1e3
    if volts is None:
        raise InputError("a current needs the supply's voltage; give it, as with --volts 3.3", (VOLTS.key,))
    return float(Column("", _as_current(parameter), unit).value(value, decimal_mark)) * volts / 1e3


def _is_current(unit: Unit | None) -> bool:
    return unit is not None and unit.kind == "a current"


def _as_current(parameter: Number) -> Number:
    return replace(parameter, unit="mA")
