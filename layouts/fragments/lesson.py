"""The list of lessons, and one step of a lesson."""

import json
import math
import re
from collections.abc import Mapping, Sequence
from typing import Any

from markupsafe import Markup

from fdtwr_core import Result
from fdtwr_core.files.scenarios import to_query
from fdtwr_core.lessons import Lesson
from fdtwr_core.lessons.quantities import result_text
from fdtwr_core.lessons.steps import Step, Task
from fdtwr_core.physics.slots import Strategy
from fdtwr_core.physics.strategies import DEFAULT_STRATEGIES, ids_of

from ..base import words
from ..base.markup import go_link, join, set_button, tag
from ..base.units import typed_units
from ..base.vectorised import each
from ..controls.widgets import action
from .scene import sketch
from .tables import answers
from .what_if import what_if


def lesson_list(lessons: Mapping[str, Lesson], problems: Sequence[str]) -> Markup:
    def card(number: int, lesson: Lesson) -> Markup:
        label = join(
            tag("small", f"Lesson {number}"),
            tag("strong", lesson.title),
            tag("span.note", lesson.summary),
        )
        return tag("li", _to_step(label, lesson, 1, "lesson-link"))

    items = (card(*each) for each in enumerate(lessons.values(), 1))
    faults = bool(problems) and tag(
        "ul.problems", (tag("li", f"Not loaded: {each}") for each in problems)
    )
    lead = tag(
        "p.lead", "Each step sets the sliders, asks for your prediction, and then shows the answer."
    )
    return join(tag("h2", "Lessons"), lead, tag("ol.lessons", items), faults)


def lesson_step(
    lesson: Lesson,
    number: int,
    task: Task | None,
    guess: int | None,
    moved: bool,
    preceding: Lesson | None,
    following: Lesson | None,
) -> Markup:
    """One step. `moved` says that the sliders no longer stand at its own scenario.

    `task` is None if it has no answer where they stand.
    """
    step, is_revealed = lesson.steps[number - 1], guess is not None
    kept = {"guess": str(guess)} if is_revealed else {}
    restore = go_link("Restore them", "learn", step_query(lesson, number) | kept)
    if step.follows_sliders:
        difference = "The answer follows your sliders. "
    else:
        difference = "Only the figure follows your sliders. "
    drift = moved and tag("p.drift", difference, restore)
    worded = task or step.task
    judged_guess = guess if task else None
    reply = _choices(worded, judged_guess) if worded.choices else _field(worded)
    return tag(
        "div.step",
        tag(
            "p.note",
            go_link("All lessons", "learn", {}),
            f" · Step {number} of {len(lesson.steps)}",
        ),
        tag("h2", lesson.title),
        tag("p.lead", _unbroken(worded.setup)),
        step.schematic and _sketches(step.strategies),
        tag("h3", _unbroken(worded.question)),
        reply,
        tag("div", guess is not None and _explanation(step, task, guess), role="status"),
        tag("div.step-foot", drift, _navigation(lesson, number, is_revealed, preceding, following)),
        data_place=f"{lesson.id} {number} {'' if guess is None else guess}",
        data_revealed=is_revealed,
    )


def efficiencies(
    results: Mapping[str, Result], pinned: Mapping[str, Result] | None, values: Mapping[str, Any]
) -> Markup:
    """Each strategy's efficiency, over any pinned one. This builder is vectorised."""

    def text(ee: float) -> str:
        return "infeasible" if math.isnan(ee) else words.amount(ee, "Mbit/J")

    def answer(result: Result) -> Markup:
        now = each(text, result.ee_mbit_per_j)
        before = pinned and tag("p.change", "Pinned: ", text(pinned[result.strategy].ee_mbit_per_j))
        return join(now, what_if(values, result.definition), before)

    return answers({result.definition: answer(result) for result in results.values()})


def _unbroken(text: str) -> str:
    """The text, with no break between a number and its unit."""
    return re.sub(r"(?<=\d) (?=%|(?:dBm?|[mµ]?[smWJ]|[kM]?(?:bps|bit/[sJ]))\b)", "\u00a0", text)


