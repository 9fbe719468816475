"""Lessons, and the model's equations. A lesson's figure is a chart of one of the other pages."""

from dataclasses import replace

from markupsafe import Markup

from fdtwr_core import InputError
from fdtwr_core.catalogue import Catalogue
from fdtwr_core.lessons import Step
from fdtwr_core.lessons.steps import Task
from fdtwr_core.physics.strategies import ids_of
from layouts.base.markup import join, tag
from layouts.base.view_keys import view_keys
from layouts.controls.dialogs import export_bar
from layouts.controls.widgets import action, row, toolbar
from layouts.documents.dashboard import Page
from layouts.figures.chart import Chart
from layouts.fragments import lesson as fragments
from layouts.fragments.handout import lesson_handout
from layouts.fragments.reference import reference

from ..context import Context
from ..panel import Cost, chart, panel
from . import design, optimum, overview

_CHARTS = {each.id: each for module in (overview, optimum, design) for each in module.PAGE.panels}


def _step(context: Context) -> Step:
    """The open step, or else the very first: a hidden figure may still be asked for."""
    lessons = context.catalogue.lessons
    if context.view["lesson"] is None:
        return next(iter(lessons.values())).steps[0]
    return lessons[context.view["lesson"]].steps[context.view["step"] - 1]


def _moved(context: Context) -> bool:
    return context.values != _step(context).scenario.resolved()


def _course(context: Context) -> list[str]:
    """The ids of the lessons that follow each other."""
    return [*(context.address.course or context.catalogue.lessons)]


def _own_numbers(context: Context) -> object:
    """The scenario, if the reader has moved it and the open step's task follows; or else None."""
    is_open = context.view["lesson"] is not None
    if is_open and _step(context).follows_sliders and _moved(context):
        return context.physics
    return None


def _task(context: Context) -> Task | None:
    """What the reader is asked and judged by. None if their own numbers have no answer."""
    step = _step(context)
    if _own_numbers(context) is None:
        return step.task
    try:
        return step.task_of(step.quantities(context.scenario))
    except InputError:
        return None


@panel(
    "lesson",
    reads=[_moved, _own_numbers, _course, "lesson", "step", "guess"],
    css="box",
    data_title="Lessons",
)
def lesson(context: Context) -> Markup:
    found, problems = context.catalogue.lessons, context.catalogue.lesson_problems
    if (id := context.view["lesson"]) is None:
        return fragments.lesson_list(found, problems)
    ids = ["", *_course(context), ""]
    place = ids.index(id)
    preceding, following = found.get(ids[place - 1]), found.get(ids[place + 1])
    number, guess = context.view["step"], context.view["guess"]
    task, moved = _task(context), _moved(context)
    return fragments.lesson_step(found[id], number, task, guess, moved, preceding, following)


@panel(
    "lesson-results",
    reads=["physics", "pinned"],
    cost=Cost.INSTANT,
    role="group",
    aria_label="Efficiencies",
)
def results(context: Context) -> Markup:
    return fragments.efficiencies(
        context.results_by_position, context.pinned_results, context.values_by_position
    )


@panel("lesson-handout", reads=["lesson"], data_only_at_rest=True)
def handout(context: Context) -> Markup:
    if context.view["lesson"] is None:
        return Markup()
    return lesson_handout(context.catalogue.lessons[context.view["lesson"]])


@chart(
    "lesson-figure",
    "The figure",
    reads=["physics", "dragging", "lesson", "step"],
    cost=lambda context: _CHARTS[_step(context).figure].cost_in(context),
    size="tall",
    of_the_scenario=False,  # the chart that it shows has its note already
)
def figure(context: Context) -> Chart:
    step = _step(context)
    shown = {key: each.default for key, each in view_keys(context.catalogue).items()} | step.view
    # The step's own strategies are always shown, and beside them any that the reader has chosen.
    chosen = context.strategies if context.view["strategies"] != shown["strategies"] else ()
    shown["strategies"] = ",".join(ids_of([*step.strategies, *chosen]))
    address = replace(context.address, view=shown, pinned=None)
    on_its_own_page = Context(address, positions=context.positions, dragging=context.dragging)
    built: Chart = _CHARTS[step.figure].build_with_marks(on_its_own_page)
    # A click would set keys that only the figure's own page shows.
    built.layout["meta"].pop("clicks", None)
    return built


@panel("reference", reads=[], css="stack")
def equations(_: Context) -> Markup:
    return reference()


def _arranged(_: Catalogue) -> Markup:
    veiled = tag("p.veil", "Make your prediction, and the figure appears here.", data_when="guess=")
    answer = tag(
        "div.stack",
        veiled,
        tag("div.stack", figure, results, data_when="guess"),
        data_when="lesson",
        hidden=True,
    )
    saving = export_bar(
        action("Save all lessons as a file", "save-lessons", data_when="lesson="),
        action("Save this lesson as a file", "save-lessons", data_when="lesson", hidden=True),
        data_without_server="Lessons cannot be saved as a file here. Use fdtwr export.",
    )
    with_answers = tag(
        "label",
        tag("input", type="checkbox", id="print-answers", autocomplete="off"),
        " with the answers",
    )
    printing = toolbar(
        action("Print a handout", "print"), with_answers, data_when="lesson", hidden=True
    )
    return join(
        row(lesson, answer, kind="lesson"),
        tag("div.lesson-tools", printing, saving),
        handout,
        equations,
    )


PAGE = Page(
    "learn", "Learn", _arranged, [lesson, figure, results, handout, equations], for_reading=True
)
