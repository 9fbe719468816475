"""A figure's numbers, read from the figure itself so that they are the ones drawn: for a file, and for a reader."""

import html
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, TypeVar

import numpy as np
from markupsafe import Markup

from fdtwr_core.arrays import Floats

from ..base import words
from ..base.markup import join, table, tag
from ..base.units import LADDERS, suited
from .base import Trace, shown

Rows = list[list[Any]]  # the first is the header
Item = TypeVar("Item")
_MOST_ROWS, _MOST_COLUMNS = 41, 8
_UNIT = re.compile(rf"\(({'|'.join(LADDERS)})\)")


def rows(data: list[Trace], layout: dict[str, Any]) -> Rows:
    """A row for each point: its series and coordinates. Gaps are left out."""
    header = ["Series", *_titles(data, layout)]
    found = [header]
    vertices: set[tuple[Any, ...]] = set()
    for trace in data:
        name = html.unescape(trace["name"])
        if trace.get("yaxis") == "y2" and "overlaying" in layout["yaxis2"]:
            name += f": {layout['yaxis2']['title']['text']}"
        points = [(name, *point) for point in _points(trace) if None not in point]
        if trace["type"] == "mesh3d":  # the parts of a surface share their seam
            points = [point for point in points if point not in vertices]
            vertices.update(points)
        found += [[*point, *[""] * (len(header) - len(point))] for point in points]
    return found


def own_table(title: str, columns: Mapping[str, Floats]) -> dict[str, Any]:
    """The `meta.table` of a figure whose series share no x. `title` says what the cells hold."""
    return {"of": title, "rows": [list(columns), *shown(np.column_stack([*columns.values()]), 4).tolist()]}


def chart_table(chart: Mapping[str, Any]) -> Markup:
    """A row for each x and a column for each series."""
    data, layout = chart["data"], chart["layout"]
    x_title, y_title, *z_title = _titles(data, layout)
    if own := layout["meta"].get("table"):
        what, found = own["of"], own["rows"]
    elif z_title and (field := next((trace for trace in data if trace["type"] == "contour"), None)):
        what, found = f"{z_title[0]}, with a column for each {words.in_sentence(y_title)}", _matrix(field, x_title)
    elif any(trace.get("orientation") == "h" for trace in data):
        what, found = x_title, _by_x([trace | {"x": trace["y"], "y": trace["x"]} for trace in data], "")
    else:
        what, found = y_title, _by_x(data, "" if x_title == "Bar" else x_title)
    what, found = _in_suited_units(what, found)
    header, *body = ([_text(cell) for cell in row] for row in found)
    note = f"{what}. " * bool(what) + "A dash is infeasible. The CSV holds every point."
    return join(tag("p.note", note), table([header[0] or "Bar", *header[1:]], body, f"Data: {chart['title']}"))


def _in_suited_units(what: str, found: Rows) -> tuple[str, Rows]:
    """A column whose heading names a unit gets its own, and the others share the one in `what`."""
    header, *body = (list(row) for row in found)

    def rescaled(title: str, columns: Sequence[int]) -> str:
        cells = [(row, n) for row in body for n in columns if isinstance(row[n], float | int) and row[n]]
        if not (named := _UNIT.search(title)) or not cells:
            return title
        size, unit = suited(float(np.median([abs(row[n]) for row, n in cells])), named[1])
        for row, n in cells:
            row[n] /= size
        return title.replace(named[0], f"({unit})", 1)

    # Only the first columns are coordinates. A later heading may be a user's text.
    own = [n for n, title in enumerate(header[:2]) if isinstance(title, str) and _UNIT.search(title)]
    for n in own:
        header[n] = rescaled(header[n], [n])
    return rescaled(what, [n for n in range(1, len(header)) if n not in own]), [header, *body]


def _titles(data: list[Trace], layout: dict[str, Any]) -> list[str]:
    axes = layout.get("scene", layout)
    x, y, z = (axes.get(f"{name}axis", {}).get("title", {}).get("text") for name in "xyz")
    deep = z or any("z" in trace or "customdata" in trace for trace in data)
    return [x or "Bar", y or "Bar", *([z or layout["meta"]["z"]] if deep else [])]


def _points(trace: Trace) -> Iterator[tuple[Any, ...]]:
    x, y, z = trace["hovertext" if "hovertext" in trace else "x"], trace["y"], trace.get("z", trace.get("customdata"))
    if trace.get("meta") == "outline":
        return iter(())
    if z is None:
        base = trace.get("base")
        return zip(x, y if base is None else [each and round(each + base, 9) for each in y], strict=True)
    if trace["type"] != "contour":
        return zip(x, y, z, strict=True)
    return ((across, down, value) for down, row in zip(y, z, strict=True) for across, value in zip(x, row, strict=True))


def _by_x(data: list[Trace], x_title: str) -> Rows:
    """Single marks and lines on a second axis are no series. A long table keeps the x that all series have."""
    columns = {
        html.unescape(trace["name"]): points
        for trace in data
        if "yaxis" not in trace and (trace.get("mode") != "markers" or "hovertext" in trace)
        if (points := {x: y for x, y in _by_first(trace) if x is not None})
    }
    places = list({x: None for points in columns.values() for x in points})
    if len(places) > _MOST_ROWS:
        places = _thinned([x for x in places if all(x in points for points in columns.values())] or places, _MOST_ROWS)
    return [[x_title, *columns], *([x, *(points.get(x) for points in columns.values())] for x in places)]


def _by_first(trace: Trace) -> list[tuple[Any, ...]]:
    """Gaps come first, so that a value under the same label replaces them."""
    points = list(_points(trace))
    return [(x, None) for x, _ in points] + [point for point in points if point[1] is not None]


def _matrix(trace: Trace, x_title: str) -> Rows:
    lines = _thinned(list(zip(trace["y"], trace["z"], strict=True)), _MOST_COLUMNS)
    body = [[x, *(z[index] for _, z in lines)] for index, x in enumerate(trace["x"])]
    return [[x_title, *(y for y, _ in lines)], *_thinned(body, _MOST_ROWS)]


def _thinned(items: Sequence[Item], most: int) -> list[Item]:
    return [*items[:-1][:: (len(items) - 2) // (most - 1) + 1 or 1], *items[-1:]]


def _text(cell: str | float | None) -> str:
    return cell if isinstance(cell, str) else words.NONE if cell is None else words.exact(float(f"{cell:.5g}"))
