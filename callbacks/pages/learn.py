"""Lessons, and the model's equations. A lesson's figure is a chart of one of the other pages."""

from dataclasses import replace

from markupsafe import Markup

from fdtwr_core.lessons import Step
from layouts.base.markup import join, tag
from layouts.controls.dialogs import export_bar
from layouts.controls.widgets import action, row
from layouts.documents.dashboard import Page
from layouts.figures.chart import Chart
from layouts.fragments import lesson as fragments
from layouts.fragments.reference import reference

from ..address import lessons, view_keys
from ..context import Context
from ..panel import chart, panel
from . import design, optimum, overview

_CHARTS = {each.id: each for module in (overview, optimum, design) for each in module.PAGE.panels}


def _step(context: Context) -> Step:
    found = lessons()[0]
    if context.view["lesson"] is None:  # the figure is hidden then, but may still be asked for
        return next(iter(found.values())).steps[0]
    return found[context.view["lesson"]].steps[context.view["step"] - 1]


def _moved(context: Context) -> bool:
    return context.values != _step(context).scenario.resolved()


@panel("lesson", reads=[_moved, "lesson", "step", "guess"], css="box", data_title="Lessons")
def lesson(context: Context) -> Markup:
    found, problems = lessons()
    if (id := context.view["lesson"]) is None:
        return fragments.lesson_list(found, problems)
    ids = [*found, ""]
    following = found.get(ids[ids.index(id) + 1])
    return fragments.lesson_step(found[id], context.view["step"], context.view["guess"], _moved(context), following)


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
    shown = {key: each.default for key, each in view_keys().items()} | step.view
    # The step's own strategies are always shown, and beside them any that the reader has chosen.
    chosen = context.strategies if context.view["strategies"] != shown["strategies"] else ()
    shown["strategies"] = ",".join([*step.strategies, *chosen])
    address = replace(context.address, view=shown, pinned=None)
    on_its_own_page = Context(address, positions=context.positions, dragging=context.dragging)
    built: Chart = _CHARTS[step.figure].build_with_marks(on_its_own_page)
    built.layout["meta"].pop("clicks", None)  # a click would set keys that only the figure's own page shows
    return built


@panel("reference", reads=[], css="stack")
def equations(_: Context) -> Markup:
    return reference()


_veiled = tag("p.veil", "Make your prediction, and the figure appears here.", data_when="guess=")
_figure = tag("div", _veiled, tag("div", figure, data_when="guess"), data_when="lesson", hidden=True)
_saving = export_bar(
    action("Save all lessons as a file", "save-lessons", data_when="lesson="),
    action("Save this lesson as a file", "save-lessons", data_when="lesson", hidden=True),
)
_html = join(row(lesson, _figure, kind="lesson"), _saving, equations)
PAGE = Page("learn", "Learn", _html, [lesson, figure, equations], for_reading=True)
