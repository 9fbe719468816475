"""The controls of the design page."""

from markupsafe import Markup

from fdtwr_core.errors import size_text
from fdtwr_core.files.grid import UPLOAD_LIMITS
from fdtwr_core.inputs.parameters import NUMBERS

from ..base.markup import tag
from ..base.view_keys import MAX_PAGE_DRAWS
from ..controls.widgets import (
    box,
    choice_toggles,
    download,
    file_picker,
    number_field,
    slider,
    toolbar,
    view,
)


def wall_slider() -> Markup:
    wall = NUMBERS["wall_ab_db"]
    return number_field(wall, slider(wall), id="field-wall")


def fading_settings() -> Markup:
    return box(
        "When the links fade",
        tag(
            "p.note",
            "The links fade from frame to frame, and each frame is optimised for its own channel. "
            "An infeasible frame is an outage, and idles. "
            f"The page runs up to {MAX_PAGE_DRAWS:,} frames; the fdtwr fading command runs more.",
        ),
        choice_toggles(view("fading")),
        number_field(view("k_factor_db"), data_when="fading=rician"),
        number_field(view("sigma_db"), data_when="fading=shadowing"),
        tag(
            "div.stack",
            choice_toggles(view("shadowed")),
            number_field(view("sigma_db"), id="field-added-sigma", data_when="shadowed=on"),
            data_when="fading!=shadowing",
        ),
        number_field(view("draws")),
        number_field(view("seed")),
    )


def batch_upload() -> Markup:
    batch = box(
        "Solve a table of scenarios",
        tag(
            "p.note",
            "One scenario a row, with keys as headers: CSV, TSV, xlsx or ods, up to "
            f"{UPLOAD_LIMITS.rows:,} rows, {UPLOAD_LIMITS.cells:,} cells and "
            f"{size_text(UPLOAD_LIMITS.file_bytes)}. "
            "Rows start from their preset, not from the sliders.",
        ),
        toolbar(
            file_picker("batch-file", "Upload a table", ".csv,.tsv,.txt,.md,.json,.xlsx,.ods"),
            download("Download a template", "template.csv"),
        ),
        tag("div", id="batch-result", role="status"),
    )
    return tag("div.screen-only", batch)
