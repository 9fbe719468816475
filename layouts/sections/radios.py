"""The editor of a datasheet's table, and the place of its fit. assets/pages/radios.mjs drives it."""

from markupsafe import Markup

from fdtwr_core.inputs.parameters import Number
from fdtwr_core.radios import NOT_FULL_DUPLEX
from fdtwr_core.radios.datasheet import DATASHEET_LIMITS, IDLE, RECEIVE, VOLTS

from ..base.markup import tag
from ..controls.widgets import box, chart_frame, file_picker, row, toolbar
from ..fragments.radios import node_buttons

_FIRST_EXAMPLE = "cc2420"


def own_radio() -> Markup:
    table = tag(
        "textarea",
        id="datasheet",
        rows=4,
        spellcheck="false",
        wrap="off",
        aria_label="Table of output against draw",
        data_example=_FIRST_EXAMPLE,
        data_limit=DATASHEET_LIMITS.file_bytes,
    )
    own = box(
        "Your radio",
        tag("p.note", "Paste over this example: output against what the whole radio draws, with units."),
        table,
        tag("div", id="table-read"),
        tag("div.sheet-options", _option(VOLTS, "for mA"), _option(RECEIVE, "optional"), _option(IDLE, "optional")),
        tag("div", id="fit-status", role="status"),
        toolbar(
            file_picker("datasheet-file", "Upload a table", ".csv,.tsv,.txt,.dat,.log,.md,.json,.xlsx,.ods"),
            tag("span.use", "Use it at", node_buttons("this radio", "", ()), id="use-fit"),
        ),
    )
    # It is no panel, as the table is not part of the link.
    fit = chart_frame("radio-fit", "tall", "Residuals", tag("div.data", hidden=True))
    return row(own, fit)


def about_the_named_radios() -> Markup:
    return tag(
        "p.note",
        "Start from one, on an illustrative link that suits it; or put it at a node of yours. "
        "Its name shows its table. ",
        NOT_FULL_DUPLEX,
    )


def _option(number: Number, hint: str) -> Markup:
    box = tag("input.entry", type="text", name=number.key, placeholder=hint, autocomplete="off")
    return tag("label", number.title, box)
