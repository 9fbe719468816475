"""Panels that belong to no one page."""

from dataclasses import astuple

from fdtwr_core.files.scenarios import to_python
from fdtwr_core.studies.sweeps import slider_span
from layouts.controls import MAIN_SLIDERS
from layouts.fragments import verdict
from layouts.markup import tag

from ..solution import Solution
from .registry import Content, panel


@panel("verdict", depends=lambda solution: (solution.physics, solution.scenario.name))
def _verdict(solution: Solution) -> Content:
    return verdict.verdict(solution.results, solution.scenario.name)


def _suppression(solution: Solution) -> Content:
    return verdict.suppression(solution.scenario)


def _spans(solution: Solution) -> Content:
    return {key: {"span": astuple(slider_span(solution.scenario, key))[:3]} for key in MAIN_SLIDERS}


# These cost no more to make than a key would, and are sent only when they change.
panel("suppression", depends=_suppression)(_suppression)
panel("spans", depends=_spans)(_spans)


@panel("python", depends=lambda solution: solution.scenario)
def _python(solution: Solution) -> Content:
    return tag("pre", to_python(solution.scenario), tabindex=0, role="group", aria_label="Python program")
