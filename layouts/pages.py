"""Each page's fixed frame. All stay mounted, so that 3D views keep their WebGL contexts."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from dash import html
from dash.development.base_component import Component

from fdtwr_core.files.rows import UPLOAD_LIMITS
from fdtwr_core.files.text import size_text
from fdtwr_core.inputs.parameters import NUMBERS

from . import widgets
from .paper_figures import FIGURES, PAIRS
from .view_keys import MAX_PAGE_DRAWS, SLOT_KEYS, VIEW_KEYS
from .widgets import attributes, chart, panel

CITATION = (
    "Cui, Zhang, Ni, Valkama and Jäntti, “Energy Efficiency Maximization of Full-Duplex Two-Way Relay with "
    "Non-ideal Power Amplifiers and Non-negligible Circuit Power”, arXiv:1801.01709"
)


@dataclass(frozen=True)
class Page:
    path: str
    title: str
    build: Callable[[], list[Component]]
    for_reading: bool = False  # a phone then starts with the controls folded away


def _view(key: str) -> Any:
    return VIEW_KEYS[key].parameter


def _row(*children: Any, kind: str = "two") -> Component:
    return html.Div(list(children), className=f"row {kind}")


def _box(title: str, *children: Any, **more: Any) -> Component:
    return html.Section([html.H2(title), *children], className="box", **more)


def _toolbar(*children: Any) -> Component:
    return html.Div(list(children), className="toolbar")


def _overview() -> list[Component]:
    return [
        panel("cards", "cards"),
        panel("comparison"),
        _row(
            chart("ee-rate", marks=True),
            chart("ee-parameter", marks=True, control=widgets.select(_view("against"), labelled=False)),
        ),
        _row(chart("slots", size="low"), chart("powers", size="low"), chart("energy", size="low"), kind="three"),
        _box("Who sends when", panel("schematic")),
    ]


def _surfaces() -> list[Component]:
    pairs = {f"{NUMBERS[x].label} × {NUMBERS[y].label}": {"x": x, "y": y} for x, y in PAIRS}
    axes = [widgets.select(_view(key)) for key in ("x", "y", "z")]
    return [
        _toolbar(widgets.toggles("The paper's pairs of axes", pairs)),
        _toolbar(*axes, widgets.message("x", "y")),
        _row(chart("surface", marks=True, size="tall"), chart("winners", marks=True, size="tall"), kind="wide-left"),
        html.P(
            "Drag to rotate, and click a name in the legend to hide its surface. "
            "Click a surface or the map to move the sliders there.",
            className="note",
        ),
    ]


def _optimum() -> list[Component]:
    unset: dict[str, None] = dict.fromkeys(SLOT_KEYS)
    sliders = [widgets.number_field(_view(key), widgets.slider(_view(key)), data_slot=key) for key in SLOT_KEYS]
    own = _box(
        "Try your own schedule",
        html.P("Move a slider, or click the plot.", className="note"),
        *sliders,
        panel("own-schedule"),
        panel("own-controls"),
    )
    return [
        _toolbar(widgets.choice_toggles(_view("strategy"), **unset)),
        _row(chart("landscape", marks=True, size="tall"), own, kind="wide-left"),
        _row(chart("naive"), kind="one"),
        _row(chart("amplifier-draw"), chart("amplifiers")),
    ]


def _paper() -> list[Component]:
    account = _box(
        "Check the paper",
        html.P(f"{CITATION}. Everything below is computed here, by the solver.", className="note"),
        html.Div(
            [
                html.Div(
                    [
                        html.H3("Why the default is not Table I"),
                        html.P(
                            "Table I gives no unit for distance, and read as printed it does not give the results "
                            "in the text: at 65 Mbps, one-slot full duplex is infeasible at both of the paper's "
                            "cancellation levels. The authors may have used values that the table omits. Our "
                            "default adds 30 dB of link loss and 70 dB of isolation, and drops the peak headroom, "
                            "to meet statements 1 to 4. It is a calibration, not their stated set-up."
                        ),
                    ]
                ),
                html.Div(
                    [
                        html.H3("Where our formulas differ"),
                        html.Ul(
                            [
                                html.Li("One-slot powers are exact; the paper's approximation is an option."),
                                html.Li(
                                    "The power limit bounds what is radiated; bounding what is drawn is an option."
                                ),
                                html.Li("The relay processes the greater of the two rates, whichever that is."),
                                html.Li("We keep the −1 that the convexity proofs drop, and assume no convexity."),
                                html.Li("One-way traffic uses a plain link, not the lattice code."),
                            ]
                        ),
                    ]
                ),
            ],
            className="columns",
        ),
        _toolbar(
            html.A("The statements", href="#statements", className="button"),
            html.A("The figures", href="#figures", className="button"),
        ),
    )
    statements = _box(
        "The paper's statements",
        html.P(
            "The paper gives the numbers in 1 to 4; the other test points are ours. Each test sets the traffic "
            "and the cancellation (balanced and 60 dB unless it says otherwise), so your scenario supplies the "
            "rest: distances, amplifiers and circuits. A dash is infeasible.",
            className="note",
        ),
        panel("claims", slow=True),
        id="statements",
    )
    switches = [widgets.choice_toggles(_view(key)) for key in ("reading", "paper_pa")]
    figures = [
        html.Section(
            [
                html.H2(figure.title),
                html.P(figure.caption, className="lead"),
                _row(*(chart(plot.id, slow=True, size="tall" * (len(plot.axes) == 2)) for plot in figure.plots)),
            ],
            className="paper-figure",
        )
        for figure in FIGURES
    ]
    note = html.P("These switches set the figures below; the sliders do not.", className="note")
    return [account, statements, html.Div([*switches, note], id="figures", className="toolbar"), *figures]


def _design() -> list[Component]:
    fading = _box(
        "When the links fade",
        html.P(
            "Both links fade from frame to frame, and each frame is optimised for its own channel. An "
            f"infeasible frame is an outage, and idles. The page runs up to {MAX_PAGE_DRAWS:,} frames; "
            "the fdtwr fading command runs more.",
            className="note",
        ),
        widgets.choice_toggles(_view("fading")),
        widgets.number_field(_view("k_factor_db"), data_when="fading=rician"),
        widgets.number_field(_view("sigma_db"), data_when="fading=shadowing"),
        widgets.number_field(_view("draws")),
        widgets.number_field(_view("seed")),
    )
    batch = _box(
        "Solve a table of scenarios",
        html.P(
            f"One scenario a row, with keys as headers: CSV, TSV or xlsx, up to {UPLOAD_LIMITS.rows:,} rows, "
            f"{UPLOAD_LIMITS.cells:,} cells and {size_text(UPLOAD_LIMITS.file_bytes)}. "
            "Rows start from their preset, not from the sliders.",
            className="note",
        ),
        _toolbar(
            widgets.file_picker("batch-file", "Upload a table", ".csv,.tsv,.txt,.xlsx"),
            html.A("Download a template", className="button", **attributes(data_download="template.csv")),
        ),
        html.Div(id="batch-result", role="status"),
    )
    battery = _box("Battery life and mean power", widgets.number_field(_view("battery_wh")), panel("battery"))
    strategy = widgets.select(_view("strategy"), labelled=False)
    return [
        _row(chart("break-even", slow=True), chart("rate-region")),
        _row(chart("place", slow=True), chart("sensitivity", control=strategy)),
        _row(chart("fading", slow=True), html.Div([fading, battery], className="stack"), kind="wide-left"),
        batch,
    ]


def _learn() -> list[Component]:
    veiled = html.P(
        "Make your prediction, and the figure appears here.", className="veil", **attributes(data_when="guess=")
    )
    revealed = html.Div(chart("lesson-figure", size="tall"), **attributes(data_when="guess"))
    figure = html.Div([veiled, revealed], **attributes(data_when="lesson"))
    return [_row(panel("lesson", "box"), figure, kind="lesson"), panel("reference", "stack")]


PAGES = (
    Page("", "Overview", _overview),
    Page("surfaces", "Surfaces", _surfaces),
    Page("optimum", "Optimum", _optimum),
    Page("design", "Design", _design),
    Page("paper", "Paper", _paper, for_reading=True),
    Page("learn", "Learn", _learn, for_reading=True),
)
