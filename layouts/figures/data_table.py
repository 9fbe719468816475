"""A figure's numbers as rows, read from the figure itself so that they are the ones drawn."""

import html
from collections.abc import Iterator
from itertools import groupby
from typing import Any

from markupsafe import Markup

from .. import words
from ..markup import join, table, tag
from .base import Trace

_ROWS_A_SERIES = 40


def rows(data: list[Trace], layout: dict[str, Any]) -> list[list[Any]]:
    """A header, then a row for each point: its series and coordinates. Gaps are left out."""
    axes = layout.get("scene", layout)
    titles = [axes.get(f"{name}axis", {}).get("title", {}).get("text") for name in "xyz"]
    header = ["Series", titles[0] or "Bar", titles[1] or "Bar"]
    if any("z" in trace for trace in data):
        header.append(titles[2] or layout["meta"]["z"])
    found = [header]
    for trace in data:
        name = html.unescape(trace["name"])
        if "yaxis" in trace:
            name += f": {layout['yaxis2']['title']['text']}"
        found += [
            [name, *point, *[""] * (len(header) - 1 - len(point))] for point in _points(trace) if None not in point
        ]
    return found


def data_table(title: str, all_rows: list[list[Any]]) -> Markup:
    header, *body = all_rows
    kept = []
    for _, group in groupby(body, key=lambda row: row[0]):
        series = list(group)
        kept += series[:-1][:: len(series) // _ROWS_A_SERIES + 1] + series[-1:]
    cells = [[cell if isinstance(cell, str) else words.exact(cell) for cell in row] for row in kept]
    thinned = len(kept) < len(body) and tag("p.note", f"{len(kept)} of {len(body):,} points. The CSV holds them all.")
    return join(table(header, cells, f"Data: {title}"), thinned)


def _points(trace: Trace) -> Iterator[tuple[Any, ...]]:
    x, y, z = trace["hovertext" if "hovertext" in trace else "x"], trace["y"], trace.get("z")
    if trace.get("meta") == "outline":
        return iter(())
    if z is None:
        base = trace.get("base")
        return zip(x, y if base is None else [each and round(each + base, 9) for each in y], strict=True)
    if trace["type"] == "scatter3d":
        return zip(x, y, z, strict=True)
    return ((across, down, value) for down, row in zip(y, z, strict=True) for across, value in zip(x, row, strict=True))
