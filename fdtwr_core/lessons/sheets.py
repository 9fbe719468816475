"""A class's homework: a printed sheet for each student, and the rows of the lecturer's key."""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from html import escape, unescape
from typing import Any, NamedTuple

from ..errors import errors_at
from ..files.qr import qr_code
from . import Lesson
from .class_list import same_name
from .homework import drawn_tasks
from .steps import Step, Task
from .wording import Directions

_STYLE = """
@page { margin: 16mm; }
body { max-width: 46rem; margin: auto; background: white; color: black; }
body { font: 10.5pt/1.35 system-ui, sans-serif; overflow-wrap: anywhere; }
article + article { break-before: page; }
section { margin-top: 1em; break-inside: avoid; }
h1 { margin: 0; padding-bottom: 0.2em; border-bottom: 1px solid; font-size: 1.4em; }
h2 { margin: 0.8em 0 0; font-size: 1.15em; break-after: avoid; }
p, ol { margin: 0.25em 0; }
.inputs, .link { font-size: 0.9em; }
.link { display: flex; align-items: center; justify-content: space-between; gap: 0.5em; }
.link img { flex: none; image-rendering: pixelated; }
.blank { display: inline-block; width: 9em; height: 1.6em; border-bottom: 1px solid; }
@media screen { article { padding: 2rem 1rem; } }
"""
_SHEET = re.compile(r"<article><h1>(.*?)</h1>.*?</article>", re.DOTALL)
_FINGERPRINT = re.compile(r'<meta name="lessons" content="(\w+)">')
_DIRECTIONS = re.compile(r'<p class="(inputs|link)">.*?</p>', re.DOTALL)
_QR_PIXELS = 2  # to a module, which is then 0.53 mm wide on paper


class Assigned(NamedTuple):
    lesson: Lesson
    number: int
    step: Step
    task: Task
    directions: Directions


def assign(
    lessons: Sequence[Lesson], names: Sequence[str], seed: int, address: str | None
) -> dict[str, list[Assigned]]:
    """Each student's tasks. Their numbers depend on no other student and no other lesson."""
    homework: dict[str, list[Assigned]] = {name: [] for name in names}
    spellings = [same_name(name) for name in names]
    for lesson in lessons:
        for number, step in enumerate(lesson.steps, 1):
            with errors_at(f"{lesson.id}: step {number}"):
                tasks = drawn_tasks(step, [f"{seed}\n{name}\n{number}" for name in spellings])
            directions = Directions(step, address)
            for name, task in zip(names, tasks, strict=True):
                homework[name].append(Assigned(lesson, number, step, task, directions))
    return homework


def key_row(name: str, assigned: Assigned) -> dict[str, Any]:
    lesson, number, step, task, _ = assigned
    return {
        "student": name,
        "lesson": lesson.id,
        "step": number,
        **{key: task.scenario[key] for key in step.vary},
        "answer": float(f"{task.answer:.8g}"),
        "tolerance": float(f"{task.tolerance:.8g}"),
    }


def sheet_html(name: str, tasks: Sequence[Assigned]) -> str:
    return f"<article><h1>{escape(name)}</h1>\n{''.join(map(_task_html, tasks))}</article>"


def sheets_file(sheets: Iterable[str], fingerprint: str) -> bytes:
    """All sheets as one page, in ASCII, which reads alike whatever encoding a site declares."""
    head = (
        '<meta charset="utf-8"><meta name="viewport" content="width=device-width">'
        f'<meta name="lessons" content="{fingerprint}">'
        f"<title>Homework</title><style>{_STYLE}</style>"
    )
    body = "\n".join(sheets)
    page = f'<!DOCTYPE html>\n<html lang="en"><head>{head}</head><body>\n{body}\n</body></html>\n'
    return page.encode("ascii", "xmlcharrefreplace")


def read_sheets(page: str) -> tuple[Mapping[str, str], str | None]:
    """What `sheets_file` was given: each student's sheet, and the fingerprint if it has one."""
    sheets = {unescape(found[1]): found[0] for found in _SHEET.finditer(page)}
    fingerprint = _FINGERPRINT.search(page)
    return sheets, fingerprint[1] if fingerprint else None


def lessons_words(sheet: str) -> set[str]:
    """The passages of a sheet, but for its inputs and links, whose wording is not the lessons'."""
    passages = re.split("<[^>]*>", _DIRECTIONS.sub("", sheet))
    return {" ".join(unescape(passage).split()) for passage in passages}


def _task_html(assigned: Assigned) -> str:
    lesson, number, step, task, directions = assigned
    heading = f"<h2>{escape(lesson.title)}</h2>\n" if number == 1 else ""
    within = "" if task.choices else f" (to within {step.tolerance_percent:g} %)"
    choices = "".join(f"<li>{escape(text)}</li>" for text in task.choices)
    links = "".join(
        f'<p class="link"><span>{sentence}</span>{_qr_image(link)}</p>'
        for link, sentence in directions.links_html
    )
    return (
        f"{heading}<section><p><b>{number}.</b> {escape(task.setup)}</p>"
        f'<p class="inputs">{escape(directions.inputs(task))}</p>'
        f"<p><b>{escape(task.question)}</b></p>{choices and f'<ol>{choices}</ol>'}{links}"
        f'<p>Answer: <span class="blank"></span> {escape(task.unit)}{within}</p></section>\n'
    )


@lru_cache(maxsize=1000)  # all students have the same links
def _qr_image(link: str) -> str:
    code = qr_code(link.encode(errors="replace"))
    width, _ = code.symbol_size(scale=_QR_PIXELS)
    picture = code.png_data_uri(scale=3 * _QR_PIXELS)  # finer, so that it prints sharply
    return f'<img src="{picture}" width="{width}" alt="The link as a QR code">'
