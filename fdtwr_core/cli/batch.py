"""Solve a CSV, TSV or xlsx table with one scenario a row."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from ..errors import InputError
from ..files.batch import Batch
from ..files.rows import COMMAND_LINE_LIMITS
from ..files.tables import read_table
from ..files.text import read_bytes
from .common import BAD_INPUT, add_output_argument, complain, write_rows


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="headers are keys; - for standard input")
    add_output_argument(parser)
    parser.add_argument("--encoding", help="the code page, if it is not Unicode or Windows-1252")
    parser.add_argument("--sheet", help="the sheet to read, if several hold scenarios")


def run(arguments: Namespace) -> int:
    data = read_bytes(arguments.file, COMMAND_LINE_LIMITS.file_bytes)
    output: Path | None = arguments.output
    if output and output.exists() and arguments.file != "-" and output.samefile(arguments.file):
        raise InputError(f"{output} is the input; write the results to another file")
    table = read_table(data, COMMAND_LINE_LIMITS, encoding=arguments.encoding, sheet=arguments.sheet)
    batch = Batch.check(table)
    for message in batch.notes + batch.problems:
        complain(message)
    if batch.scenarios:  # earlier results are not replaced by nothing
        write_rows(batch.rows(), output)
    return BAD_INPUT if batch.problems else 0
