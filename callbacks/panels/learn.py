"""Lessons. Their figures are the other pages' own."""

from dataclasses import replace

from fdtwr_core.lessons import Step
from layouts.figures.base import Chart, Marks
from layouts.fragments import lesson as fragments
from layouts.fragments.reference import reference

from ..links import lessons, view_keys
from ..visit import Visit
from .registry import PANELS, Content, no_scenario, panel


def _step(visit: Visit) -> Step:
    found = lessons()[0]
    if visit.view["lesson"] is None:  # the figure is hidden then, but may still be asked for
        return next(iter(found.values())).steps[0]
    return found[visit.view["lesson"]].steps[visit.view["step"] - 1]


def _moved(visit: Visit) -> bool:
    return visit.values != _step(visit).scenario.resolved()


@panel("lesson", "lesson", "step", "guess", depends=_moved)
def _lesson(visit: Visit) -> Content:
    found, problems = lessons()
    if (id := visit.view["lesson"]) is None:
        return fragments.lesson_list(found, problems)
    ids = [*found, ""]
    following = found.get(ids[ids.index(id) + 1])
    return fragments.lesson_step(found[id], visit.view["step"], visit.view["guess"], _moved(visit), following)


@panel("lesson-figure", "lesson", "step", depends=lambda visit: (visit.physics, list(visit.scenario.changes)))
def _figure(visit: Visit) -> Content:
    step = _step(visit)
    view = {key: each.default for key, each in view_keys().items()} | step.view
    staged = Visit(replace(visit.link, view=view, pinned=None))
    chart = PANELS[step.figure].build(staged)
    marks = PANELS[f"{step.figure}.now"].build(staged) if f"{step.figure}.now" in PANELS else Marks([])
    assert isinstance(chart, Chart) and isinstance(marks, Marks)
    chart.layout["meta"].pop("clicks", None)  # a click would set keys that only the figure's own page shows
    return replace(chart, data=chart.data + marks.data)


@panel("reference", depends=no_scenario)
def _reference(_: Visit) -> Content:
    return reference()
