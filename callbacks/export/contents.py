"""Every panel of a sheet, at every stop and under every choice. assets/file/contents.mjs is the other end."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import orjson

from layouts.documents import live_page

from ..context import Context, Positions
from ..encoding import OneByOne, encode
from ..pages import PAGES, learn, optimum, shared
from ..panel import ChartPanel, Cost, Panel, webgl
from .compression import compressed
from .plan import Sheet
from .stops import control_state

When = tuple[tuple[str, Any], ...]  # a value for each choice that a panel reads; None where it is not set
_LOOK = "look"  # the browser chooses it: a 3D chart is coarse while "dragging", and "flat" without WebGL
# The first two follow sliders of their own, and the equations need a font that would be a quarter of the file.
_LEFT_OUT = (optimum.own_tables, optimum.own_controls, learn.equations)


@dataclass(frozen=True)
class Task:
    """The panels of a sheet that read the same choices, at one value of each."""

    sheet: int
    when: When
    vectorised: list[Panel]
    one_by_one: list[Panel]


class Contents:
    """Lines of JSON: first the sheets, then the encoded panels that they name by number. Equal ones are kept once."""

    def __init__(self, sheets: Sequence[Sheet]) -> None:
        self._sheets = sheets
        self._encoded: dict[str, int] = {}
        self._panels: list[dict[str, list[dict[str, Any]]]] = [defaultdict(list) for _ in sheets]

    def build(self) -> Iterator[float]:
        """Gives the share that is done, as it goes."""
        tasks = [task for number, sheet in enumerate(self._sheets) for task in _tasks(number, sheet)]
        work = sum(_stop_count(self._sheets[task.sheet]) * len(task.one_by_one) + 1 for task in tasks)
        done = 0
        for task in tasks:
            for amount in self._build(task):
                yield (done := done + amount) / work
        for number, sheet in enumerate(self._sheets):
            fixed = live_page.fixed_settings(sheet.address.scenario, _fixed_view(sheet), sheet.sliders)
            self._keep(number, "fixed", (), encode(fixed))
            self._keep(number, "control-states", (), encode({"controls": control_states(sheet, self._sheets)}))

    def lines(self) -> str:
        sheets = [
            {
                "query": sheet.address.to_query(),
                "sliders": [*sheet.sliders.items()],
                "featured": _featured(sheet),
                "panels": panels,
            }
            for sheet, panels in zip(self._sheets, self._panels, strict=True)
        ]
        return "\n".join([orjson.dumps(sheets).decode(), *self._encoded])

    def _build(self, task: Task) -> Iterator[int]:
        sheet = self._sheets[task.sheet]
        context = _context(sheet, task.when, sheet.positions)
        for panel in task.vectorised:
            self._keep(task.sheet, panel.id, task.when, encode(panel.build(context)))
        yield 1
        built = {panel.id: OneByOne(panel) for panel in task.one_by_one}
        for alone in context.at_each_position() if built else ():
            for each in built.values():
                each.add(alone)
            yield len(built)
        for id, each in built.items():
            self._keep(task.sheet, id, task.when, compressed(each.contents.values(), each.rows))

    def _keep(self, sheet: int, id: str, when: When, encoded: str) -> None:
        choices = {key: "" if value is None else str(value) for key, value in when}
        self._panels[sheet][id].append({"when": choices, "line": self._encoded.setdefault(encoded, len(self._encoded))})


def exported_panels(path: str) -> list[Panel]:
    """Those that a file of this page holds. It has no tables."""
    panels = [shared.verdict, shared.suppression, *(panel for panel in PAGES[path].panels if panel not in _LEFT_OUT)]
    return panels + [panel.marks for panel in panels if isinstance(panel, ChartPanel) and panel.marks]


def control_states(sheet: Sheet, sheets: Sequence[Sheet]) -> dict[str, Any]:
    """The sliders of the other sheets are hidden."""
    own = {key: control_state(sheet.address.scenario, key, stops) for key, stops in sheet.sliders.items()}
    return {key: {"unused": True} for each in sheets for key in each.sliders} | own


def _fixed_view(sheet: Sheet) -> dict[str, Any]:
    """The keys of the view that the page's panels read, and that the file's reader cannot change."""
    read = {each for panel in exported_panels(sheet.address.page) for each in panel.reads}
    changeable = {*sheet.choices, "lesson", "step"}
    return {key: value for key, value in sheet.address.view.items() if key in read and key not in changeable}


def _featured(sheet: Sheet) -> list[str]:
    """The strategy that is shown while none is chosen: on the overview the winner at each stop, or else the first."""
    context = Context(sheet.address, positions=sheet.positions)
    return [context.strategies[0]] if sheet.address.page else [alone.featured for alone in context.at_each_position()]


def _stop_count(sheet: Sheet) -> int:
    return math.prod(map(len, sheet.sliders.values()))


def _context(sheet: Sheet, when: When, positions: Positions | None = None) -> Context:
    chosen = dict(when)
    look = chosen.pop(_LOOK, None)
    address = replace(sheet.address, view=sheet.address.view | chosen)
    return Context(address, positions=positions, dragging=look == "dragging", webgl=look != "flat")


def _tasks(number: int, sheet: Sheet) -> Iterator[Task]:
    """A chart is always built stop by stop, as only then has it a summary and axes that fit each stop."""
    tasks: dict[When, Task] = {}
    for panel in exported_panels(sheet.address.page):
        offered: dict[str, Sequence[Any]] = dict(sheet.choices)
        if webgl in panel.reads:
            offered[_LOOK] = [None, "dragging", "flat"]
        options = [[(key, value) for value in values] for key, values in offered.items()]
        that_matter = [pairs for pairs in options if len({panel.key(_context(sheet, (pair,))) for pair in pairs}) > 1]
        for when in product(*that_matter):
            task = tasks.setdefault(when, Task(number, when, [], []))
            is_vectorised = panel.cost is Cost.INSTANT and not isinstance(panel, ChartPanel)
            (task.vectorised if is_vectorised else task.one_by_one).append(panel)
    yield from tasks.values()
