"""The query of an address: a scenario, a view, and perhaps a pinned scenario."""

import re
from dataclasses import dataclass
from functools import cache
from typing import Any
from urllib.parse import parse_qsl, urlencode

from fdtwr_core import InputError, Scenario
from fdtwr_core.errors import quoted
from fdtwr_core.files.scenarios import FORMAT_VERSION, SCENARIO_KEYS, salvage, to_query
from fdtwr_core.inputs.parameters import Choice
from fdtwr_core.inputs.values import checked, number_text, refusal, unknown_key
from layouts.view_keys import VIEW_KEYS, ViewKey

from .lesson_library import lessons

MAX_QUERY_CHARACTERS = 8000
MAX_KEYS = 200
# What mail, chat and advertising programs add to a link.
_TRACKING = re.compile(
    r"(utm|mc|mtm|pk|hsa|vero|oly|ga|gad)_\w+|\w*clid|_ga|_gl|_hs\w+|__hs\w+|[gw]braid|igsh(id)?|mkt_tok|si|ref(_src)?"
    r"|srsltid|mibextid|trk|xtor|s_cid|ck_subscriber_id",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Address:
    scenario: Scenario
    view: dict[str, Any]  # every view key, with its default where the link has none
    pinned: Scenario | None
    problems: list[InputError]  # of the keys that were left out

    @classmethod
    def parse(cls, query: str) -> "Address":
        """Whatever is good is kept."""
        keys = _keys(query)
        version, pin = keys.pop("version", str(FORMAT_VERSION)), keys.pop("pin", None)
        scenario, problems = salvage({key: keys.pop(key) for key in SCENARIO_KEYS if key in keys})
        if version != str(FORMAT_VERSION):
            problems.append(InputError(f"version: {quoted(version)} is not known to this release", ("version",)))
        pinned = None
        if pin is not None:
            pinned, faults = salvage(_keys(pin))
            problems += [InputError(f"pin: {fault}", ("pin",)) for fault in faults]
        return cls(scenario, _view(keys, problems), pinned, problems)

    def to_query(self) -> dict[str, str]:
        """In its one plain spelling."""
        view = {
            key: value if isinstance(value, str) else number_text(value)
            for key, value in self.view.items()
            if value != view_keys()[key].default
        }
        pin = {"pin": urlencode({"preset": self.pinned.preset} | to_query(self.pinned))} if self.pinned else {}
        return to_query(self.scenario) | view | pin


@cache
def view_keys() -> dict[str, ViewKey]:
    titles = {id: lesson.title for id, lesson in lessons()[0].items()}
    return VIEW_KEYS | {"lesson": ViewKey(Choice("lesson", "Lesson", titles), None)}


def _keys(query: str) -> dict[str, str]:
    if len(query) > MAX_QUERY_CHARACTERS or query.count("&") >= MAX_KEYS:
        raise InputError(f"a link holds at most {MAX_KEYS} keys and {MAX_QUERY_CHARACTERS:,} characters")
    # Some mail programs write & as &amp; and leave it so.
    pairs = ((key.removeprefix("amp;").strip().lower(), value) for key, value in parse_qsl(query, True))
    return {key: value for key, value in pairs if key in SCENARIO_KEYS or not _TRACKING.fullmatch(key)}


def _view(keys: dict[str, str], problems: list[InputError]) -> dict[str, Any]:
    known = view_keys()
    view = {key: each.default for key, each in known.items()}
    for key, text in keys.items():
        try:
            if key not in known:
                raise unknown_key(key, [*SCENARIO_KEYS, *known])
            value = checked(known[key].parameter, text)
            if known[key].whole and value != int(value):
                raise refusal(known[key].parameter, text, "is not a whole number")
            view[key] = int(value) if known[key].whole else value
        except InputError as error:
            problems.append(error)

    if view["x"] == view["y"]:
        problems.append(InputError(f"x and y are both {view['x']}; choose two different parameters", ("y", "x")))
        view |= {key: known[key].default for key in "xy"}
    if view["lesson"]:
        steps = lessons()[0][view["lesson"]].steps
        if view["step"] > len(steps):
            problems.append(InputError(f"step: this lesson has {len(steps)} steps, not {view['step']}", ("step",)))
            view |= {"step": 1, "guess": None}
        if (view["guess"] or 0) > len(steps[view["step"] - 1].choices):
            problems.append(InputError(f"guess: this step has no choice {view['guess']}", ("guess",)))
            view["guess"] = None
    else:
        view["guess"] = None
    return view
