"""Where on the dashboard a task's answer can be read, and the links that lead there."""

from collections.abc import Iterator
from typing import NamedTuple
from urllib.parse import urlencode, urlsplit

from ..errors import InputError, listed, quoted
from ..files.scenarios import to_query
from ..inputs.parameters import NODES
from ..inputs.scenario import Scenario
from ..physics.strategies import DEFAULT_STRATEGIES, ids_of
from .conditions import names_compared
from .quantities import LIMITS, Name
from .steps import Step

# The paths of all pages but the overview, whose path is empty.
_PAGE_PATHS = ("surfaces", "optimum", "design", "radios", "learn", "paper")
_CARDS = ("", "the strategies' efficiencies")
_BETTER = ("optimum", "“Can anything do better?”")
_NAIVE = ("optimum", "“What the optimisation is worth”")
_SLOTS = ("", "“Slot lengths”")
_ENERGY = ("", "the table of “Where the energy goes”")
# The page of each quantity, and the part of it that shows the number or what it follows from.
PARTS = {
    "ee": _CARDS,
    "gain_percent": _CARDS,
    "slowest_ee": _NAIVE,
    "fastest_ee": _NAIVE,
    "time_ms": _SLOTS,
    **{f"t{number}_ms": ("", "the table of “Slot lengths”") for number in (1, 2, 3, 4)},
    "bits_per_hz": ("", "the line under the picture of the relay"),
    **{f"p_{node}_mw": ("", "“Transmit powers”") for node in NODES},
    "radiated_percent": _ENERGY,
    "amplifier_loss_percent": _ENERGY,
    "circuits_percent": _ENERGY,
    "max_rate_mbps": ("design", "“Rates that can be carried”"),
    "break_even_db": ("design", "“Cancellation needed to match half duplex”"),
    "frames_percent": _BETTER,
}


class Place(NamedTuple):
    """A page, set up for a step but for the keys in `own_keys`, which each student types."""

    variant: str
    page: str
    query: dict[str, str]
    own_keys: tuple[str, ...]
    parts: str  # what to look at

    def link(self, address: str) -> str:
        """The link, under an address that `checked_address` gave."""
        path = f"{self.page}/" if self.page else ""
        query = urlencode(self.query, safe=",")
        return f"{address}{path}?{query}" if query else f"{address}{path}"


def checked_address(text: str) -> str:
    """The address of a site or a server, ending with a slash.

    >>> checked_address("https://example.org/course/fdtwr/index.html?frame_ms=5")
    'https://example.org/course/fdtwr/'
    """
    advice = "give one such as https://example.org/course/fdtwr/"
    refusal = InputError(f"--url: {quoted(text)} is not a web address; {advice}")
    try:
        parts = urlsplit(text.strip())
    except ValueError:
        raise refusal from None
    if parts.scheme not in ("http", "https") or not parts.hostname or " " in parts.netloc:
        raise refusal
    if parts.username:
        raise InputError("--url: leave out the user name and password, which students would see")
    folder = parts.path.removesuffix("/index.html").rstrip("/").replace(" ", "%20")
    last = folder.rpartition("/")[2]
    if last in _PAGE_PATHS:
        raise InputError(
            f"--url: /{last} looks like one of the dashboard's pages, so leave it out; "
            f"or if the site's own folder has that name, end the address in /{last}/./"
        )
    return f"{parts.scheme}://{parts.netloc}{folder.removesuffix('/.')}/"


def deciding_names(step: Step) -> list[Name]:
    """The quantities and inputs on which the step's answer depends."""
    if "ask" in step.table:
        texts = [step.table["ask"]]
    else:
        conditions = [choice["when"] for choice in step.table["choices"]]
        texts = [text for each in conditions for text in names_compared(each)]
    return [*dict.fromkeys(map(step.task.quantities.name, texts))]


def places_of(step: Step) -> list[Place]:
    """As few pages as show all that decides the step's answer. Its own scenario's come first."""
    names = [name for name in deciding_names(step) if name.strategy]
    groups: dict[tuple[str, ...], list[Name]] = {}
    for name in sorted(names, key=lambda name: name.variant):
        groups.setdefault(_view(name), []).append(name)
    places = [_place(step, group) for group in groups.values()]
    return places or [_place(step, [Name("", step.strategies[0].id, "ee")])]


def _part(name: Name) -> tuple[str, str]:
    return _BETTER if name.strategy in ("mix", *LIMITS) else PARTS[name.quantity]


def _view(name: Name) -> tuple[str, ...]:
    """Equal for names that one link can show."""
    page, _ = _part(name)
    if name.quantity == "bits_per_hz":  # shown for one strategy at a time
        return name.variant, page, name.strategy
    if _part(name) == _BETTER:  # a further strategy in view would change the mix
        return name.variant, page, "mix"
    return name.variant, page


def _place(step: Step, names: list[Name]) -> Place:
    variant = names[0].variant
    fixed = step.table.get("variants", {}).get(variant, {})
    own_keys = tuple(key for key in step.vary if key not in fixed)
    query = to_query(_without(step.task.quantities.scenarios[variant], own_keys))
    ids = ids_of(step.known.chosen([*step.strategies, *_further_strategies(step, names)]))
    if ids != DEFAULT_STRATEGIES:
        query["strategies"] = ",".join(ids)
    if names[0].quantity == "bits_per_hz":
        query["strategy"] = names[0].strategy
    page, _ = _part(names[0])
    parts = dict.fromkeys(_part(name)[1] for name in names)
    return Place(variant, page, query, own_keys, listed([*parts]))


def _further_strategies(step: Step, names: list[Name]) -> Iterator[str]:
    for name in names:
        if _part(name) == _BETTER:
            continue
        yield name.strategy
        twin = step.known.strategies[name.strategy].twin
        if twin and name.quantity == "gain_percent":
            yield twin


def _without(scenario: Scenario, keys: tuple[str, ...]) -> Scenario:
    """The scenario with these keys left to the preset, unless other keys need them as they are."""
    others = {key: value for key, value in scenario.to_dict().items() if key not in keys}
    try:
        return Scenario.from_keys(others, scenario.key_table)
    except InputError:  # such as an idle power above the preset's circuit power
        return scenario
