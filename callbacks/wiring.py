"""The Dash callbacks.

The browser holds the scenario, in its address. For each queue it keeps one request in flight,
naming the panels in view and what it already has of them; assets/requests.js is the other end.
"""

from typing import Any

from dash import ClientsideFunction, Dash, Input, Output

from fdtwr_core import InputError
from layouts.shell import QUEUES, SLIDERS

from .address import Address
from .panel_cache import PanelCache
from .web.background import Background, Busy

_MOST_PANELS = 60
# Dash reports a failed request only to this hook.
RENDERER_HOOKS: Any = {"callback_resolved": "(callback, result) => fdtwr.requests.resolved(callback, result)"}


def register(app: Dash, panels: PanelCache, background: Background) -> None:
    def on_server(request: Any) -> dict[str, Any]:
        background.warm_up()
        return answer(panels, request)

    def in_browser(function: str, *inputs: Input, at_load: bool = False) -> None:
        app.clientside_callback(ClientsideFunction("fdtwr", function), *inputs, prevent_initial_call=not at_load)

    in_browser("start", Input("settings", "data"), at_load=True)
    for key in SLIDERS:
        in_browser("slide", Input(f"slider-{key}", "value"), Input(f"slider-{key}", "id"))
    for queue in QUEUES:
        request, reply = Input(f"{queue}-request", "data"), Output(f"{queue}-answer", "data")
        app.callback(reply, request, prevent_initial_call=True)(on_server)
        in_browser("receive", Input(f"{queue}-answer", "data"))


def answer(panels: PanelCache, request: Any) -> dict[str, Any]:
    """A link that was just `opened` loses its bad keys; a bad value typed in leaves the page as it is."""
    _check(request)
    reply: dict[str, Any] = {"serial": request["serial"]}
    try:
        address = Address.parse(request["query"])
    except InputError as error:  # too long to read at all
        address = Address.parse("")
        address.problems.append(error)
    reply["problems"] = [{"keys": problem.keys, "message": str(problem)} for problem in address.problems]
    if request.get("opened"):
        reply["query"] = address.to_query()
    elif address.problems:
        return reply
    try:
        return reply | {"panels": panels.render(address, request["panels"])}
    except Busy:
        return reply | {"busy": True}


def _check(request: Any) -> None:
    well_formed = (
        isinstance(request, dict)
        and type(request.get("serial")) is int
        and 0 <= request["serial"] < 2**53
        and isinstance(request.get("query"), str)
        and request["query"].isascii()
        and isinstance(panels := request.get("panels"), dict)
        and len(panels) <= _MOST_PANELS
        and all(isinstance(digest, str) for digest in panels.values())
    )
    if not well_formed:
        raise InputError(
            f"a request holds a whole `serial`, a URL-encoded `query`, and digests of up to {_MOST_PANELS} `panels`"
        )
