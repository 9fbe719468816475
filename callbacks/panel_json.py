"""A panel as JSON, and the digest that names it."""

import hashlib
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

import orjson
from markupsafe import Markup, escape

import fdtwr_core
import layouts
from layouts.base.vectorised import Stepped
from layouts.figures.base import Chart, Marks

from .lesson_library import lessons
from .panels import PANELS
from .solution import Solution

_JSON_OPTIONS = orjson.OPT_SERIALIZE_NUMPY | orjson.OPT_PASSTHROUGH_DATACLASS


@cache
def release() -> str:
    """Changes with the code or the lessons, so that no cache or open page keeps another release's panels."""
    digest = hashlib.blake2b(repr(lessons()).encode(), digest_size=8)
    for package in (fdtwr_core.__file__, layouts.__file__, __file__):
        for path in sorted(Path(package).parent.rglob("*.py")):
            digest.update(path.read_bytes())
    return f"{fdtwr_core.__version__}-{digest.hexdigest()}"


def digest_of(id: str, solution: Solution) -> str:
    identity = repr((release(), id, solution.strategies, PANELS[id].depends(solution))).encode()
    return hashlib.blake2b(identity + orjson.dumps(solution.steps), digest_size=16).hexdigest()


def build(solution: Solution, ids: Sequence[str]) -> dict[str, str]:
    return {id: to_json(PANELS[id].build(solution)) for id in ids}


def to_json(content: Any) -> str:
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
