"""Every panel of a sheet, at every stop and under every choice. assets/file/contents.mjs is the other end."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import orjson

from layouts.documents import live_page

from ..panel_json import build, digest_of, to_json
from ..panels import PANELS
from ..solution import Solution
from ..stepwise import Panels, build_each_step
from .order import Sheet
from .packing import in_columns
from .stops import control_state

When = tuple[tuple[str, Any], ...]  # a value for each choice that a panel reads; None where it is not set
_LOOK = "look"  # a choice of the browser's: a 3D chart is coarse under the hand, and flat without WebGL


@dataclass(frozen=True)
class Task:
    """The panels of a sheet that read the same choices, at one value of each."""

    sheet: int
    when: When
    in_one_call: list[str]
    one_by_one: list[str]


class Contents:
    """Lines of JSON: first the sheets, then the bodies that they name by number. Equal bodies are kept once."""

    def __init__(self, sheets: Sequence[Sheet]) -> None:
        self._sheets = sheets
        self._bodies: dict[str, int] = {}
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
            held = live_page.held_fixed(sheet.address.page, sheet.address.scenario, sheet.address.view, sheet.sliders)
            self._keep(number, "held", (), to_json(held))
            self._keep(number, "control-states", (), to_json(control_states(sheet, self._sheets)))

    def lines(self) -> str:
        sheets = [
            {
                "query": sheet.address.to_query(),
                "sliders": [*sheet.sliders.items()],
                "usual": _usual(sheet),
                "panels": panels,
            }
            for sheet, panels in zip(self._sheets, self._panels, strict=True)
        ]
        return "\n".join([orjson.dumps(sheets).decode(), *self._bodies])

    def _build(self, task: Task) -> Iterator[int]:
        sheet = self._sheets[task.sheet]
        solution = _solution(sheet, task.when, sheet.steps)
        for id, body in build(solution, task.in_one_call).items():
            self._keep(task.sheet, id, task.when, body)
        yield 1
        if not task.one_by_one:
            return
        panels: Panels = {id: ([], {}) for id in task.one_by_one}
        yield from (len(panels) for _ in build_each_step(solution, panels, {}))
        for id, (digests, bodies) in panels.items():
            places = {digest: place for place, digest in enumerate(bodies)}
            order = [places[digest] for digest in digests]
            self._keep(task.sheet, id, task.when, in_columns([*bodies.values()]), order)

    def _keep(self, sheet: int, id: str, when: When, body: str, order: list[int] | None = None) -> None:
        """`order` gives the body's step for each stop, where that is not the stop's own number."""
        variant: dict[str, Any] = {
            "when": {key: "" if value is None else str(value) for key, value in when},
            "body": self._bodies.setdefault(body, len(self._bodies)),
        }
        self._panels[sheet][id].append(variant | ({"order": order} if order and order[-1] != len(order) - 1 else {}))


def control_states(sheet: Sheet, sheets: Sequence[Sheet]) -> dict[str, Any]:
    """The sliders of the other sheets are hidden."""
    own = {key: control_state(sheet.address.scenario, key, stops) for key, stops in sheet.sliders.items()}
    return {key: {"unused": True} for each in sheets for key in each.sliders} | own


def _usual(sheet: Sheet) -> list[str]:
    """The strategy that is shown while none is chosen: on the overview the winner at each stop, or else the first."""
    solution = Solution(sheet.address, steps=sheet.steps)
    return [solution.strategies[0]] if sheet.address.page else [step.shown for step in solution.each_step()]


def _stop_count(sheet: Sheet) -> int:
    return math.prod(map(len, sheet.sliders.values()))


def _solution(sheet: Sheet, when: When, steps: Mapping[str, Sequence[float]] | None = None) -> Solution:
    chosen = dict(when)
    look = chosen.pop(_LOOK, None)
    address = replace(sheet.address, view=sheet.address.view | chosen)
    return Solution(address, steps=steps, moving=look == "moving", flat=look == "flat")


def _tasks(number: int, sheet: Sheet) -> Iterator[Task]:
    """A file is read at rest too, so a chart is built stop by stop: only then has it its own axes and summary."""
    tasks: dict[When, Task] = {}
    for place in live_page.places(sheet.address.page):
        offered: dict[str, Sequence[Any]] = {**sheet.choices, _LOOK: [None, "moving", "flat"] if place.deep else []}
        options = {key: [(key, value) for value in values] for key, values in offered.items()}
        read = [each for each in options.values() if len({_digest(place.id, sheet, pair) for pair in each}) > 1]
        for when in product(*read):
            task = tasks.setdefault(when, Task(number, when, [], []))
            at_once = not place.chart and PANELS[place.id].in_one_call(_solution(sheet, when, sheet.steps))
            (task.in_one_call if at_once else task.one_by_one).append(place.id)
    yield from tasks.values()


def _digest(id: str, sheet: Sheet, choice: tuple[str, Any]) -> str:
    return digest_of(id, _solution(sheet, (choice,)))
