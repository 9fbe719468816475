"""Panels that belong to no one page."""

from fdtwr_core.files.scenarios import to_python
from fdtwr_core.sweeps import slider_span
from layouts.controls import MAIN_SLIDERS
from layouts.fragments import verdict
from layouts.markup import tag

from ..visit import Visit
from .registry import Content, panel


@panel("verdict", depends=lambda visit: (visit.physics, visit.scenario.name))
def _verdict(visit: Visit) -> Content:
    return verdict.verdict(visit.results, visit.scenario.name)


def _suppression(visit: Visit) -> Content:
    return verdict.suppression(visit.scenario)


def _spans(visit: Visit) -> Content:
    return {key: {"span": slider_span(visit.scenario, key)} for key in MAIN_SLIDERS}


# These cost no more to make than a key would, and are sent only when they change.
panel("suppression", depends=_suppression)(_suppression)
panel("spans", depends=_spans)(_spans)


@panel("python", depends=lambda visit: visit.scenario)
def _python(visit: Visit) -> Content:
    return tag("pre", to_python(visit.scenario), tabindex=0, role="group", aria_label="Python program")
