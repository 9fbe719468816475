"""One step of a lesson: its keys, their check, and the task that it sets."""

import math
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ..errors import InputError, errors_at, quoted
from ..inputs.scenario import Scenario
from ..inputs.values import checked_number, plain_key, unknown_key
from ..physics.slots import Strategy
from ..physics.strategies import Chosen, ids_of
from ..physics.strategies.plugins import StrategyTable
from ..studies.design import require_single
from ..studies.relevance import inert_keys
from ..studies.sweeps import moved_keys, position
from .conditions import holds
from .quantities import NoAnswer, Quantities, Solutions, check_braces, names_in, suggestion

_RATE = "total_rate_mbps"
# Each with the slider that shows it best, if there is one.
FIGURES = {
    "ee-parameter": "cancellation_db",  # its axis, unless the step names another
    "slots": _RATE,
    "powers": None,
    "energy": None,
    "landscape": None,
    "naive": None,
    "amplifiers": None,
    "break-even": _RATE,
    "plane": "extra_loss_ab_db",
    "limit": _RATE,
    "mix-plane": None,
    "mix-split": "forward_share",
}
STRATEGIES_KEY = {"strategies": object}  # a text or a list, for the whole lesson or for one step
_DEFAULT_TOLERANCE_PERCENT = 2
_KEYS = {"setup": str, "question": str, "figure": str, "explanation": str}
_OPTIONAL_KEYS = {
    "scenario": dict,
    "variants": dict,
    "vary": dict,
    "against": str,
    "strategy": str,
    "schematic": bool,
}
_ASKING_KEYS = {"ask": str, "tolerance_percent": object}
_CHOOSING_KEYS = {"choices": list, "answer": int}
_CHOICE_KEYS = {"text": str, "when": str}
_SENTENCE_END = re.compile(r"(?<=[.!?])(?=\s)")
_MOST_LISTED = 20  # options, in a message


@dataclass(frozen=True)
class Task:
    """What a student is asked, with the solver's numbers filled in."""

    quantities: Quantities
    setup: str
    question: str
    choices: tuple[str, ...]  # none if it asks for a number
    answer: float  # that number, or else that of the right choice, from 1
    unit: str = ""
    tolerance: float = 0  # in that unit

    @property
    def scenario(self) -> Scenario:
        return self.quantities.scenarios[""]


@dataclass(frozen=True)
class Step:
    table: Mapping[str, Any]  # as in the file
    scenario: Scenario
    strategies: tuple[Strategy, ...]  # those in view
    vary: Mapping[str, tuple[float, float]]  # the range of each key that differs between students
    known: StrategyTable  # its texts may quote any of these

    @property
    def figure(self) -> str:
        return self.table["figure"]

    @property
    def view(self) -> dict[str, str]:
        """The figure's axis or strategy."""
        return {key: self.table[key] for key in ("against", "strategy") if key in self.table}

    @property
    def schematic(self) -> bool:
        return self.table.get("schematic", False)

    @property
    def choice_count(self) -> int:
        """How many choices it has: 0 if it asks for a number."""
        return len(self.table.get("choices", ()))

    @property
    def follows_sliders(self) -> bool:
        """Whether a reader may answer it for numbers of their own. A prediction has one set-up."""
        return "ask" in self.table or bool(self.vary)

    @property
    def tolerance_percent(self) -> float:
        return self.table.get("tolerance_percent", _DEFAULT_TOLERANCE_PERCENT)

    @cached_property
    def task(self) -> Task:
        return self.task_of(self.quantities(self.scenario))

    @cached_property
    def explanation(self) -> str:
        return self.task.quantities.fill(self.table["explanation"])

    @cached_property
    def slider(self) -> str:
        """The key of the one slider that it has in a slide show and in a file."""
        inert = inert_keys(self.scenario, self.strategies)
        for key in self._suited_keys():
            is_movable = moved_keys(self.scenario, key) and key not in inert
            if is_movable and position(self.scenario, key) is not None:
                return key
        return _RATE

    def with_variants(self, scenario: Scenario) -> dict[str, Scenario]:
        """The scenario under the name "", and each of the step's variants of it."""
        variants = self.table.get("variants", {})
        return {"": scenario} | {name: scenario.replace(**keys) for name, keys in variants.items()}

    def solved(self, cases: Sequence[Mapping[str, Scenario]]) -> list[Quantities]:
        """The quantities of each case that `with_variants` gave. They share the solver's calls."""
        if not cases:
            return []
        solutions = Solutions(cases, self.strategies, self.known.strategies)
        return [Quantities(solutions, index) for index in range(len(cases))]

    def quantities(self, scenario: Scenario) -> Quantities:
        return self.solved([self.with_variants(scenario)])[0]

    def task_of(self, quantities: Quantities) -> Task:
        """The task with these numbers. Raises `NoAnswer` if it has none."""
        table = self.table
        setup, question = quantities.fill(table["setup"]), quantities.fill(table["question"])
        if "ask" in table:
            asked = table["ask"]
            if not math.isfinite(answer := quantities.value(asked)):
                raise NoAnswer(f"ask: {asked} has no value here")
            stated = abs(answer) * self.tolerance_percent / 100
            tolerance = max(stated, quantities.reading_error(asked))
            unit = quantities.unit_of(asked)
            return Task(quantities, setup, question, (), answer, unit, tolerance)
        outcomes = [holds(choice["when"], quantities) for choice in table["choices"]]
        true = [number for number, is_true in enumerate(outcomes, 1) if is_true]
        if len(true) != 1:
            raise NoAnswer(_not_confirmed(table["answer"], true))
        choices = tuple(quantities.fill_label(choice["text"]) for choice in table["choices"])
        return Task(quantities, setup, question, choices, true[0])

    def explanation_of(self, task: Task) -> str:
        """The explanation with the task's numbers, but for sentences that quote a missing one."""
        sentences = []
        for sentence in _SENTENCE_END.split(self.table["explanation"]):
            with suppress(NoAnswer):
                sentences.append(task.quantities.fill(sentence))
        return "".join(sentences).strip()

    def _suited_keys(self) -> Iterator[str]:
        """What the figure shows best, or else what the step varies or has changed."""
        if self.figure == "ee-parameter" and "against" in self.table:
            yield self.table["against"]
        elif key := FIGURES[self.figure]:
            yield key
        yield from self.vary
        changed = reversed([*self.scenario.changes])
        yield from (key for key in changed if key in self.known.keys.numbers)


