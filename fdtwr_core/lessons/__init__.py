"""Lessons are TOML files. Loading one checks its stated answers against the solver."""

import re
import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..errors import InputError, quoted
from ..files.text import decode, read_bytes
from ..inputs.parameters import NUMBERS
from ..inputs.scenario import Scenario
from ..inputs.values import unknown_key
from ..physics.strategies import Chosen, chosen_strategies
from ..studies.design import require_single
from .quantities import Quantities

BUILT_IN = Path(__file__).parent
FIGURES = (
    "ee-parameter",
    "slots",
    "powers",
    "energy",
    "landscape",
    "naive",
    "amplifiers",
    "break-even",
    "plane",
    "mix-plane",
    "mix-split",
)
_MAX_BYTES = 200_000
_LESSON_KEYS = {"title": str, "summary": str, "steps": list}
_STRATEGIES_KEY = {"strategies": object}  # a text or a list, for the whole lesson or for one step
_STEP_KEYS = {"setup": str, "question": str, "choices": list, "answer": int, "figure": str, "explanation": str}
_OPTIONAL_STEP_KEYS = {
    "scenario": dict,
    "variants": dict,
    "against": str,
    "strategy": str,
    "schematic": bool,
} | _STRATEGIES_KEY
_CHOICE_KEYS = {"text": str, "when": str}


@dataclass(frozen=True)
class Step:
    scenario: Scenario
    strategies: tuple[str, ...]  # those in view
    setup: str
    question: str
    choices: tuple[str, ...]
    answer: int  # from 1
    explanation: str  # with the solver's numbers filled in
    figure: str
    view: dict[str, str]  # the figure's axis or strategy
    schematic: bool


@dataclass(frozen=True)
class Lesson:
    id: str
    title: str
    summary: str
    steps: tuple[Step, ...]


def load_lessons(folder: Path) -> tuple[dict[str, Lesson], list[str]]:
    """The good lessons, in the order of their file names, and what is wrong with the others."""
    lessons, problems = {}, []
    for path in sorted(folder.glob("*.toml")):
        try:
            lesson = _lesson(path)
            lessons[lesson.id] = lesson
        except (InputError, tomllib.TOMLDecodeError) as error:
            problems.append(f"{path.name}: {error}")
    return lessons, problems


def _lesson(path: Path) -> Lesson:
    text, _ = decode(read_bytes(str(path), _MAX_BYTES))
    table = _checked(tomllib.loads(text), _LESSON_KEYS, _STRATEGIES_KEY)
    steps = []
    for number, step in enumerate(table["steps"], 1):
        try:
            steps.append(_step(_checked(step, _STEP_KEYS, _OPTIONAL_STEP_KEYS), table.get("strategies")))
        except InputError as error:
            raise InputError(f"step {number}: {error}") from None
    if not steps:
        raise InputError("a lesson needs at least one step")
    # A number in front orders the files and stays out of links, so lessons can be reordered.
    return Lesson(re.sub(r"^\d+-", "", path.stem).lower(), table["title"], table["summary"], tuple(steps))


def _step(table: dict[str, Any], usual: Chosen) -> Step:
    scenario, variants = Scenario(**table.get("scenario", {})), table.get("variants", {})
    for name, changes in {"scenario": {}, **variants}.items():
        if not isinstance(changes, dict):
            raise InputError(f"the variant {quoted(name)} must be a table of keys")
        require_single(scenario.replace(**changes))
    strategies = chosen_strategies(table.get("strategies", usual))
    if not strategies:
        raise InputError("strategies: the list is empty")
    for key, options in (("figure", FIGURES), ("against", NUMBERS), ("strategy", strategies)):
        if key in table and table[key] not in options:
            raise InputError(f"{key}: {quoted(table[key])} is not one of {', '.join(options)}")
    quantities = Quantities(scenario, variants, strategies)
    choices = [_checked(choice, _CHOICE_KEYS) for choice in table["choices"]]
    true = [number for number, choice in enumerate(choices, 1) if quantities.holds(choice["when"])]
    if true != [table["answer"]]:
        found = " and ".join(map(str, true)) or "none"
        raise InputError(f"the stated answer is {table['answer']}, but the solver finds {found} true")
    return Step(
        scenario=scenario,
        strategies=strategies,
        setup=quantities.fill(table["setup"]),
        question=quantities.fill(table["question"]),
        choices=tuple(choice["text"] for choice in choices),
        answer=table["answer"],
        explanation=quantities.fill(table["explanation"]),
        figure=table["figure"],
        view={key: table[key] for key in ("against", "strategy") if key in table},
        schematic=table.get("schematic", False),
    )


def _checked(table: Any, required: dict[str, Any], optional: dict[str, Any] | None = None) -> dict[str, Any]:
    types = required | (optional or {})
    if missing := [key for key in required if not isinstance(table, dict) or key not in table]:
        raise InputError(f"{', '.join(missing)} must be given")
    for key, value in table.items():
        if key not in types:
            raise unknown_key(key, types)
        if not isinstance(value, types[key]):
            raise InputError(f"{key}: {quoted(value)} must be of type {types[key].__name__}")
    return table
