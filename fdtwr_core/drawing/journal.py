"""A Matplotlib figure for one column of a journal. Importing this needs Matplotlib."""

from pathlib import Path
from typing import Any

import matplotlib
from matplotlib import pyplot
from matplotlib.figure import Figure

_COLUMN_INCHES = 8.9 / 2.54
STYLE: Any = {
    "font.size": 8,
    "legend.fontsize": 7,
    "axes.linewidth": 0.6,
    "grid.linewidth": 0.4,
    "hatch.linewidth": 0.4,
    "savefig.dpi": 600,
    "pdf.fonttype": 42,  # TrueType, as publishers refuse Type 3
    "ps.fonttype": 42,
    "svg.hashsalt": "fdtwr",  # or its ids would be random
}
_UNDATED: dict[str, Any] = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}


class JournalFigure(Figure):
    """Whatever the settings are by the time that it is saved, it embeds its fonts, and gives the same bytes."""

    def savefig(self, fname: Any, **options: Any) -> None:
        form = options.get("format") or Path(str(fname)).suffix[1:].lower()
        undated = {"metadata": _UNDATED[form]} if form in _UNDATED else {}
        with matplotlib.rc_context(STYLE):
            super().savefig(fname, **undated | options)


def new_axes(*, in_3d: bool) -> Any:
    size = _COLUMN_INCHES, _COLUMN_INCHES * (0.95 if in_3d else 0.85)
    figure = pyplot.figure(figsize=size, layout="constrained", FigureClass=JournalFigure)
    axes = figure.add_subplot(projection="3d" if in_3d else None)
    axes.tick_params(labelsize=STYLE["font.size"], width=STYLE["axes.linewidth"])
    return axes
