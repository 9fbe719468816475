"""A datasheet's table of output against draw: its rows as watts, and their fit."""

import math
import re
from dataclasses import replace

import numpy as np

from ..errors import InputError, errors_at, quoted, require_scipy
from ..files.cells import Cell, is_quantity
from ..files.grid import Limits, Row, by_line, cell_at, note_on
from ..files.header.columns import Column, misfit
from ..files.reading import Source, find_table, only_data
from ..files.values.table import Table
from ..inputs.parameters import Number
from ..inputs.units import find_unit
from ..inputs.values import checked_number, number_and_unit
from .choice import CHOSEN, ColumnChoice, Pointer, unit_of
from .fit import FITTING, DrawCurve, RadioFit, fit_curve, radio_with_curve
from .headers import CURRENT, DATASHEET_HEADERS, SHARE, number, role
from .pasted import NO_VALUE, with_units_in_cells

DATASHEET_LIMITS = Limits(
    file_bytes=5_000_000, unpacked_bytes=40_000_000, rows=20_000, cells=800_000
)

VOLTS = number("volts", "Supply", "V", 0.1, 1000)
RECEIVE = number("receive_mw", "Receiving", "mW", 0, 1e7)
IDLE = number("idle_mw", "Asleep", "mW", 0, 1e7)
FIGURES = (VOLTS.key, RECEIVE.key, IDLE.key)
OPTIONS = (*CHOSEN, *FIGURES)  # keywords of `fit_radio`
NEEDS_VOLTS = "a current needs the supply's voltage"
_OUTPUT = number("output", "Output", "mW", 0, 1e7)
_DRAW = number("draw", "Draw", "mW", 1e-6, 1e9)
_EFFICIENCY = replace(number("efficiency", "Efficiency", "", 1e-9, 1), fraction=True)


