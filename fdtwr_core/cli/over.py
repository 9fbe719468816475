"""`--over`: reading its axes, and writing a figure along them."""

import math
import re
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ..arrays import Floats
from ..drawing.plots import require_matplotlib
from ..errors import InputError, quoted
from ..files.writing import whole_file
from ..inputs.parameters import Number
from ..inputs.scenario import Scenario
from ..inputs.values import checked_number, unknown_key
from ..physics.strategies import ids_of
from ..studies.relevance import why_axis_is_inert
from ..studies.sweeps import moved_keys
from .common import (
    add_output_argument,
    complain,
    key_and_value,
    scenario_keys,
    unwinding_if_killed,
    warn_of_channels,
)

_FORM = "KEY=START:STOP:COUNT"
_RANGE = re.compile(r"(?P<start>[^:]*):(?P<stop>[^:]*):(?P<count>\d{1,9})(?P<log>:log)?")


def add_over_arguments(parser: ArgumentParser, *, required: bool) -> None:
    parser.add_argument(
        "--over",
        action="append",
        default=[],
        required=required,
        metavar=_FORM,
        help="an axis, such as cancellation_db=20:100:81; add :log for equal ratios; "
        "give it once or twice",
    )
    add_output_argument(
        parser, "a .csv or .xlsx table, or a figure: .pdf, .svg, .png, .tif or the like"
    )


def read_axes(
    arguments: Namespace, most_points: int, further: Sequence[Number] = ()
) -> dict[str, Floats]:
    """Each axis's values, by its key: one of the scenario's, or of the `further` numbers."""
    key_table = arguments.known.keys
    numbers = {**key_table.numbers, **{number.key: number for number in further}}
    axes = {}
    for text in arguments.over:
        key, value = key_and_value(text, "--over", _FORM)
        if key in key_table.scenario_keys and key not in numbers:
            raise InputError(f"--over {key}: only numbers can be swept; choose it with --set")
        if key not in numbers:
            raise unknown_key(key, numbers)
        axes[key] = _values(numbers[key], value, most_points, f"--over {quoted(text)}")
    if len(axes) != len(arguments.over) or len(axes) > 2:
        raise InputError("--over: give one or two different keys")
    if math.prod(map(len, axes.values())) > most_points:
        raise InputError(f"--over: the grid is larger than the limit of {most_points:,} points")
    return axes


def _values(number: Number, text: str, most_points: int, place: str) -> Floats:
    found = _RANGE.fullmatch(text)
    if not found or not 2 <= int(found["count"]) <= most_points:
        raise InputError(f"{place}: give {_FORM}, with a count from 2 to {most_points:,}")
    ends = [checked_number(number, found[end]) for end in ("start", "stop")]
    if found["log"] and min(ends) <= 0:
        raise InputError(f"{place}: equal ratios need positive ends")
    spaced: Any = np.geomspace if found["log"] else np.linspace
    # Twelve digits make 0.3 of 0.30000000000000004.
    values = [float(f"{each:.12g}") for each in spaced(*ends, int(found["count"])).tolist()]
    return np.clip(values, min(ends), max(ends))


def grid_of(axes: Mapping[str, Floats]) -> dict[str, Floats]:
    """The same values, with a dimension for each axis."""
    return dict(zip(axes, np.ix_(*axes.values()), strict=True))


def read_scenario_over(arguments: Namespace, grid: Mapping[str, Floats]) -> Scenario:
    """The scenario with these arrays. A key among them that changes nothing gets a note."""
    # A key may act only where the other axis takes it, as `papr_db` does once `etpa_u` leaves 0.
    scenario = arguments.known.scenario({**scenario_keys(arguments), **grid})
    warn_of_channels(scenario, arguments.strategies)
    for key in grid:
        if not moved_keys(scenario, key):
            raise InputError(
                f"--over {key} would change nothing: each of its parts is set on its own"
            )
        if reasons := why_axis_is_inert(scenario, key, arguments.strategies):
            ids = ", ".join(ids_of(arguments.strategies))
            complain(f"--over {key} changes nothing for {ids}. {reasons}")
    return scenario


def check_figure_name(path: Path) -> None:
    for_a_table = f"cannot write {path}: end the name in .csv or .xlsx for a table"
    try:
        require_matplotlib()
    except ImportError as error:
        raise InputError(f"{for_a_table}; {error}") from None
    from matplotlib.backend_bases import FigureCanvasBase

    endings = sorted(f".{form}" for form in FigureCanvasBase.get_supported_filetypes())
    if path.suffix.lower() not in endings:
        raise InputError(f"{for_a_table}, or for a figure in one of {', '.join(endings)}")


def write_figure(draw: Callable[[], Any], path: Path) -> None:
    """Saves the figure of the Axes that `draw` returns. A bad path shows before any drawing."""
    from matplotlib import pyplot

    pyplot.switch_backend("agg")
    with unwinding_if_killed(), whole_file(path) as (file, _):
        figure = draw().get_figure(root=True)
        try:
            figure.savefig(file, format=path.suffix[1:].lower())
        except RuntimeError as error:  # a program is missing, as LaTeX may be for .pgf
            raise InputError(f"cannot write {path}: {error}") from None
        finally:
            pyplot.close(figure)
