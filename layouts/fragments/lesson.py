"""The list of lessons, and one step of a lesson."""

from collections.abc import Mapping, Sequence

from markupsafe import Markup

from fdtwr_core.files.scenarios import to_query
from fdtwr_core.lessons import Lesson
from fdtwr_core.physics.strategies import DEFAULT_STRATEGIES, STRATEGIES

from ..base.markup import go_link, join, set_button, tag
from .scene import sketch


def lesson_list(lessons: Mapping[str, Lesson], problems: Sequence[str]) -> Markup:
    def card(number: int, lesson: Lesson) -> Markup:
        label = join(tag("small", f"Lesson {number}"), tag("strong", lesson.title), tag("span.note", lesson.summary))
        return tag("li", _to_step(label, lesson, 1, "lesson-link"))

    items = (card(*each) for each in enumerate(lessons.values(), 1))
    faults = bool(problems) and tag("ul.problems", (tag("li", f"Not loaded: {each}") for each in problems))
    lead = tag("p.lead", "Each step sets the sliders, asks for your prediction, and then shows the answer.")
    return join(tag("h2", "Lessons"), lead, tag("ol.lessons", items), faults)


def lesson_step(lesson: Lesson, number: int, guess: int | None, moved: bool, following: Lesson | None) -> Markup:
    """`moved` says that the sliders no longer stand at the step's own scenario."""
    step = lesson.steps[number - 1]
    choices = (
        set_button(
            join(text, guess is not None and _badge(right=n == step.answer, picked=n == guess)),
            {"guess": str(n)},
            "choice",
            aria_pressed=str(n == guess).lower(),
        )
        for n, text in enumerate(step.choices, 1)
    )
    reveal = guess is not None and tag(
        "p.reveal", tag("strong", "Right. " if guess == step.answer else "Not so. "), step.explanation
    )
    restore = go_link("Restore it", "learn", step_query(lesson, number) | ({"guess": str(guess)} if guess else {}))
    drift = moved and tag("p.drift", "The figure follows your sliders; the text is about the step's set-up. ", restore)
    if number < len(lesson.steps):
        onward = _to_step("Next step", lesson, number + 1, "button.primary")
    else:
        onward = _to_step("Next lesson", following, 1, "button.primary") if following else Markup()
    return join(
        tag("p.note", go_link("All lessons", "learn", {}), f" · Step {number} of {len(lesson.steps)}"),
        tag("h2", lesson.title),
        tag("p.lead", step.setup),
        step.schematic and _sketches(step.strategies),
        tag("h3", step.question),
        tag("div.choices", choices, role="group", aria_label="Your prediction"),
        tag("div", reveal, drift, role="status"),
        tag("p.toolbar", number > 1 and _to_step("Previous step", lesson, number - 1, "button"), onward),
    )


def _sketches(ids: Sequence[str]) -> Markup:
    """One at a time: playing.css shows the one that follows the checked button."""
    parts = []
    for id in ids:
        button = tag("input", type="radio", name="sketch", autocomplete="off", checked=id == ids[0])
        parts += [tag("label", button, STRATEGIES[id].short_name), sketch(STRATEGIES[id])]
    return tag("div.sketches", parts, role="group", aria_label="How each strategy works")


def _badge(*, right: bool, picked: bool) -> Markup | bool:
    return tag("span.badge", "✓ Answer") if right else picked and tag("span.badge.wrong", "✕ Your guess")


def step_query(lesson: Lesson, number: int) -> dict[str, str]:
    step = lesson.steps[number - 1]
    chosen = {} if step.strategies == DEFAULT_STRATEGIES else {"strategies": ",".join(step.strategies)}
    return to_query(step.scenario) | chosen | {"lesson": lesson.id, "step": str(number)}


def _to_step(label: str | Markup, lesson: Lesson, number: int, kind: str) -> Markup:
    return go_link(label, "learn", step_query(lesson, number), kind)
