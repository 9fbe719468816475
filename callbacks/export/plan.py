"""What a file is to hold. All that can be refused is refused here, before any solving."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import product
from urllib.parse import parse_qsl, urlencode

from fdtwr_core import InputError
from fdtwr_core.catalogue import Catalogue
from fdtwr_core.errors import quoted
from fdtwr_core.inputs.parameters import leaf_keys
from fdtwr_core.inputs.values import plain_key, unknown_key
from fdtwr_core.lessons import Lesson
from fdtwr_core.physics.strategies import ids_of
from layouts.base.view_keys import SLOT_KEYS
from layouts.controls.dialogs import LIVE_PAGES
from layouts.controls.widgets import view
from layouts.fragments.lesson import step_query

from ..address import Address
from .stops import stops_of

MOST_LESSON_STEPS = 100
_RATE = "total_rate_mbps"


@dataclass(frozen=True)
class Sheet:
    """One scenario with its live sliders. A page is one sheet, and so is each step of a lesson."""

    address: Address
    sliders: dict[str, list[float]]
    choices: dict[str, list[str | int | None]]  # the view keys that the reader may set

    @property
    def positions(self) -> dict[str, Sequence[float]]:
        """Every combination of the stops. The last slider changes fastest."""
        columns = zip(*product(*self.sliders.values()), strict=True)
        return dict(zip(self.sliders, columns, strict=True))


def sheets_of(catalogue: Catalogue, kind: str, query: str) -> list[Sheet]:
    """The sheets of a file, which opens on the first.

    The query of a `live` page is a link's, with `page` and `slider` added.
    """
    pairs = parse_qsl(query, keep_blank_values=True)

    def given(name: str) -> list[str]:
        return [value for key, value in pairs if key == name]

    if kind == "lessons":
        return _lessons(catalogue, given("lesson"))
    of_the_link = (
        piece for piece in query.split("&") if piece.partition("=")[0] not in ("page", "slider")
    )
    pages = given("page")
    page = pages[-1] if pages else ""
    keys = [plain_key(key) for key in given("slider")]
    return [_page(catalogue, "&".join(of_the_link), page, keys)]


def _page(catalogue: Catalogue, query: str, name: str, keys: list[str]) -> Sheet:
    name = name.strip("/ ").lower()
    page = "" if name == "overview" else name
    if page not in LIVE_PAGES:
        pages = ", ".join(each or "overview" for each in LIVE_PAGES)
        raise InputError(f"page: {quoted(name)} is not accepted; give one of {pages}")
    if not 1 <= len(keys) <= LIVE_PAGES[page]:
        accepted = "one slider or two" if LIVE_PAGES[page] > 1 else "one slider"
        raise InputError(
            f"slider: a live {page or 'overview'} page takes {accepted}, not {len(keys)}"
        )
    address = Address.parse_strictly(catalogue, query, page)
    for key in keys:
        if key not in catalogue.keys.parameters:
            raise unknown_key(key, catalogue.keys.numbers)
        if key not in catalogue.keys.numbers:
            raise InputError(f"slider {key}: only a number has a slider")
    leaves = [leaf for key in keys for leaf in leaf_keys(key)]
    if len(set(leaves)) < len(leaves):
        raise InputError(f"slider: {' and '.join(keys)} set the same value; choose two that differ")
    # A file has no schedule of one's own, and keeps its strategies whichever card is chosen.
    kept = dict.fromkeys([*SLOT_KEYS, "lesson", "guess", "reply"]) | {"step": 1}
    if address.view["strategies"] != "all":
        kept["strategies"] = ",".join(ids_of(address.strategies))
    fine = page == "" and len(keys) == 1
    sheet = _sheet(replace(address, view=address.view | kept), keys, fine=fine)
    ends = [(stops[0], stops[-1]) for stops in sheet.sliders.values()]
    for corner in product(*ends):
        address.scenario.replace(**dict(zip(keys, corner, strict=True)))  # two sliders may collide
    return sheet


def _sheet(
    address: Address, keys: Sequence[str], *, fine: bool = False, guesses: Sequence[int] = ()
) -> Sheet:
    inert = address.inert_keys()
    for key in keys:
        if key in inert:
            reason = inert[key].removesuffix(".")
            raise InputError(f"slider {key} would change nothing. {reason}", (key,))
    choices: dict[str, list[str | int | None]] = {
        "strategy": [*ids_of(address.strategies)],
        "link": [None, *view("link").options],
        "guess": [None, *guesses],
    }
    sliders = {key: stops_of(address.scenario, key, fine=fine) for key in keys}
    return Sheet(address, sliders, choices)


def _lessons(catalogue: Catalogue, ids: Sequence[str]) -> list[Sheet]:
    found, problems = catalogue.lessons, catalogue.lesson_problems
    chosen: dict[str, Lesson] = {} if ids else dict(found)
    for name in ids:
        id = Address.parse(catalogue, urlencode({"lesson": name})).view["lesson"]
        if not id:
            unloaded = "".join(f". Not loaded: {each}" for each in problems)
            raise InputError(f"lesson: {quoted(name)} is not one of {', '.join(found)}{unloaded}")
        chosen[id] = found[id]
    count = sum(len(each.steps) for each in chosen.values())
    if count > MOST_LESSON_STEPS:
        raise InputError(
            f"these lessons have {count} steps, "
            f"and a file holds up to {MOST_LESSON_STEPS}; name fewer"
        )
    course = tuple(id for id in found if id in chosen)  # in the order of their cards
    steps = []
    for lesson in chosen.values():
        for number in range(1, len(lesson.steps) + 1):
            steps.append(_step(catalogue, lesson, number, course))
    listing = Sheet(Address.parse(catalogue, "", "learn"), {}, {})
    return [*steps, listing] if len(chosen) == 1 else [listing, *steps]


def _step(catalogue: Catalogue, lesson: Lesson, number: int, course: tuple[str, ...]) -> Sheet:
    step = lesson.steps[number - 1]
    query = urlencode(step_query(lesson, number))
    address = replace(Address.parse(catalogue, query, "learn"), course=course)
    guesses = range(len(step.task.choices) + 1)
    with suppress(InputError):  # the scenario may leave that slider no room to move
        return _sheet(address, [step.slider], guesses=guesses)
    return _sheet(address, [_RATE], guesses=guesses)
