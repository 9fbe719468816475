"""The query of an address: a scenario, a view, and perhaps a pinned scenario."""

from dataclasses import dataclass, replace
from typing import Any
from urllib.parse import urlencode

from fdtwr_core import InputError, Scenario
from fdtwr_core.catalogue import Catalogue
from fdtwr_core.errors import quoted
from fdtwr_core.files.links import link_keys
from fdtwr_core.files.scenarios import FORMAT_VERSION, salvage, to_query
from fdtwr_core.inputs.key_table import KeyTable
from fdtwr_core.inputs.parameters import Number
from fdtwr_core.inputs.values import checked, number_text, plain, refusal, unknown_key
from fdtwr_core.lessons import Step, find_lesson
from fdtwr_core.physics.slots import Strategy
from fdtwr_core.physics.strategies import DEFAULT_STRATEGIES, STRATEGIES
from fdtwr_core.studies.relevance import inert_keys
from layouts.base.view_keys import view_keys


@dataclass(frozen=True)
class Address:
    catalogue: Catalogue  # whose keys, strategies and lessons it names
    scenario: Scenario
    view: dict[str, Any]  # every view key, with its default where the link has none
    pinned: Scenario | None
    problems: list[InputError]  # of the keys that were left out
    notes: list[str]  # on what was repaired
    page: str
    # The ids of the only lessons that there are to go to, as in a file.
    course: tuple[str, ...] = ()

    @classmethod
    def parse(
        cls, catalogue: Catalogue, query: str, page: str = "", *, opening: bool = False
    ) -> "Address":
        """The address of a query. Whatever is good in it is kept.

        A link that is `opening` a lesson, and sets no slider, gets its step's set-up.
        """
        try:
            keys, notes = link_keys(query)
        except InputError as error:  # too long to read at all
            scenario, view = catalogue.scenario({}), _view(catalogue, {}, [])
            return cls(catalogue, scenario, view, None, [error], [], page)
        version, pin = keys.pop("version", str(FORMAT_VERSION)), keys.pop("pin", None)
        own = {key: keys.pop(key) for key in catalogue.keys.scenario_keys if key in keys}
        scenario, problems = salvage(own, catalogue.keys)
        if version != str(FORMAT_VERSION):
            message = f"version: {quoted(version)} is not known to this release"
            problems.append(InputError(message, ("version",)))
        pinned = None
        if pin is not None:
            pinned, faults = _pinned(pin, catalogue.keys)
            problems += [InputError(f"pin: {fault}", ("pin",)) for fault in faults]
        view = _view(catalogue, keys, problems)
        if opening and page == "learn" and view["lesson"] and not own:
            step = catalogue.lessons[view["lesson"]].steps[view["step"] - 1]
            scenario = step.scenario
            if "strategies" not in keys:
                view["strategies"] = catalogue.ids_text(step.strategies)
        return cls(catalogue, scenario, view, pinned, problems, notes, page)

    @classmethod
    def parse_strictly(cls, catalogue: Catalogue, query: str, page: str = "") -> "Address":
        """The address, or its first problem raised: a file or a fit has no place to list them."""
        address = cls.parse(catalogue, query, page)
        if address.problems:
            raise address.problems[0]
        return address

    @property
    def strategies(self) -> tuple[Strategy, ...]:
        """The compared strategies. The one that is looked at closely is always among them."""
        compared = self.catalogue.chosen(self.view["strategies"])
        return self.catalogue.chosen([*compared, self.view["strategy"] or compared[0]])

    @property
    def step(self) -> Step | None:
        """The present step of the lesson that is open, if one is."""
        if self.page != "learn" or not self.view["lesson"]:
            return None
        return self.catalogue.lessons[self.view["lesson"]].steps[self.view["step"] - 1]

    def inert_keys(self) -> dict[str, str]:
        """The keys that change nothing on this page, each with the reason."""
        if self.page == "design":  # its map always compares with a direct link
            return inert_keys(self.scenario, [*self.strategies, "direct-hd"])
        return inert_keys(self.scenario, self.strategies)

    def without_plugins(self, problem: InputError) -> "Address":
        kept = [each.id for each in self.strategies if each.id in STRATEGIES] or DEFAULT_STRATEGIES
        view = self.view | {"strategies": ",".join(kept), "strategy": None}
        return replace(self, view=view, problems=[*self.problems, problem])

    def numbers(self) -> dict[str, float]:
        """Each number that the address sets, as it was understood."""
        values = self.view | dict(self.scenario.changes)
        return {key: value for key, value in values.items() if isinstance(value, int | float)}

    def to_query(self) -> dict[str, str]:
        """The address's keys, in their one plain spelling."""
        view = {
            key: value if isinstance(value, str) else number_text(value)
            for key, value in self.view.items()
            if value != view_keys(self.catalogue)[key].default
        }
        query = to_query(self.scenario) | view
        if self.pinned:
            query["pin"] = urlencode({"preset": self.pinned.preset} | to_query(self.pinned))
        return query


def _pinned(query: str, key_table: KeyTable) -> tuple[Scenario | None, list[InputError]]:
    try:
        return salvage(link_keys(query)[0], key_table)
    except InputError as error:
        return None, [error]


def _view(catalogue: Catalogue, keys: dict[str, str], problems: list[InputError]) -> dict[str, Any]:
    """Every key of the view, with its value in `keys` or its default. It adds to `problems`."""
    known = view_keys(catalogue)
    view = {key: each.default for key, each in known.items()}
    for key, text in keys.items():
        try:
            view[key] = _value(catalogue, key, text)
        except InputError as error:
            problems.append(error)
            if key == "strategies":  # of a list with a fault, the known ones stay
                loaded = [id for id in text.split(",") if id in catalogue.strategies]
                if loaded:
                    view[key] = catalogue.ids_text(catalogue.chosen(loaded))

    if view["x"] == view["y"]:
        message = f"x: both axes are {view['x']}; choose two different parameters"
        problems.append(InputError(message, ("y", "x")))
        view |= {key: known[key].default for key in "xy"}
    if not view["lesson"]:
        return view | {"guess": None, "reply": None}
    steps = catalogue.lessons[view["lesson"]].steps
    if view["step"] > len(steps):
        message = f"step: this lesson has {len(steps)} steps, not {view['step']}"
        problems.append(InputError(message, ("step",)))
        view |= {"step": 1, "guess": None}
    if (view["guess"] or 0) > steps[view["step"] - 1].choice_count:
        problems.append(InputError(f"guess: this step has no choice {view['guess']}", ("guess",)))
        view["guess"] = None
    return view


def _value(catalogue: Catalogue, key: str, text: str) -> Any:
    """The checked value of one key of the view."""
    known = view_keys(catalogue)
    if key not in known:
        raise unknown_key(key, [*catalogue.keys.scenario_keys, *known])
    if key == "strategies":
        return catalogue.ids_text(catalogue.chosen(text))
    if key == "strategy":
        catalogue.chosen([plain(text)], key)  # its refusal says that a plugin may be missing
    if key == "lesson":
        text = find_lesson(text, catalogue.lessons) or text
    parameter = known[key].parameter
    value = checked(parameter, text)
    if not (isinstance(parameter, Number) and parameter.whole):
        return value
    if value != int(value):
        raise refusal(parameter, text, "is not a whole number")
    return int(value)
