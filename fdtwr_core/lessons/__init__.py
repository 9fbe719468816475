"""Lessons are TOML files. Loading one checks its stated answers against the solver."""

import re
import tomllib
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..errors import InputError, errors_at, quoted
from ..files.text import decode, read_bytes
from ..inputs.values import plain
from ..physics.strategies import Chosen, ids_of
from ..physics.strategies.plugins import BUILT_IN_TABLE, StrategyTable
from .homework import drawn_tasks
from .quantities import check_braces
from .steps import STRATEGIES_KEY, Step, checked_table, confirm, read_step

BUILT_IN = Path(__file__).parent
_MAX_BYTES = 200_000
_LESSON_KEYS = {"title": str, "summary": str, "steps": list}
_ORDER = re.compile(r"^\d+(?!\.\d)[\W_]+")  # "02 " or "02-", but not the start of "2.4 GHz"
_ENDING = re.compile(r"\.toml(\.txt)?$", re.IGNORECASE)  # some editors add .txt unseen


@dataclass(frozen=True)
class Lesson:
    id: str
    title: str
    summary: str
    steps: tuple[Step, ...]

    def to_dict(self) -> dict[str, Any]:
        """The lesson as plain data, for `lesson_from_dict`."""
        steps = [{**step.table, "strategies": list(ids_of(step.strategies))} for step in self.steps]
        return {"id": self.id, "title": self.title, "summary": self.summary, "steps": steps}


def lesson_from_dict(given: Mapping[str, Any], known: StrategyTable) -> Lesson:
    """A lesson that has been checked before. Nothing is solved."""
    steps = tuple(read_step(table, None, known) for table in given["steps"])
    return Lesson(given["id"], given["title"], given["summary"], steps)


def all_lessons(
    own_folder: Path | None, known: StrategyTable = BUILT_IN_TABLE
) -> tuple[dict[str, Lesson], list[str]]:
    """The built-in lessons and the lecturer's own, and what kept any from loading."""
    found, problems = load_lessons(BUILT_IN, known)
    own, faults = load_lessons(own_folder, known) if own_folder else ({}, [])
    return found | own, problems + faults


def load_lessons(
    folder: Path, known: StrategyTable = BUILT_IN_TABLE
) -> tuple[dict[str, Lesson], list[str]]:
    """The good lessons, in the order of their file names, and what is wrong with the others."""
    visible = [path for path in sorted(folder.glob("*")) if not path.name.startswith(".")]
    paths = [path for path in visible if is_lesson_file(path.name)]
    lessons, problems = {}, []
    files: dict[str, str] = {}
    for path, id in lesson_ids(paths).items():
        try:
            if id in files:
                clash = f"it would have the same id as {files[id]}, {quoted(id)}"
                raise InputError(f"{path.name}: {clash}; rename one")
            lessons[id] = read_lesson(path, id, known)
            files[id] = path.name
        except InputError as error:
            problems.append(str(error))
    return lessons, problems


def is_lesson_file(name: str) -> bool:
    return _ENDING.search(name) is not None


def lesson_ids(paths: Iterable[Path]) -> dict[Path, str]:
    """Each file's id. A number in front stays out, unless it is all that tells two files apart."""
    stems = {path: _ENDING.sub("", path.name) for path in paths}
    unnumbered = {path: _id(_ORDER.sub("", stem)) for path, stem in stems.items()}
    uses = Counter(unnumbered.values())
    return {
        path: id if id and uses[id] == 1 else _id(stems[path]) for path, id in unnumbered.items()
    }


def read_lesson(path: Path, id: str, known: StrategyTable = BUILT_IN_TABLE) -> Lesson:
    try:
        if not id:
            raise InputError("its name needs a letter or a digit, for links")
        # Detecting an encoding would cost every server 26 MB.
        encoding = "utf-8" if path.parent == BUILT_IN else None
        text, _ = decode(read_bytes(str(path), _MAX_BYTES), encoding)
        table = checked_table(tomllib.loads(text), _LESSON_KEYS, STRATEGIES_KEY)
        steps = tuple(
            _checked_step(number, each, table.get("strategies"), known)
            for number, each in enumerate(table["steps"], 1)
        )
        if not steps:
            raise InputError("a lesson needs at least one step")
        for key in ("title", "summary"):
            check_braces(key, table[key])
        first = steps[0].task.quantities
        title, summary = first.fill_label(table["title"]), first.fill_label(table["summary"])
        return Lesson(id, title, summary, steps)
    except (InputError, tomllib.TOMLDecodeError) as error:
        raise InputError(f"{path.name}: {error}") from None


def _checked_step(number: int, table: Any, strategies: Chosen, known: StrategyTable) -> Step:
    with errors_at(f"step {number}"):
        step = read_step(table, strategies, known)
        confirm(step)
        drawn_tasks(step, ["any student"])  # refuses ranges that never work
    return step


def find_lesson(name: str, lessons: Mapping[str, Lesson]) -> str | None:
    """The id of the lesson that has this id, this number on its card, or this file name."""
    by_number = {str(number): id for number, id in enumerate(lessons, 1)}
    unnumbered = {_ORDER.sub("", id): id for id in lessons}
    by_name = unnumbered | {id: id for id in lessons}
    spelled = _id(name)
    if spelled in lessons:
        return spelled
    return by_number.get(spelled) or by_name.get(spelled) or by_name.get(_ORDER.sub("", spelled))


def _id(name: str) -> str:
    """The name without signs that mean something in a link, or that programs cut from its end."""
    return re.sub(r"[^\w+]+", "-", plain(unicodedata.normalize("NFC", name))).strip("-_")
