"""What the subcommands share: reading a scenario, and printing results."""

import json
import math
import signal
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import InputError, quoted
from ..files.formats.columnwise import Rows
from ..files.formats.csv_writer import write_csv
from ..files.scenarios import FORMAT_VERSION, MAX_FILE_BYTES, read_keys
from ..files.text import read_bytes
from ..files.writing import save_table
from ..inputs.scenario import Scenario
from ..inputs.values import plain_key
from ..optimum.result import Result
from ..physics.channels import channel_notes
from ..physics.strategies import DEFAULT_STRATEGIES, STRATEGIES, Chosen
from ..physics.strategies.plugins import files_in_the_environment, load_plugins, plugin_paths

BAD_INPUT = 2
_TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".ods")
# A name with no ending, such as a device's or a pipe's, gets CSV.
_OUTPUT_SUFFIXES = (".csv", ".xlsx", "")


def complain(message: str) -> None:
    print(f"fdtwr: {message}", file=sys.stderr)


def add_scenario_arguments(parser: ArgumentParser, *, with_json: bool = True) -> None:
    """Adds what `read_scenario` reads, and the strategies to answer for."""
    parser.add_argument(
        "file", nargs="?", metavar="FILE", help="a JSON scenario; - for standard input"
    )
    add_set_argument(parser)
    if with_json:
        parser.add_argument("--json", action="store_true", help="print JSON, at full precision")
    add_strategies_argument(parser)


def add_set_argument(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="KEY=VALUE",
        help="change one key, such as cancellation_db=45 or preset=table-i; may be repeated",
    )


def add_strategies_argument(parser: ArgumentParser) -> None:
    add_plugin_argument(parser)
    parser.add_argument(
        "--strategies",
        dest="named_strategies",
        metavar="IDS",
        help=f"all, or some of {', '.join(STRATEGIES)} with commas between "
        f"(default: the scenario file's, or {','.join(DEFAULT_STRATEGIES)} and those of --plugin)",
    )


def add_plugin_argument(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--plugin",
        action="append",
        default=[],
        metavar="FILE.py",
        help="your own strategy; may be repeated",
    )


def load_strategies(arguments: Namespace) -> None:
    """Runs the plugins, and adds `known`, `plugged_in` and the chosen `strategies`."""
    files = getattr(arguments, "plugin", [])
    known = load_plugins([*files_in_the_environment(), *files])
    arguments.known = known
    arguments.plugged_in = known.from_files(plugin_paths(files))
    arguments.named_strategies = getattr(arguments, "named_strategies", None)
    if arguments.named_strategies is None:
        arguments.strategies = known.chosen([*DEFAULT_STRATEGIES, *arguments.plugged_in])
    else:
        arguments.strategies = known.chosen(arguments.named_strategies)


def add_table_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--encoding", help="the code page, if it is not Unicode or Windows-1252")
    parser.add_argument("--sheet", help="the sheet to read, if several hold such a table")


def add_output_argument(parser: ArgumentParser, kinds: str = "a .csv or .xlsx file") -> None:
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        metavar="OUT",
        help=f"{kinds} (default: CSV on standard output)",
    )


def key_and_value(text: str, option: str, form: str) -> tuple[str, str]:
    key, equals, value = text.partition("=")
    if not equals:
        raise InputError(f"{option} {quoted(text)}: give {form}")
    return plain_key(key), value


def scenario_keys(arguments: Namespace) -> dict[str, Any]:
    """The keys of the file and of --set. The file's strategies count, unless others are named."""
    file: str = arguments.file or ""
    if "=" in file and not Path(file).exists():
        raise InputError(f"{quoted(file)} is not a file; put --set before each KEY=VALUE")
    if file.lower().endswith(_TABLE_SUFFIXES):
        raise InputError(
            f"{file} is a table, which `fdtwr batch` solves; this command reads a JSON scenario"
        )
    keys: dict[str, Any] = {}
    if file:
        keys, strategies, notes = read_keys(read_bytes(file, MAX_FILE_BYTES), arguments.known)
        if strategies and arguments.named_strategies is None:
            arguments.strategies = arguments.known.chosen([*strategies, *arguments.plugged_in])
        for note in notes:
            complain(note)
    return keys | dict(key_and_value(text, "--set", "KEY=VALUE") for text in arguments.set)


def read_scenario(arguments: Namespace) -> Scenario:
    scenario = arguments.known.scenario(scenario_keys(arguments))
    warn_of_channels(scenario, arguments.strategies)
    return scenario


def warn_of_channels(scenario: Scenario, strategies: Chosen) -> None:
    for note in channel_notes(scenario, strategies):
        complain(note)


def print_json(scenario: Scenario, results: dict[str, Any], **settings: Any) -> None:
    document = {
        "version": FORMAT_VERSION,
        "scenario": scenario.to_dict(),
        **settings,
        "results": results,
    }
    print(json.dumps(_with_nulls(document), indent=2, allow_nan=False))


def print_table(rows: Sequence[Sequence[Any]]) -> None:
    """Prints the first column flush left, and the others flush right."""
    texts = [[cell_text(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*texts, strict=True)]
    for first, *others in texts:
        print("  ".join([first.ljust(widths[0]), *map(str.rjust, others, widths[1:])]).rstrip())


def print_reasons(results: Mapping[str, Result]) -> None:
    for id, result in results.items():
        if not result.feasible:
            print(f"{id} is infeasible. {result.reason}")


def cell_text(cell: Any) -> str:
    if not isinstance(cell, float):
        return str(cell)
    if math.isnan(cell):
        return "-"
    return f"{cell:.1f}" if 10 <= abs(cell) < 1e6 else f"{cell:.3g}"


def is_table_output(path: Path | None) -> bool:
    """Whether `write_rows` can write it. None is standard output."""
    return path is None or path.suffix.lower() in _OUTPUT_SUFFIXES


def write_rows(rows: Rows, path: Path | None) -> None:
    if path is None or str(path) == "-":
        write_csv(rows, sys.stdout.buffer)
        return
    with unwinding_if_killed():
        save_table(rows, path)


@contextmanager
def unwinding_if_killed() -> Iterator[None]:
    """Makes a polite kill or a closed terminal unwind like Ctrl-C, so no draft file is left."""
    numbers = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    before = {number: signal.getsignal(number) for number in numbers}
    for number in numbers:
        if before[number] != signal.SIG_IGN:  # as under nohup
            signal.signal(number, lambda number, _: sys.exit(128 + number))
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


def _with_nulls(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if isinstance(value, dict):
        return {key: _with_nulls(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_with_nulls(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
