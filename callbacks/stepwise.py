"""Any panel for the steps of a slider, built one step after another. `stepsOf` in assets/base/steps.mjs reads it."""

import math
import time
from collections.abc import Mapping

import orjson

from .panel_json import build, digest_of
from .solution import Solution


def build_stepwise(solution: Solution, held: Mapping[str, str], seconds: float = math.inf) -> dict[str, str]:
    """For each panel in `held`: its digest at each step, and its content by digest, but for the digest held there.

    It stops at the step during which the time is up, so the steps that matter most go first.
    """
    deadline = time.perf_counter() + seconds
    digests: dict[str, list[str]] = {id: [] for id in held}
    contents: dict[str, dict[str, orjson.Fragment]] = {id: {} for id in held}
    for step in solution.each_step():
        for id in held:
            digests[id].append(digest := digest_of(id, step))
            if digest != held[id] and digest not in contents[id]:
                contents[id][digest] = orjson.Fragment(build(step, [id])[id])
        if time.perf_counter() > deadline:
            break
    return {id: orjson.dumps({"digests": digests[id], "contents": contents[id]}).decode() for id in held}
