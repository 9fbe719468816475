"""The lessons that this server offers."""

from functools import cache

from fdtwr_core.lessons import BUILT_IN, Lesson, load_lessons
from fdtwr_core.server.settings import Settings


@cache
def lessons() -> tuple[dict[str, Lesson], list[str]]:
    """The built-in lessons and the lecturer's own, and what kept any from loading."""
    found, problems = load_lessons(BUILT_IN)
    if folder := Settings.from_environment().lessons:
        own, faults = load_lessons(folder)
        found, problems = found | own, problems + faults
    return found, problems
