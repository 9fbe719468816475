"""A datasheet's table as it was read, with a chooser for the output and one for the draw."""

from collections.abc import Mapping

from markupsafe import Markup

from fdtwr_core.files.cells import Cell, Percentage
from fdtwr_core.files.grid import cell_at
from fdtwr_core.radios.choice import ColumnChoice

from ..base.markup import join, scroller, tag
from ..base.words import counted

_ROWS_SHOWN = 20
_LONGEST_CELL = 60
_LABELS = {"output": "Output", "draw": "Draw"}


def as_read(choice: ColumnChoice, pointed: Mapping[str, str], signature: str) -> Markup:
    """The table's first rows, and the choosers of its columns.

    `pointed` holds the numbers of the columns that the user chose, which are good for tables with
    this `signature`.
    """
    table, used = choice.table, set(choice.taken.values())
    names = [
        header[:_LONGEST_CELL] + ("" if unit in header else f" ({unit})")
        for header, unit in zip(choice.headers, choice.units, strict=True)
    ]

    def line(name: str, cells: list[Cell], **more: str) -> Markup:
        def cell(column: int) -> Markup:
            element = f"{name}.used" if column in used else name
            return tag(element, _text(cell_at(cells, column)), **more)

        return tag("tr", map(cell, range(len(names))))

    def chooser(key: str) -> Markup:
        if key in pointed:
            first = "Automatic"
        elif (found := choice.taken.get(key)) is None:
            first = "Choose a column"
        else:
            first = f"Found: {names[found]}"
        options = [tag("option", first, value="")]
        options += [
            tag("option", name, value=number, selected=str(number) == pointed.get(key))
            for number, name in enumerate(names, 1)
        ]
        select = tag("select", options, name=key, aria_label=f"{_LABELS[key]} column")
        return tag("label", _LABELS[key], select)

    body = tag("tbody", (line("td", cells) for _, cells in table.rows[:_ROWS_SHOWN]))
    cut = f", the first {_ROWS_SHOWN} shown" if len(table.rows) > _ROWS_SHOWN else ""
    shown = tag("table.numbers", tag("thead", line("th", list(names), scope="col")), body)
    good_for = tag("input", type="hidden", name="columns", value=signature)
    return join(
        tag("p.note", f"As it was read: {counted(len(table.rows), 'row')}{cut}."),
        scroller(shown, "The table as it was read"),
        tag("div.choosers", map(chooser, _LABELS), good_for),
    )


def _text(cell: Cell) -> str:
    if isinstance(cell, Percentage):
        return f"{100 * cell:.10g}%"
    return f"{cell:.10g}" if type(cell) is float else str(cell)[: 2 * _LONGEST_CELL]
