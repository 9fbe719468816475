"""Panels as JSON, memoized: a hit skips the solver and the figure alike."""

import hashlib
import threading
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
from layouts.figures.base import Chart, Marks
from layouts.figures.data_table import chart_table
from layouts.steps import Stepped

from .address import Address
from .lesson_library import lessons
from .panels import PANELS
from .solution import Solution
from .web.background import Background

_TABLE = ".table"
_JSON_OPTIONS = orjson.OPT_SERIALIZE_NUMPY | orjson.OPT_PASSTHROUGH_DATACLASS


class PanelCache:
    def __init__(self, store: Cache, background: Background) -> None:
        self._store = store
        self._background = background
        # Threads that take turns at the interpreter all finish late; in a queue, only the last one does.
        self._one_at_a_time = threading.Lock()

    def render(self, solution: Solution, held: Mapping[str, str]) -> dict[str, tuple[str, str]]:
        """The digest and JSON of each panel in `held`, unless the digest held there is still the right one."""
        if sum(id in PANELS and PANELS[id].slow for id in {id.removesuffix(_TABLE) for id in held}) > 1:
            raise InputError("ask for one slow panel at a time")
        digests = {id: digest for id in held if (digest := _digest(id.removesuffix(_TABLE), solution)) != held[id]}
        sources = {id.removesuffix(_TABLE): digest for id, digest in digests.items()}
        bodies = dict(zip(sources, self._store.get_many(*sources.values()), strict=True)) if sources else {}
        if missing := [id for id, body in bodies.items() if body is None]:
            slow = [id for id in missing if PANELS[id].slow]
            built = self._background.run(_build, solution, slow) if slow else {}
            if quick := [id for id in missing if id not in slow]:
                with self._one_at_a_time:
                    built |= _build(solution, quick)
            self._store.set_many({sources[id]: body for id, body in built.items()})
            bodies |= built
        return {
            id: (digest, bodies[id] if id in bodies else _table(id, bodies[id.removesuffix(_TABLE)]))
            for id, digest in digests.items()
        }

    def contents(self, address: Address, *ids: str) -> dict[str, dict[str, Any]]:
        rendered = self.render(Solution(address), dict.fromkeys(ids, ""))
        return {id: orjson.loads(body) for id, (_, body) in rendered.items()}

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
    if solution.steps and not PANELS[id].stepped:
        raise InputError(f"the panel {quoted(id)} is not made ahead")
    identity = repr((release(), id, solution.strategies, PANELS[id].depends(solution))).encode()
    return hashlib.blake2b(identity + orjson.dumps(solution.steps), digest_size=16).hexdigest()


def _build(solution: Solution, ids: Sequence[str]) -> dict[str, str]:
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
    columns: dict[int, Any] = {}  # several traces may share one

    def refer(part: Stepped) -> dict[str, int]:
        columns[id(part)] = part.rows
        return {"column": list(columns).index(id(part))}

    text = orjson.dumps(body, refer, _JSON_OPTIONS)
    if columns:
        text = orjson.dumps({"columns": [*columns.values()], "each": orjson.Fragment(text)}, option=_JSON_OPTIONS)
    return text.decode()


def _table(id: str, body: str) -> str:
    chart = orjson.loads(body)
    _require_chart(id, chart)
    return _json(chart_table(chart))


def _require_chart(id: str, content: dict[str, Any]) -> None:
    if "layout" not in content:
        raise InputError(f"{quoted(id)} is not a chart")