def fit_radio(
    table: Source,
    *,
    output: Pointer = None,
    draw: Pointer = None,
    volts: float | str | None = None,
    receive_mw: float | str | None = None,
    idle_mw: float | str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> RadioFit:
    """The fit of a table of output power against what the whole radio draws.

    The table is a path, a DataFrame or a dict of columns. Its headers or cells give the units.
    `output` and `draw` choose a column, by its header or its number from 1. A current needs
    `volts`, or a column of them. `receive_mw` is the draw while receiving, and `idle_mw` while
    asleep; each may be text with another unit, such as "18.8 mA".

    >>> output_dbm, draw_mw = [2, 5, 8, 11, 14], [91.8, 95.9, 101.6, 120.8, 146.5]
    >>> fit_radio({"Output (dBm)": output_dbm, "Draw (mW)": draw_mw})
    <RadioFit: draw = 0.08677 W + 1.84·P^0.927, at worst 1.9% off>
    """
    require_scipy(FITTING)  # here too, or the message would ask for other columns
    choice = ColumnChoice(read_datasheet(table, encoding, sheet))
    try:
        choice.choose(output, draw)
        return fit_choice(choice, volts, receive_mw, idle_mw)
    except InputError as error:
        listed = ", ".join(f"{at} {quoted(header)}" for at, header in enumerate(choice.headers, 1))
        how = (
            "Choose by header or number with --output and --draw, "
            "or in Python with output= and draw=."
        )
        raise InputError(f"{error}\nThe columns are: {listed}.\n{how}", error.keys) from None


def read_datasheet(table: Source, encoding: str | None = None, sheet: str | None = None) -> Table:
    """A datasheet's table, before any column is chosen. So each column keeps its number."""
    found = find_table(table, DATASHEET_LIMITS, DATASHEET_HEADERS, encoding, sheet)
    return with_units_in_cells(found)


def fit_choice(
    choice: ColumnChoice,
    volts: float | str | None = None,
    receive_mw: float | str | None = None,
    idle_mw: float | str | None = None,
    *,
    curve: DrawCurve | None = None,
) -> RadioFit:
    """The radio of the chosen columns. Its `curve` is fitted, unless it is known already."""
    supply = None if volts is None else checked_number(VOLTS, volts)
    other_currents = any(_kind(str(each), "") == CURRENT for each in (receive_mw, idle_mw))
    table = _chosen_table(choice, supply, other_currents)
    output_w, draw_w, supplies, notes = _points(table, supply)
    usual_volts = float(np.median(supplies)) if supplies else supply
    receive_w = _figure_w(RECEIVE, receive_mw, usual_volts)
    idle_w = _figure_w(IDLE, idle_mw, usual_volts)
    points = np.array(output_w), np.array(draw_w)
    fit = radio_with_curve(curve or fit_curve(*points), *points, receive_w, idle_w)
    return replace(fit, notes=(*table.notes, *choice.notes, *notes, *fit.notes))


def _figure_w(parameter: Number, value: Cell | None, volts: float | None) -> float | None:
    return None if value is None else _watts(Column("", parameter), value, ".", volts)


def _chosen_table(choice: ColumnChoice, volts: float | None, other_currents: bool) -> Table:
    """The rows of data, in which only the columns that count have a parameter."""
    output, draw = (choice.taken[key] for key in CHOSEN)
    header, unit = choice.headers[draw], choice.units[draw]
    parameters = {output: _OUTPUT, draw: _DRAW}
    if _kind("", unit) == SHARE or role(header, unit) == "efficiency":
        parameters[draw] = _EFFICIENCY
        choice.notes.append(f"the draw is the output over {quoted(header)}")
    needs_volts = other_currents or _kind("", unit) == CURRENT
    supplies = choice.candidates("voltage") if needs_volts else []
    if supplies and volts is None:
        at = choice.take("voltage")
        parameters[at] = VOLTS
        choice.notes.append(f"the supply's voltage is that under {quoted(choice.headers[at])}")
    elif supplies:
        unused = quoted(choice.headers[supplies[0]])
        choice.notes.append(f"the supply is {volts:g} V as given, and not {unused}")
    columns = [
        replace(column, parameter=parameters.get(at))
        for at, column in enumerate(choice.table.columns)
    ]
    return only_data(replace(choice.table, columns=columns), DATASHEET_HEADERS)


def _points(
    table: Table, volts: float | None
) -> tuple[list[float], list[float], list[float], list[str]]:
    """Outputs and draws in watts, any voltages that stand beside them, and notes."""
    order = (_OUTPUT, VOLTS, _DRAW, _EFFICIENCY)  # the supply comes before the draw that needs it
    columns = sorted(table.keys, key=lambda each: order.index(each[1].parameter))
    draw_at, draw_column = columns[-1]
    # In a table that runs across, a stray comma shifts all the points that follow.
    may_be_shifted = table.separator == "," and table.place is not by_line
    outputs, draws, supplies, incomplete, messages = [], [], [], [], []
    for count, (line, cells) in enumerate(table.rows, 1):
        if len(cells) == 1 and not re.search(r"\d", str(cells[0])):  # as an instrument prints them
            messages.append(count)
            continue
        values = _row_values(table, (line, cells), columns, volts)
        output_w = values.get(_OUTPUT.key, math.nan)
        draw_w = values.get(_DRAW.key, output_w / values.get(_EFFICIENCY.key, math.nan))
        if may_be_shifted and math.isnan(output_w) and draw_column.name in values:
            cause = "has no output; is there a decimal comma without quotes?"
            raise InputError(f"{table.place(line, draw_at)}: {quoted(cells[draw_at])} {cause}")
        if not (output_w >= 0 and draw_w > 0):
            incomplete.append(count)
            continue
        if draw_w < output_w:
            cause = f"the draw, {1e3 * draw_w:.4g} mW, is below the output, {1e3 * output_w:.4g} mW"
            question = "are the columns or their units mixed up?"
            raise InputError(f"{table.place(line, draw_at)}: {cause}; {question}")
        outputs.append(output_w)
        draws.append(draw_w)
        if VOLTS.key in values:
            supplies.append(values[VOLTS.key])
    notes = note_on("row", incomplete, "left out for lack of an output or a draw")
    notes += note_on("row", messages, "only words, and so left out")
    return outputs, draws, supplies, notes


def _row_values(
    table: Table, row: Row, columns: list[tuple[int, Column]], volts: float | None
) -> dict[str, float]:
    """What a row holds under these columns, by key."""
    line, cells = row
    if fault := misfit(table.columns, cells):
        at, cause = fault
        raise InputError(f"{table.place(line, at)}: {cause}")
    values: dict[str, float] = {}
    for at, column in columns:
        cell = cell_at(cells, at)
        if cell in NO_VALUE:
            continue
        supply = values.get(VOLTS.key, volts)
        with errors_at(table.place(line, at)):
            values[column.name] = _value(column, cell, table.decimal_mark, supply)
    return values


def _value(column: Column, cell: Cell, decimal_mark: str | None, volts: float | None) -> float:
    if column.parameter in (VOLTS, _EFFICIENCY):
        return float(column.value(cell, decimal_mark))
    if not column.unit and is_quantity(cell) and not unit_of(cell):
        raise InputError(
            f"{quoted(cell)} has no unit; give one in the header, such as (mW) or (dBm)"
        )
    return _watts(column, cell, decimal_mark, volts)


def _watts(column: Column, value: Cell, decimal_mark: str | None, volts: float | None) -> float:
    """The watts of a power, or of a current at the supply's voltage."""
    if column.parameter is _OUTPUT or _kind(str(value), column.unit) != CURRENT:
        return float(column.value(value, decimal_mark)) / 1e3
    if volts is None:
        raise InputError(f"{NEEDS_VOLTS}; give it, as with --volts 3.3", (VOLTS.key,))
    assert isinstance(column.parameter, Number)
    in_ma = replace(column, parameter=replace(column.parameter, unit="mA"))
    return float(in_ma.value(value, decimal_mark)) * volts / 1e3


def _kind(value: str, unit: str) -> str | None:
    """The kind of a value's unit, such as a current. `unit` is that of a bare number."""
    found = find_unit(number_and_unit(value)[1] or unit)
    return found.kind if found else None
