"""Answers the browser's requests for panels, from the cache or by building them."""

import logging
import time
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import msgspec

from fdtwr_core import InputError
from fdtwr_core.catalogue import Catalogue
from fdtwr_core.errors import PowersError

from .address import Address
from .cache import Cache
from .context import Context
from .encoding import OneByOne, encode
from .labels import in_labels
from .pages import PAGES, PANELS
from .panel import Cost
from .request import MOST_OPTIMA, PanelRequest
from .workplace import Busy, Workplace

# How long a prefetch builds position by position. The first answer should come soon; later ones
# save round trips.
_FIRST_PREFETCH_S, _LATER_PREFETCH_S = 0.1, 0.3
# The worker builds the first two itself, in one turn, so that a page waits in line only once.
_BUILT_TOGETHER = (Cost.INSTANT, Cost.QUICK), (Cost.SLOW,), (Cost.LONG,)

Delivered = dict[str, Any]  # as in assets/base/types.d.ts: a panel's encoded content, and its keys
# Panels' ids, each with the cache key of the content that the browser has for it.
Wanted = Mapping[str, str]

_log = logging.getLogger(__name__)


class Delivery:
    def __init__(self, catalogue: Catalogue, cache: Cache, workplace: Workplace) -> None:
        self.catalogue, self.workplace = catalogue, workplace
        self._cache = cache

    def answer(self, request: PanelRequest) -> dict[str, Any]:
        """`Answer` in assets/base/types.d.ts. With a bad value in the query, it holds no panels."""
        request.check(self.catalogue)
        address = Address.parse(self.catalogue, request.query, request.page)
        problems = [self._problem(error) for error in address.problems]
        answer = {"serial": request.serial, "problems": problems}
        if problems:
            return answer
        context = Context(
            address, positions=request.positions, dragging=request.dragging, webgl=request.webgl
        )
        costs = {id: PANELS[id].cost_in(context) for id in request.panels}
        if [*costs.values()].count(Cost.LONG) > (0 if request.positions else 1):
            raise InputError(
                "panels that take long are asked for one at a time, and are not prefetched"
            )
        if any(
            len(values) * len(context.strategies) > MOST_OPTIMA
            for values in request.positions.values()
        ):
            raise InputError(
                f"a prefetch takes up to {MOST_OPTIMA} positions, "
                "divided by the number of strategies"
            )
        context.values_by_position  # noqa: B018 (a position out of range is refused here, as no panel is at fault)
        self.prepare(address.page)
        if request.positions and set(costs.values()) != {Cost.INSTANT}:
            seconds = _FIRST_PREFETCH_S if request.first else _LATER_PREFETCH_S
            deliver = partial(self._prefetch_one_by_one, context, seconds)
        else:
            deliver = partial(self.deliver, context)
        try:
            panels, failed = self._all_that_can_be_built(deliver, request.panels)
        except Busy:
            return answer | {"busy": True}
        except PowersError as error:
            if request.positions:  # the user may never reach the one at fault, so none is refused
                return answer | {"busy": True}
            return answer | {"problems": [self._problem(error)]}
        return answer | {
            "panels": panels,
            "failed": failed,
            "costs": costs,
            "numbers": address.numbers(),
        }

    def prepare(self, page: str) -> None:
        """Only for what the page will need, as a process that is starting slows the first drag."""
        if page:  # the overview has nothing slow
            self.workplace.prepare(Cost.SLOW)
        if any(panel.cost is Cost.LONG for panel in PAGES[page].panels):
            self.workplace.prepare(Cost.LONG)

    def deliver(self, context: Context, wanted: Wanted) -> dict[str, Delivered]:
        """Each panel's content, unless the browser has it. It raises what a builder raises."""
        keys = {id: PANELS[id].key(context) for id in wanted}
        changed = [id for id in wanted if keys[id] != wanted[id]]
        encoded = dict(
            zip(changed, self._cache.get_many([keys[id] for id in changed]), strict=True)
        )
        for costs in _BUILT_TOGETHER:
            if ids := [
                id for id in changed if encoded[id] is None and PANELS[id].cost_in(context) in costs
            ]:
                built = self.workplace.run(costs[0], _build, context, ids)
                self._cache.set_many({keys[id]: built[id] for id in ids})
                encoded |= built
        by_position = {
            id: [keys[id]] * context.count for id in wanted if not PANELS[id].moves_with(context)
        }
        return {id: {"keys": by_position.get(id), "encoded": encoded.get(id)} for id in wanted}

    def contents(self, address: Address, *ids: str) -> dict[str, dict[str, Any]]:
        """For a document that the server puts together itself."""
        return _decoded(self.deliver(Context(address), dict.fromkeys(ids, "")))

    def sound_contents(self, address: Address, *ids: str) -> dict[str, dict[str, Any]]:
        """`contents`, without the panels whose builders fail."""
        delivered, _ = self._all_that_can_be_built(
            partial(self.deliver, Context(address)), dict.fromkeys(ids, "")
        )
        return _decoded(delivered)

    def _prefetch_one_by_one(
        self, context: Context, seconds: float, wanted: Wanted
    ) -> dict[str, Delivered]:
        return self.workplace.run_if_there_is_time(build_one_by_one, context, wanted, seconds)

    def _problem(self, error: InputError) -> dict[str, Any]:
        return {"keys": error.keys, "message": in_labels(self.catalogue, str(error))}

    def _all_that_can_be_built(
        self, deliver: Callable[[Wanted], dict[str, Delivered]], wanted: Wanted
    ) -> tuple[dict[str, Delivered], dict[str, str]]:
        """The delivered panels, and why the others failed. After a failure, each is built alone."""
        try:
            return deliver(wanted), {}
        except (Busy, PowersError):  # these are about the whole request
            raise
        except Exception as error:
            if len(wanted) == 1:
                return {}, {id: self._cause(id, error) for id in wanted}
        panels: dict[str, Delivered] = {}
        causes: dict[str, str] = {}
        for id, key in wanted.items():
            panel, cause = self._all_that_can_be_built(deliver, {id: key})
            panels |= panel
            causes |= cause
        return panels, causes

    def _cause(self, id: str, error: Exception) -> str:
        """Why a panel failed, in words for the page. A fault of our own goes to the log."""
        if isinstance(error, InputError):
            return in_labels(self.catalogue, str(error))
        _log.error("The panel %s could not be built", id, exc_info=error)
        return "fdtwr met a fault, which is in its log"


def _decoded(delivered: Mapping[str, Delivered]) -> dict[str, dict[str, Any]]:
    return {id: msgspec.json.decode(each["encoded"])["content"] for id, each in delivered.items()}


def build_one_by_one(context: Context, wanted: Wanted, seconds: float) -> dict[str, Delivered]:
    """The panels at as many positions as there is time for, and at least one.

    The browser lists the most useful positions first.
    """
    deadline = time.perf_counter() + seconds
    panels = {id: OneByOne(PANELS[id], key) for id, key in wanted.items()}
    for alone in context.at_each_position():
        for panel in panels.values():
            panel.add(alone)
        if time.perf_counter() > deadline:
            break
    return {id: {"keys": panel.keys, "encoded": panel.encoded()} for id, panel in panels.items()}


def _build(context: Context, ids: Sequence[str]) -> dict[str, str]:
    return {id: encode(PANELS[id].build(context)) for id in ids}
