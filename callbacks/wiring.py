"""The Dash callbacks.

The browser holds the scenario, in its address. For each queue it keeps one request in flight,
naming the panels in view and what it already has of them; assets/server/queues.mjs is the other end.
"""

from typing import Any

from dash import ClientsideFunction, Dash, Input, Output

from fdtwr_core import InputError
from layouts.documents.dashboard import QUEUES, slider_keys
from layouts.pages import PAGES

from .address import Address
from .panel_cache import PanelCache, queue_ahead
from .solution import Solution
from .web.background import Background, Busy

# Of one look ahead: its steps, and its steps times its strategies.
MOST_STEPS, MOST_OPTIMA = 170, 510
_MOST_PANELS = 60
_STEPPED_KEYS = {*slider_keys(), "relay_angle_deg"}


def register(app: Dash, panels: PanelCache, background: Background, aside: Background) -> None:
    def on_server(request: Any) -> dict[str, Any]:
        background.warm_up()
        if isinstance(request, dict) and request.get("page"):  # the overview has no use for it
            aside.warm_up()
        return answer(panels, request)

    app.clientside_callback(ClientsideFunction("fdtwr", "start"), Input(f"slider-{slider_keys()[0]}", "id"))
    for queue in QUEUES:
        request, reply = f"{queue}-request", f"{queue}-answer"
        app.callback(Output(reply, "data"), Input(request, "data"), prevent_initial_call=True)(on_server)
        app.clientside_callback(ClientsideFunction("fdtwr", "receive"), Input(reply, "data"), prevent_initial_call=True)


def answer(panels: PanelCache, request: Any) -> dict[str, Any]:
    """A bad value gets its problem and no panels, so the page stays as it is."""
    _check(request)
    address = Address.parse(request["query"], request.get("page", ""))
    problems = [{"keys": problem.keys, "message": str(problem)} for problem in address.problems]
    reply = {"serial": request["serial"], "problems": problems}
    if problems:
        return reply
    steps = request.get("steps", {})
    _check_steps(steps, len(address.strategies))
    solution = Solution(address, steps=steps, moving=bool(request.get("moving")), flat=bool(request.get("flat")))
    try:
        rendered = panels.render(solution, request["panels"], bool(request.get("patient")))
    except Busy:
        return reply | {"busy": True}
    return reply | {"panels": rendered, "ahead": {id: queue_ahead(id, solution) for id in request["panels"]}}


def _check(request: Any) -> None:
    well_formed = (
        isinstance(request, dict)
        and type(request.get("serial")) is int
        and 0 <= request["serial"] < 2**53
        and isinstance(request.get("query"), str)
        and request["query"].isascii()
        and request.get("page", "") in list(PAGES)
        and isinstance(panels := request.get("panels"), dict)
        and len(panels) <= _MOST_PANELS
        and all(isinstance(digest, str) for digest in panels.values())
    )
    if not well_formed:
        raise InputError(
            "a request holds a whole `serial`, a URL-encoded `query`, a known `page`, "
            f"and digests of up to {_MOST_PANELS} `panels`"
        )


def _check_steps(steps: Any, strategies: int) -> None:
    most = min(MOST_STEPS, MOST_OPTIMA // strategies)
    well_formed = (
        isinstance(steps, dict)
        and steps.keys() <= _STEPPED_KEYS
        and all(isinstance(values, list) and 0 < len(values) <= most for values in steps.values())
        and len({len(values) for values in steps.values()}) <= 1
        and all(type(value) in (int, float) and abs(value) < 1e9 for values in steps.values() for value in values)
    )
    if not well_formed:
        raise InputError(f"`steps` gives sliders' keys equally long lists of up to {most} numbers")
