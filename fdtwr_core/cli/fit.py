"""Fit a datasheet's table of output power against what the radio draws."""

from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import InputError
from ..inputs.parameters import NODES
from ..inputs.scenario import Scenario
from ..inputs.values import number_text
from ..physics.units import watts_to_dbm
from ..radios import NOT_FULL_DUPLEX, datasheets, named_radio, radio_scenario
from ..radios.datasheet import OPTIONS, fit_radio
from ..radios.fit import ROWS_REPORTED, RadioFit, sampled
from .common import (
    add_set_argument,
    add_table_arguments,
    complain,
    print_json,
    print_table,
    scenario_keys,
)

_ROWS_PRINTED = 30


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "table", metavar="FILE", help=f"- for standard input; or one of {', '.join(datasheets())}"
    )
    parser.add_argument(
        "--output",
        metavar="COLUMN",
        help="the column of output power: a header, or a number from 1",
    )
    parser.add_argument(
        "--draw", metavar="COLUMN", help="the column of power, current or efficiency; likewise"
    )
    parser.add_argument(
        "--volts", metavar="V", help="the supply, which a current needs unless a column gives it"
    )
    parser.add_argument(
        "--receive-mw", metavar="X", help="the draw while receiving; or a current, such as 18.8mA"
    )
    parser.add_argument("--idle-mw", metavar="X", help="the draw while asleep")
    parser.add_argument(
        "--node", type=str.lower, choices=NODES, help="the one node to set (default: all three)"
    )
    parser.add_argument(
        "--with-link", action="store_true", help="start from a link that suits the named radio"
    )
    parser.add_argument(
        "--json", action="store_true", help="print JSON, which is also a scenario file"
    )
    parser.add_argument(
        "--scenario", dest="file", metavar="JSON", help="the scenario to put the radio into"
    )
    add_set_argument(parser)
    add_table_arguments(parser)


def run(arguments: Namespace) -> int:
    table = arguments.table
    given = vars(arguments)
    options = {key: given[key] for key in OPTIONS if given[key] is not None}
    if table in datasheets() and not Path(table).exists():
        complain(f"{datasheets()[table]['source']} {NOT_FULL_DUPLEX}")
        fit = named_radio(table, **options)
    else:
        fit = fit_radio(table, encoding=arguments.encoding, sheet=arguments.sheet, **options)
    keys = scenario_keys(arguments)
    before = arguments.known.scenario(keys)
    if not arguments.with_link:
        scenario = fit.apply(before, arguments.node or NODES)
    elif not fit.name or options or arguments.node:
        raise InputError(
            "--with-link takes a named radio as it is, without --node or figures of your own"
        )
    else:
        link = radio_scenario(table)
        scenario = link.replace(**keys)
        if scenario.preset != link.preset:  # the link, and often the radio, are the preset's
            raise InputError(
                f"--with-link starts from the preset {link.preset}, not {scenario.preset}; "
                "leave out one of the two"
            )
    for note in fit.notes:
        complain(note)
    if arguments.json:
        print_json(scenario, _as_json(fit))
    else:
        _print_fit(fit)
        _print_changes(before, scenario)
    return 0


def _as_json(fit: RadioFit) -> dict[str, Any]:
    shown = sampled(fit, ROWS_REPORTED)
    return {
        "standing_w": fit.standing_w,
        "weight": fit.weight,
        "exponent": fit.exponent,
        "worst_error": shown.worst_error,
        "rows": len(fit.output_w),
        "output_w": shown.output_w.tolist(),
        "draw_w": shown.draw_w.tolist(),
        "residuals": shown.residuals.tolist(),
    }


def _print_fit(fit: RadioFit) -> None:
    shown = sampled(fit, _ROWS_PRINTED)
    output_dbm = watts_to_dbm(shown.output_w)
    draw_mw, fitted_mw = 1e3 * shown.draw_w, 1e3 * shown.drawn_w(shown.output_w)
    rows = []
    for dbm, draw, fitted, error in zip(
        output_dbm, draw_mw, fitted_mw, shown.residuals, strict=True
    ):
        rounded = float(f"{fitted:.4g}")
        rows.append([f"{dbm:.4g}", f"{draw:.6g}", f"{rounded:g}", f"{error:+z.1%}"])
    print(f"{fit.formula}, with the output P in W\n")
    print_table([["output (dBm)", "draw (mW)", "fit (mW)", "residual"], *rows])
    if len(rows) < len(fit.output_w):
        part = f"{len(rows)} of the {len(fit.output_w):,} rows"
        print(f"These are {part} that were fitted, with the worst among them.")
    worst_dbm = output_dbm[np.argmax(np.abs(shown.residuals))]
    worst = f"The worst residual is {shown.worst_error:.1%}, at {worst_dbm:.4g} dBm."
    print(f"\n{worst} These keys set the radio:\n")


def _print_changes(before: Scenario, scenario: Scenario) -> None:
    if scenario.preset != before.preset:
        print(f"preset={scenario.preset}")
    for key, value in scenario.changes.items():
        if value != before.changes.get(key):
            print(f"{key}={value if isinstance(value, str) else number_text(value)}")
