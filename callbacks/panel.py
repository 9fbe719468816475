"""A panel is a part of a page that the server fills: a piece of HTML, or a chart."""

import hashlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import cache, cached_property
from pathlib import Path
from typing import Any

import orjson
from markupsafe import Markup

import fdtwr_core
import layouts
from fdtwr_core.studies.sweeps import axis_span, moved_keys
from layouts.controls import widgets
from layouts.figures.chart import Chart, Marks
from layouts.figures.data_table import chart_table

from .context import Context
from .lesson_library import lessons


class Cost(StrEnum):
    """How long a panel takes to build. The browser has a queue of requests for each cost."""

    INSTANT = "instant"  # its builder is vectorised: one call builds a whole drag's positions
    QUICK = "quick"  # up to about 20 ms
    SLOW = "slow"  # up to about a second, so it is built in a worker pool
    LONG = "long"  # seconds; it has a pool of its own, and is never prefetched


Content = Markup | Chart | Marks | dict[str, Any]  # a dict is sent as it is
Input = str | Callable[[Context], object]  # a key of the view, or a function such as `physics`


def physics(context: Context) -> object:
    """Every value that a result depends on."""
    return orjson.dumps(list(context.values.values()))


def physics_apart_from(context: Context, *keys: str) -> object:
    """For a sweep over these keys, which does not depend on where the scenario lies on its axes."""
    moved = [moved_keys(context.scenario, key) for key in keys]
    others = context.values | {leaf: None for leaves in moved for leaf in leaves}
    return keys, moved, orjson.dumps(list(others.values())), [axis_span(context.scenario, key) for key in keys]


def scenario(context: Context) -> object:
    """As the user wrote it: its preset, its name, and the keys that it sets."""
    return context.scenario


def pinned(context: Context) -> object:
    return context.address.pinned


def dragging(context: Context) -> object:
    return context.dragging


def webgl(context: Context) -> object:
    return context.webgl


@dataclass(frozen=True, eq=False)
class Panel:
    id: str
    build: Callable[[Context], Any]
    reads: Sequence[Input]  # all that its content depends on, beside the strategies in view
    cost: Cost | Callable[[Context], Cost]
    html: Markup  # its empty place on a page

    @property
    def parts(self) -> list["Panel"]:
        """Itself, and the panels that come with it."""
        return [self]

    def cost_in(self, context: Context) -> Cost:
        return self.cost(context) if callable(self.cost) else self.cost

    def key(self, context: Context) -> str:
        """Names its content, in the server's cache and in the browser."""
        inputs = [context.view[each] if isinstance(each, str) else each(context) for each in self.reads]
        identity = repr((release(), self.id, context.strategies, inputs)).encode()
        return hashlib.blake2b(identity + orjson.dumps(context.positions), digest_size=16).hexdigest()


@dataclass(frozen=True, eq=False)
class ChartPanel(Panel):
    marks: Panel | None

    @property
    def parts(self) -> list[Panel]:
        return [self, self.marks, self.table] if self.marks else [self, self.table]

    @cached_property
    def table(self) -> Panel:
        def cost(context: Context) -> Cost:
            own = self.cost_in(context)
            return Cost.QUICK if own is Cost.INSTANT else own  # a table is not vectorised

        return Panel(f"{self.id}.table", lambda context: chart_table(self.build(context)), self.reads, cost, Markup())

    def build_with_marks(self, context: Context) -> Chart:
        chart = self.build(context)
        return chart.with_marks(self.marks.build(context)) if self.marks else chart


def panel(
    id: str, *, reads: Sequence[Input] = (physics,), cost: Cost = Cost.QUICK, css: str = "", **attributes: Any
) -> Callable[[Callable[[Context], Content]], Panel]:
    """Makes a panel of a function that builds HTML, or a chart's marks. `css` and `attributes` are for its element."""
    return lambda build: Panel(id, build, reads, cost, widgets.panel(id, css, **attributes))


def chart(
    id: str,
    *,
    reads: Sequence[Input] = (physics,),
    cost: Cost | Callable[[Context], Cost] = Cost.QUICK,
    marks: Panel | None = None,
    size: str = "",
    control: Markup | None = None,
) -> Callable[[Callable[[Context], Chart]], ChartPanel]:
    """Makes a panel of a function that builds a `Chart`. It gets a table, a CSV and an image to save.

    `size` is "compact", "tall", "large" or the usual one, and a `control` stands beside the title.
    """
    html = widgets.chart(id, marks.id if marks else None, size, control, in_3d=webgl in reads)
    return lambda build: ChartPanel(id, build, reads, cost, html, marks)


@cache
def release() -> str:
    """Changes with the code or the lessons, so that no cache or open page keeps another release's panels."""
    digest = hashlib.blake2b(repr(lessons()).encode(), digest_size=8)
    for package in (fdtwr_core.__file__, layouts.__file__, __file__):
        for path in sorted(Path(package).parent.rglob("*.py")):
            digest.update(path.read_bytes())
    return f"{fdtwr_core.__version__}-{digest.hexdigest()}"