def _choices(task: Task, guess: int | None) -> Markup:
    buttons = (
        set_button(
            join(
                tag("span.digit", str(n), aria_hidden="true"),
                tag("span", text),
                guess is not None and _badge(right=n == task.answer, picked=n == guess),
            ),
            {"guess": str(n)},
            "choice",
            aria_pressed=str(n == guess).lower(),
        )
        for n, text in enumerate(task.choices, 1)
    )
    return tag("div.choices", buttons, role="group", aria_label="Your prediction")


def _field(task: Task) -> Markup:
    """The reply's field. assets/pages/lessons.mjs judges it, so that it works in a file too."""
    judging = {"answer": task.answer, "tolerance": task.tolerance, "takes": typed_units(task.unit)}
    box = tag(
        "input.entry", type="text", id="reply", autocomplete="off", data_judging=json.dumps(judging)
    )
    label = tag("label", "Your answer", for_="reply")
    field = tag(
        "p.toolbar",
        label,
        tag("span.unbroken", box, f" {task.unit}"),
        action("Check", "check-reply", "button.primary"),
    )
    return tag("div.reply", field, tag("p.message", id="reply-message", role="alert"))


def _explanation(step: Step, task: Task | None, guess: int) -> Markup:
    if task is None:
        return tag("p.reveal", "With your sliders, this question has no answer.")
    explanation = _unbroken(step.explanation_of(task))
    if task.choices:
        judgement = tag("strong", "Right. " if guess == task.answer else "Not so. ")
        return tag("p.reveal", guess != 0 and judgement, explanation)
    answer = f"{result_text(task.answer)}\u00a0{task.unit}".strip()
    return tag(
        "p.reveal",
        tag("strong", id="judgement"),
        tag("strong", f"The answer is {answer}. "),
        explanation,
    )


def _navigation(
    lesson: Lesson,
    number: int,
    is_revealed: bool,
    preceding: Lesson | None,
    following: Lesson | None,
) -> Markup:
    """The step's buttons. A clicker presses the first that has its way in `data-clicker`."""
    if is_revealed:
        unanswered = {"guess": None, "reply": None}
        by_clicker = set_button("", unanswered, hidden=True, data_clicker="back")
    elif number > 1:
        by_clicker = _back_to_answer(lesson, number - 1)
    elif preceding:
        by_clicker = _back_to_answer(preceding, len(preceding.steps))
    else:
        by_clicker = Markup()
    if number < len(lesson.steps):
        onward = _to_step("Next step", lesson, number + 1, "button.primary", data_clicker="forward")
    elif following:
        onward = _to_step("Next lesson", following, 1, "button.primary", data_clicker="forward")
    elif is_revealed:
        onward = tag("strong.the-end", "The end")
    else:
        onward = Markup()
    return tag(
        "p.toolbar",
        number > 1 and _to_step("Previous step", lesson, number - 1, "button"),
        not is_revealed and set_button("Show the answer", {"guess": "0"}, data_clicker="forward"),
        onward,
        by_clicker,
    )


def _back_to_answer(lesson: Lesson, number: int) -> Markup:
    answered = step_query(lesson, number) | {"guess": "0"}
    return go_link("", "learn", answered, hidden=True, data_clicker="back")


def _sketches(strategies: Sequence[Strategy]) -> Markup:
    """A scene of each strategy. playing.css shows the one that follows the checked button."""
    parts = []
    for strategy in strategies:
        button = tag(
            "input",
            type="radio",
            name="sketch",
            autocomplete="off",
            checked=strategy is strategies[0],
        )
        parts += [tag("label", button, strategy.short_name), sketch(strategy)]
    return tag("div.sketches", parts, role="group", aria_label="How each strategy works")


def _badge(*, right: bool, picked: bool) -> Markup | bool:
    if right:
        return tag("span.badge", "✓ Answer")
    return picked and tag("span.badge.wrong", "✕ Your guess")


def step_query(lesson: Lesson, number: int) -> dict[str, str]:
    step = lesson.steps[number - 1]
    ids = ids_of(step.strategies)
    chosen = {} if ids == DEFAULT_STRATEGIES else {"strategies": ",".join(ids)}
    return to_query(step.scenario) | chosen | {"lesson": lesson.id, "step": str(number)}


def _to_step(label: str | Markup, lesson: Lesson, number: int, kind: str, **more: Any) -> Markup:
    return go_link(label, "learn", step_query(lesson, number), kind, **more)
