"""Tables as Python programs hold them: a path, a file's bytes, a DataFrame or a dict of columns."""

import math
import os
import warnings
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain, zip_longest
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any, TypeAlias

from ..errors import InputError, quoted
from ..physics.strategies import Chosen, chosen_strategies
from .batch import Batch
from .columns import Vocabulary
from .headers import SCENARIO_HEADERS
from .layout import lay_out
from .rows import COMMAND_LINE_LIMITS, Cell, Limits, Row, trimmed
from .table import Table
from .tables import read_table
from .text import read_bytes

if TYPE_CHECKING:
    from pandas import DataFrame

Source: TypeAlias = "str | os.PathLike[str] | bytes | DataFrame | Mapping[str, Iterable[Any]]"
_PROBLEMS_SHOWN = 10


def solve_table(
    table: Source, *, strategies: Chosen = None, encoding: str | None = None, sheet: str | None = None
) -> "DataFrame":
    """What `fdtwr batch` gives for a path or a DataFrame: a row for each scenario and strategy. It needs pandas.

    What `batch` notes is a warning here, and any bad row raises `InputError`.

    >>> results = solve_table({"Total rate (kbps)": [42_500, 20_000], "cancellation_db": [45, 55]})
    >>> results.query("strategy == 'fd-1ts'").ee_mbit_per_j.round(2).tolist()
    [49.31, 48.32]
    """
    try:
        import pandas
    except ImportError:
        raise ImportError("solve_table needs pandas: pip install pandas, or fdtwr's extra `pandas`") from None
    batch = Batch.check(table_from(table, COMMAND_LINE_LIMITS, SCENARIO_HEADERS, encoding=encoding, sheet=sheet))
    if more := batch.problems[_PROBLEMS_SHOWN:]:
        batch.problems[_PROBLEMS_SHOWN:] = [f"and {len(more):,} more"]
    if batch.problems:
        raise InputError("\n".join(batch.problems))
    for note in batch.notes:
        warnings.warn(note, stacklevel=2)
    header, *rows = batch.rows(chosen_strategies(strategies))
    given = range(1, 1 + len(batch.columns))
    for row in rows:  # so that a column of numbers with gaps stays one of numbers
        row[given.start : given.stop] = [math.nan if row[at] == "" else row[at] for at in given]
    return pandas.DataFrame(rows, columns=header)


def table_from(source: Source, limits: Limits, vocabulary: Vocabulary, **options: str | None) -> Table:
    """`options` are those of `read_table`."""
    if isinstance(source, str | os.PathLike):
        source = read_bytes(os.fspath(source), limits.file_bytes)
    if isinstance(source, bytes):
        return read_table(source, limits, vocabulary, **options)
    return lay_out(_rows(source), vocabulary, limits)


def _rows(source: Any) -> Iterator[Row]:
    if hasattr(source, "reset_index") and hasattr(source, "columns"):
        if any(source.index.names) or source.index.dtype.kind not in "iu":  # it holds more than positions
            source = source.reset_index(allow_duplicates=True)
        source = source.astype(object).where(source.notna(), None)
    try:
        headers, columns = zip(*source.items(), strict=True)
        lines = chain([headers], zip_longest(*columns))
    except (AttributeError, TypeError, ValueError):
        raise InputError(f"{quoted(source)} is not a table; give a path, a DataFrame or a dict of columns") from None
    return (row for line, cells in enumerate(lines, 1) if (row := trimmed(line, map(_cell, cells)))[1])


def _cell(value: Any) -> Cell:
    if isinstance(value, Real) and not isinstance(value, bool):
        return int(value) if isinstance(value, Integral) else "" if math.isnan(value) else float(value)
    return "" if value is None else str(value)
