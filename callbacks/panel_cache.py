"""Panels as JSON, memoized: a hit skips the solver and the figure alike."""

import threading
from collections.abc import Mapping
from importlib import import_module
from typing import Any

import orjson
from flask_caching import Cache

from fdtwr_core import InputError
from fdtwr_core.errors import quoted
from layouts.figures.data_table import chart_table

from .address import Address
from .lesson_library import lessons
from .panel_json import build, digest_of, to_json
from .panels import PANELS
from .solution import Solution
from .stepwise import build_stepwise
from .web.background import Background

_TABLE = ".table"
# For the steps of one answer. The first comes soon, and the later ones waste less on their round trips.
_HASTY_S, _PATIENT_S = 0.1, 0.3


class PanelCache:
    def __init__(self, store: Cache, background: Background, aside: Background | None = None) -> None:
        """What is costly but follows a hand is built `aside`, where no long job stands before it."""
        self._store = store
        self._background, self._aside = background, aside or background
        # Threads that take turns at the interpreter all finish late; in a queue, only the last one does.
        self._one_at_a_time = threading.Lock()

    def render(self, solution: Solution, held: Mapping[str, str], patient: bool = False) -> dict[str, tuple[str, str]]:
        """The digest and JSON of each panel in `held`, unless the digest held there is still the right one."""
        for id in held:
            if id.removesuffix(_TABLE) not in PANELS:
                raise InputError(f"there is no panel {quoted(id)}")
            if solution.steps and not queue_ahead(id, solution):
                raise InputError(f"the panel {quoted(id)} is not made ahead")
        if solution.steps and not all(PANELS[id].in_one_call(solution) for id in held):
            made = self._aside.run_optional(build_stepwise, solution, held, _PATIENT_S if patient else _HASTY_S)
            return {id: ("", body) for id, body in made.items()}
        if sum(PANELS[id].slow for id in {id.removesuffix(_TABLE) for id in held}) > 1:
            raise InputError("ask for one slow panel at a time")
        digests = {id: digest for id in held if (digest := digest_of(id.removesuffix(_TABLE), solution)) != held[id]}
        sources = {id.removesuffix(_TABLE): digest for id, digest in digests.items()}
        bodies = dict(zip(sources, self._store.get_many(*sources.values()), strict=True)) if sources else {}
        if missing := [id for id, body in bodies.items() if body is None]:
            built = self._build(solution, missing)
            self._store.set_many({sources[id]: body for id, body in built.items()})
            bodies |= built
        return {
            id: (digest, bodies[id] if id in bodies else _table(id, bodies[id.removesuffix(_TABLE)]))
            for id, digest in digests.items()
        }

    def _build(self, solution: Solution, ids: list[str]) -> dict[str, str]:
        slow = [id for id in ids if PANELS[id].slow]
        costly = [id for id in ids if PANELS[id].costly and not PANELS[id].in_one_call(solution)]
        built = self._background.run(build, solution, slow) if slow else {}
        built |= self._aside.run(build, solution, costly) if costly else {}
        if quick := [id for id in ids if id not in built]:
            with self._one_at_a_time:
                built |= build(solution, quick)
        return built

    def contents(self, address: Address, *ids: str) -> dict[str, dict[str, Any]]:
        rendered = self.render(Solution(address), dict.fromkeys(ids, ""))
        return {id: orjson.loads(body) for id, (_, body) in rendered.items()}

    def chart(self, address: Address, id: str) -> dict[str, Any]:
        """A chart with its marks."""
        chart, *marks = self.contents(address, id, *[f"{id}.now"] * (f"{id}.now" in PANELS)).values()
        _require_chart(id, chart)
        return chart | {"data": chart["data"] + [trace for each in marks for trace in each["marks"]]}


def queue_ahead(id: str, solution: Solution) -> str | None:
    """Where the browser asks for this panel's steps. The quicker kinds do not wait for the slower."""
    if id not in PANELS or not PANELS[id].ahead:
        return None
    return "ahead" if PANELS[id].in_one_call(solution) else "slow-stepwise" if PANELS[id].slow else "stepwise"


def prepare_for_slow_panels() -> None:
    for module in ("scipy.optimize.elementwise", "scipy.stats"):
        import_module(module)
    lessons()


def _table(id: str, body: str) -> str:
    chart = orjson.loads(body)
    _require_chart(id, chart)
    return to_json(chart_table(chart))


def _require_chart(id: str, content: dict[str, Any]) -> None:
    if "layout" not in content:
        raise InputError(f"{quoted(id)} is not a chart")