def read_step(table: Any, usual_strategies: Chosen, known: StrategyTable) -> Step:
    """A step whose form has been checked. `confirm` checks what it says."""
    optional = _OPTIONAL_KEYS | STRATEGIES_KEY
    checked_table(table, _KEYS, _ASKING_KEYS | _CHOOSING_KEYS | optional)
    asks = "ask" in table
    if asks and table.keys() & _CHOOSING_KEYS.keys():
        raise InputError("give either ask, or choices and answer")
    if not asks:
        checked_table(table, _KEYS | _CHOOSING_KEYS, optional)
    scenario = known.scenario(table.get("scenario", {}))
    for name, changes in {"scenario": {}, **table.get("variants", {})}.items():
        if not isinstance(changes, dict):
            raise InputError(f"the variant {quoted(name)} must be a table of keys")
        require_single(scenario.replace(**changes))
    strategies = known.chosen(table.get("strategies", usual_strategies))
    if not strategies:
        raise InputError("strategies: the list is empty")
    for key, options in (
        ("figure", FIGURES),
        ("against", known.keys.numbers),
        ("strategy", ids_of(strategies)),
    ):
        if key in table and table[key] not in options:
            raise InputError(f"{key}: {_not_one_of(table[key], options)}")
    for key in ("setup", "question", "explanation"):
        check_braces(key, table[key])
    for choice in table.get("choices", ()):
        check_braces("text", checked_table(choice, _CHOICE_KEYS)["text"])
    if asks:
        _check_asking(table)
    vary = dict(_range(key, ends, scenario) for key, ends in table.get("vary", {}).items())
    return Step(table, scenario, strategies, vary, known)


def confirm(step: Step) -> None:
    """Refuses a stated answer that is not the solver's, and a quoted quantity with no value."""
    stated = step.table.get("answer", step.task.answer)
    if stated != step.task.answer:
        raise InputError(_not_confirmed(stated, [step.task.answer]))
    _ = step.explanation


def checked_table(
    table: Any, required: Mapping[str, Any], optional: Mapping[str, Any] | None = None
) -> dict[str, Any]:
    """The table, if it has the right keys. `required` and `optional` map keys to their types."""
    types = {**required, **(optional or {})}
    given = table if isinstance(table, dict) else {}
    for key, value in given.items():
        if key not in types:
            raise InputError(f"the key {_not_one_of(key, types)}")
        if not isinstance(value, types[key]):
            raise InputError(f"{key}: {quoted(value)} must be of type {types[key].__name__}")
    if missing := [key for key in required if key not in given]:
        raise InputError(f"{', '.join(missing)} must be given")
    return given


def _not_one_of(word: str, options: Collection[str]) -> str:
    listed = (
        ", ".join(options) if len(options) <= _MOST_LISTED else "the parameter reference's keys"
    )
    return f"{quoted(word)} is not one of {listed}{suggestion(word, options)}"


def _check_asking(table: Mapping[str, Any]) -> None:
    percent = table.get("tolerance_percent", _DEFAULT_TOLERANCE_PERCENT)
    if type(percent) not in (int, float) or not 0 < percent <= 100:
        advice = "give a number above 0, up to 100"
        raise InputError(f"tolerance_percent: {quoted(percent)} is not accepted; {advice}")
    for key in ("setup", "question"):
        if table["ask"].strip() in names_in(table[key]):
            raise InputError(f"{key}: it quotes {{{table['ask']}}}, which gives the answer away")


def _range(key: str, ends: Any, scenario: Scenario) -> tuple[str, tuple[float, float]]:
    numbers = scenario.key_table.numbers
    with errors_at("vary"):
        if plain_key(key) not in numbers:
            raise unknown_key(key, numbers)
        key = plain_key(key)
        is_pair = isinstance(ends, list) and len(ends) == 2
        if not is_pair or any(isinstance(end, list) for end in ends):
            raise InputError(
                f"{key}: {quoted(ends)} is not a range; give its two ends, as in [30, 80]"
            )
        low, high = (checked_number(numbers[key], end) for end in ends)
        if not low < high:
            raise InputError(f"{key}: the range {quoted(ends)} must rise")
        if not moved_keys(scenario, key):
            raise InputError(f"{key} would change nothing, as the scenario sets each of its parts")
    return key, (low, high)


def _not_confirmed(stated: int, true: list[Any]) -> str:
    found = " and ".join(map(str, true)) or "none"
    return f"the stated answer is {stated}, but the solver finds {found} true"
