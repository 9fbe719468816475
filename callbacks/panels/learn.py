"""Lessons. Their figures are the other pages' own."""

from dataclasses import replace

from fdtwr_core.lessons import Step
from layouts.figures.base import Chart, Marks
from layouts.fragments import lesson as fragments
from layouts.fragments.reference import reference

from ..address import view_keys
from ..lesson_library import lessons
from ..solution import Solution
from .registry import PANELS, Content, no_scenario, panel


def _step(solution: Solution) -> Step:
    found = lessons()[0]
    if solution.view["lesson"] is None:  # the figure is hidden then, but may still be asked for
        return next(iter(found.values())).steps[0]
    return found[solution.view["lesson"]].steps[solution.view["step"] - 1]


def _moved(solution: Solution) -> bool:
    return solution.values != _step(solution).scenario.resolved()


@panel("lesson", "lesson", "step", "guess", depends=_moved)
def _lesson(solution: Solution) -> Content:
    found, problems = lessons()
    if (id := solution.view["lesson"]) is None:
        return fragments.lesson_list(found, problems)
    ids = [*found, ""]
    following = found.get(ids[ids.index(id) + 1])
    return fragments.lesson_step(found[id], solution.view["step"], solution.view["guess"], _moved(solution), following)


@panel(
    "lesson-figure",
    "lesson",
    "step",
    depends=lambda solution: (solution.physics, list(solution.scenario.changes), solution.moving),
    costly=True,
    stepped=lambda solution: PANELS[_step(solution).figure].in_one_call(solution),
)
def _figure(solution: Solution) -> Content:
    step = _step(solution)
    view = {key: each.default for key, each in view_keys().items()} | step.view
    # The step's own strategies are always shown, and beside them any that the reader has chosen.
    chosen = solution.strategies if solution.view["strategies"] != view["strategies"] else ()
    view["strategies"] = ",".join([*step.strategies, *chosen])
    staged = Solution(replace(solution.address, view=view, pinned=None), steps=solution.steps, moving=solution.moving)
    chart = PANELS[step.figure].build(staged)
    marks = PANELS[f"{step.figure}.now"].build(staged) if f"{step.figure}.now" in PANELS else Marks([])
    assert isinstance(chart, Chart) and isinstance(marks, Marks)
    chart.layout["meta"].pop("clicks", None)  # a click would set keys that only the figure's own page shows
    return replace(chart, data=chart.data + marks.data)


@panel("reference", depends=no_scenario)
def _reference(_: Solution) -> Content:
    return reference()
