"""A panel is a part of a page that the server fills: a piece of HTML, or a chart."""

import hashlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import lru_cache, partial
from pathlib import Path
from typing import Any

from markupsafe import Markup

import fdtwr_core
import layouts
from fdtwr_core.catalogue import Catalogue
from fdtwr_core.physics.strategies.user_code import modules_beside
from layouts.base.markup import join
from layouts.controls import widgets
from layouts.figures.chart import Chart, Marks
from layouts.figures.data_table import chart_table
from layouts.fragments.what_if import what_if_note

from .context import Context


class Cost(StrEnum):
    """How long a panel takes to build. The browser has a queue of requests for each cost."""

    INSTANT = "instant"  # its builder is vectorised: one call builds a whole drag's positions
    QUICK = "quick"  # up to about 20 ms
    SLOW = "slow"  # up to about a second, so it is built in a worker pool
    LONG = "long"  # seconds; it has a pool of its own, and is never prefetched


Content = Markup | Chart | Marks | dict[str, Any]  # a dict is sent as it is
# The name of a key of the view, or of an attribute of the context such as "physics"; or a function
# of the context.
Input = str | Callable[[Context], object]


@dataclass(frozen=True, eq=False)
class Panel:
    id: str
    build: Callable[[Context], Any]
    # All that its content depends on, beside the strategies that are compared.
    reads: Sequence[Input]
    cost: Cost | Callable[[Context], Cost]
    # Gives its empty place on a page. A chart's takes a control for beside its title.
    place: Callable[..., Markup]
    is_chart: bool = False
    marks: "Panel | None" = None  # of a chart
    # The key on a chart's axis; a drag of it moves only the marks.
    along: Callable[[Context], str] | None = None

    def __html__(self) -> Markup:
        return self.place()

    @property
    def parts(self) -> list["Panel"]:
        """Itself; and for a chart, its marks and its table."""
        return [
            each for each in (self, self.marks, self._table() if self.is_chart else None) if each
        ]

    def cost_in(self, context: Context) -> Cost:
        return self.cost(context) if callable(self.cost) else self.cost

    def moves_with(self, context: Context) -> bool:
        """Whether it may differ between the positions of a prefetch."""
        axis = self.along(context) if self.along else None
        return any(key != axis for key in context.positions)

    def key(self, context: Context) -> str:
        """The cache key. The browser names the content that it has by it too."""
        inputs = [each(context) if callable(each) else _named(each, context) for each in self.reads]
        identity = repr((release(context.catalogue), self.id, context.strategies, inputs)).encode()
        positions = repr(context.positions).encode() if self.moves_with(context) else b""
        return hashlib.blake2b(identity + positions, digest_size=16).hexdigest()

    def _table(self) -> "Panel":
        def cost(context: Context) -> Cost:
            own = self.cost_in(context)
            return Cost.QUICK if own is Cost.INSTANT else own  # a table is not vectorised

        return Panel(
            f"{self.id}.table",
            lambda context: chart_table(self.build(context)),
            self.reads,
            cost,
            Markup,
        )

    def build_with_marks(self, context: Context) -> Chart:
        chart = self.build(context)
        return (
            replace(chart, data=[*chart.data, *self.marks.build(context)]) if self.marks else chart
        )


def panel(
    id: str,
    *,
    reads: Sequence[Input] = ("physics",),
    cost: Cost = Cost.QUICK,
    css: str = "",
    **attributes: Any,
) -> Callable[[Callable[[Context], Content]], Panel]:
    """Makes a panel of a function that builds HTML, or a chart's marks.

    `css` and `attributes` are for its element.
    """
    return lambda build: Panel(
        id, build, reads, cost, partial(widgets.panel, id, css, **attributes)
    )


def chart(
    id: str,
    title: str,
    *,
    reads: Sequence[Input] = ("physics",),
    cost: Cost | Callable[[Context], Cost] = Cost.QUICK,
    marks: Panel | None = None,
    along: Callable[[Context], str] | None = None,
    size: str = "",
    of_the_scenario: bool = True,
) -> Callable[[Callable[[Context], Chart]], Panel]:
    """Makes a panel of a function that builds a `Chart`. It gets a table, a CSV and an image.

    `size` is "compact", "tall", "large" or the usual one. A chart
    `of_the_scenario` says which of its strategies are only a “what if” for the scenario's radios.
    """
    place = partial(
        widgets.chart, id, title, marks.id if marks else None, size, in_3d="webgl" in reads
    )

    def declare(build: Callable[[Context], Chart]) -> Panel:
        def completed(context: Context) -> Chart:
            built = build(context)
            drawn = [context.chosen_strategy] if "strategy" in reads else context.strategies
            note = what_if_note(context.values, drawn) if of_the_scenario and built.summary else ""
            return replace(built, title=built.title or title, summary=join(built.summary, note))

        return Panel(id, completed, reads, cost, place, is_chart=True, marks=marks, along=along)

    return declare


def _named(name: str, context: Context) -> object:
    return context.view[name] if name in context.view else getattr(context, name)


@lru_cache(maxsize=1)
def release(catalogue: Catalogue) -> str:
    """A name for the code, lessons and plugins, so that no cache keeps another release's panels."""
    packages = (fdtwr_core.__file__, layouts.__file__, __file__)
    files = {path for package in packages for path in Path(package).parent.rglob("*.py")}
    for plugin in catalogue.plugins:
        files.update(
            Path(str(module.__file__)) for module in modules_beside(Path(plugin.path).parent)
        )
    digest = hashlib.blake2b(catalogue.as_json.encode(), digest_size=8)
    for path in sorted(files):
        digest.update(path.read_bytes())
    return f"{fdtwr_core.__version__}-{digest.hexdigest()}"
