"""Write a sheet with each student's own numbers, and the key to all of them."""

from argparse import ArgumentParser, Namespace
from functools import cache
from pathlib import Path

from ..errors import InputError, quoted
from ..files.text import read_bytes
from ..lessons import Lesson, all_lessons, find_lesson, is_lesson_file, lesson_ids, read_lesson
from ..lessons.class_list import LIMITS, read_students
from ..lessons.places import checked_address
from ..server.settings import Settings
from .common import add_plugin_argument, add_table_arguments, complain, unwinding_if_killed


def add_arguments(parser: ArgumentParser) -> None:
    add_task_arguments(parser)
    parser.add_argument(
        "--students", required=True, metavar="TABLE", help="the class list: CSV, xlsx or ods"
    )
    parser.add_argument(
        "--column",
        action="append",
        default=[],
        metavar="HEADER",
        help="the column of names; repeat it to join several",
    )
    add_table_arguments(parser)
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="FOLDER")


def add_task_arguments(parser: ArgumentParser) -> None:
    """What `homework` and `quiz` share, for `read_task_arguments`."""
    add_plugin_argument(parser)
    parser.add_argument(
        "lessons", nargs="+", metavar="LESSON", help="a lesson's id or number, or its .toml file"
    )
    parser.add_argument(
        "--seed", type=int, default=0, metavar="N", help="another seed gives other numbers"
    )
    parser.add_argument(
        "--url", metavar="ADDRESS", help="of your site or server; each task then links to its page"
    )


def run(arguments: Namespace) -> int:
    from ..lessons.folder import KEY, SHEETS, Folder  # its QR codes take a while to import

    data = read_bytes(arguments.students, LIMITS.file_bytes)
    students, notes = read_students(data, arguments.column, arguments.encoding, arguments.sheet)
    for note in notes:
        complain(note)
    lessons, address = read_task_arguments(arguments)
    folder = Folder(arguments.output)
    with unwinding_if_killed():
        added = folder.add(lessons, students, arguments.seed, address)
    for note in folder.notes:
        complain(note)
    if len(added) > 1:
        outcome = f"{len(added)} new sheets, from {added[0]} to {added[-1]}"
    elif added:
        outcome = f"a new sheet for {added[0]}"
    else:
        outcome = "everyone on the list has a sheet already"
    print(f"{folder.path / SHEETS}: {outcome}")
    print(f"{folder.path / KEY}: the answers")
    return 0


def read_task_arguments(arguments: Namespace) -> tuple[list[Lesson], str | None]:
    """The lessons, and the dashboard's address if one is given."""
    address = None if arguments.url is None else checked_address(arguments.url)
    names, known = arguments.lessons, arguments.known
    installed = cache(lambda: all_lessons(Settings.from_environment().lessons, known))
    ids = lesson_ids([Path(name) for name in names if is_lesson_file(name)])
    chosen: dict[str, Lesson] = {}
    for name in names:
        if is_lesson_file(name):
            lesson = read_lesson(Path(name), ids[Path(name)], known)
        else:
            lesson = _installed_lesson(name, *installed())
        if chosen.setdefault(lesson.id, lesson) != lesson:
            clash = f"two of these have the id {quoted(lesson.id)}"
            raise InputError(f"lesson: {clash}; rename one of their files")
    if not any(step.vary for lesson in chosen.values() for step in lesson.steps):
        complain("no step has vary, so all students get the same numbers")
    return [*chosen.values()], address


def _installed_lesson(name: str, lessons: dict[str, Lesson], problems: list[str]) -> Lesson:
    if id := find_lesson(name, lessons):
        return lessons[id]
    unloaded = "".join(f". Not loaded: {each}" for each in problems)
    fault = f"is neither a .toml file nor one of {', '.join(lessons)}"
    raise InputError(f"lesson: {quoted(name)} {fault}{unloaded}")
