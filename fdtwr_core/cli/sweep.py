"""Solve a grid over one or two parameters, and write it as a table or draw it."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain
from typing import Any

import numpy as np

from ..arrays import Floats
from ..drawing.measures import MEASURES
from ..drawing.plots import plot
from ..errors import InputError
from ..inputs.scenario import Scenario
from ..optimum.result import result_fields, result_rows
from ..optimum.solver import CHUNK, solve
from ..physics.strategies import Chosen
from .common import add_scenario_arguments, is_table_output, write_rows
from .over import (
    add_over_arguments,
    check_figure_name,
    grid_of,
    read_axes,
    read_scenario_over,
    write_figure,
)

MAX_POINTS = 4_000_000
_FIGURE_OPTIONS = ("measure", "limits", "spectral", "surface")


def add_arguments(parser: ArgumentParser) -> None:
    add_scenario_arguments(parser, with_json=False)
    add_over_arguments(parser, required=True)
    figure = parser.add_argument_group("for a figure")
    figure.add_argument("--measure", choices=list(MEASURES), help="what is drawn (default: ee)")
    figure.add_argument(
        "--limits", action="store_true", help="add the limits that no relaying scheme can pass"
    )
    figure.add_argument(
        "--spectral", action="store_true", help="show the rate as spectral efficiency"
    )
    figure.add_argument(
        "--surface",
        action="store_true",
        help="over two keys, a surface in place of the map of winners",
    )


def run(arguments: Namespace) -> int:
    options = {name: value for name in _FIGURE_OPTIONS if (value := getattr(arguments, name))}
    is_figure = not is_table_output(arguments.output)
    if is_figure:
        check_figure_name(arguments.output)
    elif options:
        raise InputError(
            f"--{next(iter(options))} is for a figure; add -o with a name such as figure.pdf"
        )
    axes = read_axes(arguments, MAX_POINTS)
    scenario = read_scenario_over(arguments, grid_of(axes))
    if is_figure:
        first_point = scenario.replace(**{key: values[0] for key, values in axes.items()})
        draw = partial(plot, first_point, axes, strategies=arguments.strategies, **options)
        write_figure(draw, arguments.output)
    else:
        write_rows(_rows(scenario, axes, arguments.strategies), arguments.output)
    return 0


def _rows(
    scenario: Scenario, axes: dict[str, Floats], strategies: Chosen
) -> Iterator[Sequence[Any]]:
    yield [*axes, "strategy", *result_fields(strategies)]
    columns = [mesh.ravel() for mesh in np.meshgrid(*axes.values(), indexing="ij")]
    for start in range(0, columns[0].size, CHUNK):
        block = [column[start : start + CHUNK] for column in columns]
        results = solve(
            scenario.replace(**dict(zip(axes, block, strict=True))), strategies=strategies
        )
        point_cells = [column.tolist() for column in block]
        yield from chain.from_iterable(result_rows(results, *point_cells))
