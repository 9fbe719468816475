"""Panels as JSON, memoized: a hit skips the solver and the figure alike."""

import hashlib
from collections.abc import Mapping, Sequence
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

import orjson
from flask_caching import Cache
from markupsafe import Markup, escape

import fdtwr_core
import layouts
from fdtwr_core import InputError
from fdtwr_core.errors import quoted
from fdtwr_core.studies.curves import solve_together
from layouts.figures.base import Chart, Marks
from layouts.figures.data_table import data_table, rows

from .address import Address
from .lesson_library import lessons
from .panels import PANELS
from .solution import Solution
from .web.background import Background
from .web.batching import Batcher

_TABLE = ".table"
_Order = tuple[Solution, list[str]]  # and the panels to build for it


class PanelCache:
    def __init__(self, store: Cache, background: Background) -> None:
        self._store = store
        self._background = background
        self._in_turn = Batcher(_solve_ahead, _build)

    def render(self, address: Address, held: Mapping[str, str]) -> dict[str, tuple[str, str]]:
        """The digest and JSON of each panel in `held`, unless the digest held there is still the right one."""
        if sum(id in PANELS and PANELS[id].slow for id in {id.removesuffix(_TABLE) for id in held}) > 1:
            raise InputError("ask for one slow panel at a time")
        solution = Solution(address)
        digests = {id: digest for id in held if (digest := _digest(id.removesuffix(_TABLE), solution)) != held[id]}
        sources = {id.removesuffix(_TABLE): digest for id, digest in digests.items()}
        bodies = dict(zip(sources, self._store.get_many(*sources.values()), strict=True)) if sources else {}
        if missing := [id for id, body in bodies.items() if body is None]:
            quick = [id for id in missing if not PANELS[id].slow]
            built = self._in_turn((solution, quick)) if quick else {}
            if slow := [id for id in missing if PANELS[id].slow]:
                built |= self._background.run(_build, (Solution(address), slow))
            self._store.set_many({sources[id]: body for id, body in built.items()})
            bodies |= built
        return {
            id: (digest, bodies[id] if id in bodies else _table(id, bodies[id.removesuffix(_TABLE)]))
            for id, digest in digests.items()
        }

    def contents(self, address: Address, *ids: str) -> dict[str, dict[str, Any]]:
        return {id: orjson.loads(body) for id, (_, body) in self.render(address, dict.fromkeys(ids, "")).items()}

    def chart(self, address: Address, id: str) -> dict[str, Any]:
        """A chart with its marks."""
        chart, *marks = self.contents(address, id, *[f"{id}.now"] * (f"{id}.now" in PANELS)).values()
        _require_chart(id, chart)
        return chart | {"data": chart["data"] + [trace for each in marks for trace in each["marks"]]}


@cache
def release() -> str:
    """Changes with the code or the lessons, so that no cache or open page keeps another release's panels."""
    digest = hashlib.blake2b(repr(lessons()).encode(), digest_size=8)
    for package in (fdtwr_core.__file__, layouts.__file__, __file__):
        for path in sorted(Path(package).parent.rglob("*.py")):
            digest.update(path.read_bytes())
    return f"{fdtwr_core.__version__}-{digest.hexdigest()}"


def _digest(id: str, solution: Solution) -> str:
    if id not in PANELS:
        raise InputError(f"there is no panel {quoted(id)}")
    return hashlib.blake2b(repr((release(), id, PANELS[id].depends(solution))).encode(), digest_size=16).hexdigest()


def _solve_ahead(orders: Sequence[_Order]) -> None:
    jobs = [(solution.scenario, [key(solution) for id in ids if (key := PANELS[id].curve)]) for solution, ids in orders]
    for (solution, _), solved in zip(orders, solve_together(jobs), strict=True):
        solution.solved = solved


def _build(order: _Order) -> dict[str, str]:
    solution, ids = order
    return {id: _json(PANELS[id].build(solution)) for id in ids}


def prepare_for_slow_panels() -> None:
    for module in ("scipy.optimize.elementwise", "scipy.stats"):
        import_module(module)
    lessons()


def _json(content: Any) -> str:
    if isinstance(content, Chart):
        body = vars(content) | {"summary": str(escape(content.summary))}
    elif isinstance(content, Marks):
        body = {"marks": content.data}
    else:
        body = {"html": str(content)} if isinstance(content, Markup) else {"controls": content}
    return orjson.dumps(body, option=orjson.OPT_SERIALIZE_NUMPY).decode()


def _table(id: str, body: str) -> str:
    chart = orjson.loads(body)
    _require_chart(id, chart)
    return _json(data_table(chart["title"], rows(chart["data"], chart["layout"])))


def _require_chart(id: str, content: dict[str, Any]) -> None:
    if "layout" not in content:
        raise InputError(f"{quoted(id)} is not a chart")
