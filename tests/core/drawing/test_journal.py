"""The journal's figure keeps its promises under a user's settings, in PdfPages and in Jupyter."""

import io
import re

import matplotlib
import nbformat
import pytest
from matplotlib import style
from matplotlib.backends.backend_pdf import PdfPages
from nbclient import NotebookClient
from PIL import Image

from fdtwr_core import Scenario, plot
from tests.core.drawing.samples import RATES
from tests.harness import pdf_text, run

WIDTH_INCHES = 8.9 / 2.54
OWN_SETTINGS = {
    "font.size": 20,
    "axes.labelsize": 18,
    "xtick.labelsize": 16,
    "savefig.bbox": "tight",
    "svg.fonttype": "none",
    "pdf.use14corefonts": True,
    "figure.autolayout": True,
}
KINDS = {
    "curves": ({"total_rate_mbps": [10, 30, 90, 270]}, {"limits": True}),
    "map": (RATES | {"cancellation_db": [20, 60, 100]}, {}),
    "surface": (RATES | {"cancellation_db": [20, 60, 100]}, {"surface": True}),
}


def saved(figure, form, **options):
    figure.savefig(file := io.BytesIO(), format=form, **options)
    return file.getvalue()


@pytest.mark.parametrize("kind", KINDS)
def test_a_users_style_changes_no_byte(kind):
    def files():
        over, options = KINDS[kind]
        ax = plot(Scenario(), over, **options)
        plot(Scenario(frame_ms=5), over, ax=ax, **options)
        ax.figure.canvas.draw()  # as on a screen, which makes the ticks
        sizes = {
            text.get_size()
            for text in [ax.xaxis.label, *ax.get_xticklabels(), *ax.get_yticklabels()]
        }
        assert (sizes, {text.get_size() for text in ax.get_legend().texts}) == ({8}, {7})
        return [saved(ax.figure, form) for form in ("pdf", "svg")]

    usual = files()
    with style.context(["ggplot", "dark_background", "seaborn-v0_8-poster", OWN_SETTINGS]):
        assert files() == usual


def test_a_users_typeface_counts():
    with matplotlib.rc_context({"font.family": "serif"}):
        assert b"DejaVuSerif" in saved(plot(Scenario(), RATES).figure, "pdf")


@pytest.mark.parametrize(
    ("settings", "on_figure", "options", "dpi"),
    [
        ({}, None, {}, 600),
        ({"savefig.dpi": 50}, None, {}, 50),
        ({"figure.dpi": 60}, None, {}, 60),
        ({}, 70, {}, 70),
        ({"savefig.dpi": 50}, None, {"dpi": 80}, 80),
    ],
)
def test_a_users_dpi_counts(settings, on_figure, options, dpi):
    with matplotlib.rc_context(settings):
        figure = plot(Scenario(), RATES).figure
        if on_figure:
            figure.set_dpi(on_figure)
        with Image.open(io.BytesIO(saved(figure, "png", **options))) as image:
            assert image.width == pytest.approx(WIDTH_INCHES * dpi, abs=1)


def test_a_users_metadata_brings_no_date_back():
    pdf = saved(plot(Scenario(), RATES).figure, "pdf", metadata={"Title": "Mine"})
    assert b"/Title (Mine)" in pdf and b"CreationDate" not in pdf


@pytest.mark.parametrize(("fonttype", "embedded"), [(3, "Type 3"), (42, "TrueType")])
def test_pdf_pages_have_the_width_and_readable_text(tmp_path, fonttype, embedded):
    path = tmp_path / "pages.pdf"
    with (
        matplotlib.rc_context({"pdf.fonttype": fonttype, "savefig.bbox": "tight"}),
        PdfPages(path) as pages,
    ):
        pages.savefig(plot(Scenario(), RATES).figure)
    pdf = path.read_bytes()
    assert "Total rate (Mbps)" in pdf_text(pdf)
    assert embedded in run("pdffonts", path)
    width_points = float(re.search(rb"/MediaBox \[ 0 0 ([\d.]+)", pdf)[1])
    assert width_points / 72 == pytest.approx(WIDTH_INCHES)


def test_in_jupyter_every_figure_shows(monkeypatch, tmp_path):
    monkeypatch.delenv("MPLBACKEND", raising=False)
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    cells = [
        f"from fdtwr_core import Scenario, plot\nplot(Scenario(), {RATES});",
        f"plot(Scenario(), {RATES}, measure='time');",
        "from matplotlib import pyplot\npyplot.plot([1, 2]);",
    ]
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(cell) for cell in cells])
    NotebookClient(notebook, timeout=120).execute()
    pictures = [
        sum("image/png" in output.get("data", {}) for output in cell.outputs)
        for cell in notebook.cells
    ]
    assert pictures == [1, 1, 1]
