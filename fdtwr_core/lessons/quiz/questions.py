"""A step's variants, as a course site asks them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from html import escape
from typing import NamedTuple
from xml.etree import ElementTree

from ...drawing.units import LADDERS, Unit
from ...errors import errors_at
from ...files.formats.xlsx_writer import NOT_IN_XML
from .. import Lesson
from ..homework import distinct_tasks
from ..quantities import result_text
from ..steps import Step, Task
from ..wording import Directions

_FRACTIONS = ((1e-3, "thousandths"), (1e-6, "millionths"), (1e-9, "billionths"))


@dataclass(frozen=True)
class Question:
    name: str
    html: str
    choices: tuple[str, ...]  # none if it asks for a number
    answer: Decimal  # that number, or else that of the right choice, from 1
    tolerance: Decimal
    feedback: str  # plain text, like the choices


class Group(NamedTuple):
    """The variants of one step, of which each student gets one."""

    name: str
    questions: list[Question]


def question_groups(
    lessons: Sequence[Lesson], variants: int, seed: int, address: str | None, least_tolerance: float
) -> Iterator[Group]:
    """A group for each step, asked in a unit in which no tolerance is below `least_tolerance`."""
    for lesson in lessons:
        for number, step in enumerate(lesson.steps, 1):
            name = f"{lesson.id}, step {number}"
            with errors_at(name):
                tasks = distinct_tasks(step, f"{seed}\nquiz\n{number}", variants)
            directions, unit = Directions(step, address), _unit(tasks, least_tolerance)
            questions = [
                _question(f"{name}, variant {variant}", step, task, directions, unit)
                for variant, task in enumerate(tasks, 1)
            ]
            yield Group(name, questions)


def add(
    parent: ElementTree.Element, path: str, text: str = "", **attributes: str
) -> ElementTree.Element:
    """Adds nested elements, such as `name/text`. The innermost gets the rest, and is returned."""
    for tag in path.split("/"):
        parent = ElementTree.SubElement(parent, tag)
    parent.text = text
    parent.attrib.update(attributes)
    return parent


def xml_bytes(root: ElementTree.Element) -> bytes:
    ElementTree.indent(root)
    text = NOT_IN_XML.sub(" ", ElementTree.tostring(root, encoding="unicode"))
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{text}\n'.encode()


def _unit(tasks: Sequence[Task], least_tolerance: float) -> Unit:
    """The tasks' own unit, or else the largest in which their tolerances are wide enough."""
    own = tasks[0].unit
    tightest = min((task.tolerance for task in tasks if task.tolerance), default=1)
    smaller = [unit for unit in reversed(LADDERS.get(own, [])) if unit[0] < 1]
    of_own = f" of 1 {own}" if own else ""
    fractions = [(size, f"{word}{of_own}") for size, word in _FRACTIONS]
    units = [(1.0, own), *smaller, *fractions]
    return next((unit for unit in units if tightest / unit[0] >= least_tolerance), min(units))


def _question(name: str, step: Step, task: Task, directions: Directions, unit: Unit) -> Question:
    size, unit_name = unit
    paragraphs = [
        escape(task.setup),
        escape(directions.inputs(task)),
        *(sentence for _, sentence in directions.links_html),
        f"<strong>{escape(task.question)}</strong>",
    ]
    feedback = step.explanation_of(task)
    if not task.choices:
        in_unit = f" in {unit_name}" if unit_name else ""
        within = f"to within {step.tolerance_percent:g} %"
        paragraphs.append(escape(f"Give the answer{in_unit}, {within}. Type the number alone."))
        amount = f"{result_text(task.answer / size)} {unit_name}".strip()
        feedback = f"The answer is {amount}. {feedback}".strip()
    html = "".join(f"<p>{paragraph}</p>" for paragraph in paragraphs)
    answer, tolerance = (Decimal(f"{each / size:.8g}") for each in (task.answer, task.tolerance))
    return Question(name, html, task.choices, answer, tolerance, feedback)
