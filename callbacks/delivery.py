"""Answers the browser's requests for panels, from the cache or by building them. assets/server/queues.mjs asks."""

import threading
import time
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypedDict, TypeVar

import orjson
from dash import ClientsideFunction, Dash, Input, Output

from layouts.controls.sidebar import SLIDER_KEYS

from .address import Address
from .context import Context
from .encoding import OneByOne, encode
from .pages import PANELS
from .panel import Cost
from .web.cache import Cache
from .web.guards import check_workload
from .web.pools import Busy, Pools

Value = TypeVar("Value")
# How long a prefetch builds position by position. The first answer should come soon; later ones save round trips.
_FIRST_PREFETCH_S, _LATER_PREFETCH_S = 0.1, 0.3


class Delivered(TypedDict):
    """`Delivered` in assets/base/types.d.ts."""

    keys: list[str] | None  # of the content at each position that was built; None for a vectorised prefetch
    encoded: str | None  # None if the browser has that content already


class Delivery:
    def __init__(self, cache: Cache, pools: Pools) -> None:
        self._cache, self._pools = cache, pools
        # Threads that take turns at the interpreter all finish late; in a queue, only the last one does.
        self._one_at_a_time = threading.Lock()

    def register(self, app: Dash) -> None:
        """A Dash callback for each queue, from the store of its request to that of its answer."""
        app.clientside_callback(ClientsideFunction("fdtwr", "start"), Input(f"slider-{SLIDER_KEYS[0]}", "id"))
        for cost in Cost:
            request, answer = (f"{cost}-request", "data"), (f"{cost}-answer", "data")
            app.callback(Output(*answer), Input(*request), prevent_initial_call=True)(self.answer)
            app.clientside_callback(ClientsideFunction("fdtwr", "receive"), Input(*answer), prevent_initial_call=True)

    def answer(self, request: dict[str, Any]) -> dict[str, Any]:
        """`PanelRequest` and `Answer` in assets/base/types.d.ts. With a bad value, the answer holds no panels."""
        address = Address.parse(request["query"], request.get("page", ""))
        problems = [{"keys": problem.keys, "message": str(problem)} for problem in address.problems]
        answer = {"serial": request["serial"], "problems": problems}
        if problems:
            return answer
        if address.page:  # the overview needs no pool
            self._pools.start()
        positions, known = request.get("positions"), request["panels"]
        context = Context(
            address, positions=positions, dragging=bool(request.get("dragging")), webgl=bool(request.get("webgl", True))
        )
        costs = {id: PANELS[id].cost_in(context) for id in known}
        check_workload(context, costs)
        try:
            if positions and set(costs.values()) != {Cost.INSTANT}:
                seconds = _FIRST_PREFETCH_S if request.get("first") else _LATER_PREFETCH_S
                panels = self._pools.drags.run_unless_crowded(build_one_by_one, context, known, seconds)
            else:
                panels = self.deliver(context, known)
        except Busy:
            return answer | {"busy": True}
        return answer | {"panels": panels, "costs": costs}

    def deliver(self, context: Context, known: Mapping[str, str]) -> dict[str, Delivered]:
        """`known` names each panel that is wanted, with the key of the content that the browser has for it."""
        keys = {id: PANELS[id].key(context) for id in known}
        changed = [id for id in known if keys[id] != known[id]]
        encoded = dict(zip(changed, self._cache.get_many([keys[id] for id in changed]), strict=True))
        for cost in Cost:
            if ids := [id for id in changed if encoded[id] is None and PANELS[id].cost_in(context) is cost]:
                built = self.run(cost, _build, context, ids)
                self._cache.set_many({keys[id]: built[id] for id in ids})
                encoded |= built
        return {id: Delivered(keys=None if context.positions else [keys[id]], encoded=encoded.get(id)) for id in known}

    def contents(self, address: Address, *ids: str) -> dict[str, dict[str, Any]]:
        """For a document that the server puts together itself."""
        delivered = self.deliver(Context(address), dict.fromkeys(ids, ""))
        return {id: orjson.loads(each["encoded"] or "")["content"] for id, each in delivered.items()}

    def run(self, cost: Cost, job: Callable[..., Value], *arguments: Any) -> Value:
        """In the place where work of this cost belongs."""
        if cost in (Cost.SLOW, Cost.LONG):
            return (self._pools.drags if cost is Cost.SLOW else self._pools.long_jobs).run(job, *arguments)
        with self._one_at_a_time:
            return job(*arguments)


def build_one_by_one(context: Context, known: Mapping[str, str], seconds: float) -> dict[str, Delivered]:
    """As many positions as there is time for, and at least one. The browser lists the most useful ones first."""
    deadline = time.perf_counter() + seconds
    panels = {id: OneByOne(PANELS[id], key) for id, key in known.items()}
    for alone in context.at_each_position():
        for panel in panels.values():
            panel.add(alone)
        if time.perf_counter() > deadline:
            break
    return {id: Delivered(keys=panel.keys, encoded=panel.encoded()) for id, panel in panels.items()}


def _build(context: Context, ids: Sequence[str]) -> dict[str, str]:
    return {id: encode(PANELS[id].build(context)) for id in ids}
