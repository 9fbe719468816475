"""Any panel for the steps of a slider, built one step after another. assets/server/ahead.mjs reads it."""

import math
import time
from collections.abc import Iterator, Mapping

import orjson

from .panel_json import build, digest_of
from .solution import Solution

Panels = dict[str, tuple[list[str], dict[str, str]]]  # by id: the digest at each step, and the JSON by digest


def build_stepwise(solution: Solution, held: Mapping[str, str], seconds: float = math.inf) -> dict[str, str]:
    """For each panel in `held`: its digest at each step, and its content by digest, but for the digest held there.

    It stops at the step during which the time is up, so the steps that matter most go first.
    """
    deadline = time.perf_counter() + seconds
    panels: Panels = {id: ([], {}) for id in held}
    for _ in build_each_step(solution, panels, held):
        if time.perf_counter() > deadline:
            break
    return {
        id: orjson.dumps(
            {"digests": digests, "contents": {digest: orjson.Fragment(body) for digest, body in bodies.items()}}
        ).decode()
        for id, (digests, bodies) in panels.items()
    }


def build_each_step(solution: Solution, panels: Panels, held: Mapping[str, str]) -> Iterator[None]:
    """Fills `panels`, and pauses after each step."""
    for step in solution.each_step() if solution.steps else [solution]:
        for id, (digests, bodies) in panels.items():
            digests.append(digest := digest_of(id, step))
            if digest != held.get(id) and digest not in bodies:
                bodies[digest] = build(step, [id])[id]
        yield
