"""The Dash callbacks.

The browser holds the scenario, in its address. For each lane it keeps one request in flight,
naming the panels in view and what it already has of them; assets/requests.js is the other end.
"""

from typing import Any

from dash import ClientsideFunction, Dash, Input, Output

from fdtwr_core import InputError
from layouts.shell import LANES, SLIDERS

from .links import Link
from .painter import Painter
from .web.background import Background, Busy

_MOST_PANELS = 60
# Dash reports a failed request only to this hook.
RENDERER_HOOKS: Any = {"callback_resolved": "(callback, result) => fdtwr.requests.resolved(callback, result)"}


def register(app: Dash, painter: Painter, background: Background) -> None:
    def on_server(request: Any) -> dict[str, Any]:
        background.warm_up()
        return answer(painter, request)

    def in_browser(function: str, *inputs: Input, at_load: bool = False) -> None:
        app.clientside_callback(ClientsideFunction("fdtwr", function), *inputs, prevent_initial_call=not at_load)

    in_browser("start", Input("settings", "data"), at_load=True)
    for key in SLIDERS:
        in_browser("slide", Input(f"slider-{key}", "value"), Input(f"slider-{key}", "id"))
    for lane in LANES:
        request, reply = Input(f"{lane}-request", "data"), Output(f"{lane}-answer", "data")
        app.callback(reply, request, prevent_initial_call=True)(on_server)
        in_browser("receive", Input(f"{lane}-answer", "data"))


def answer(painter: Painter, request: Any) -> dict[str, Any]:
    """A link that was just `opened` loses its bad keys; a bad value typed in leaves the page as it is."""
    _check(request)
    reply: dict[str, Any] = {"serial": request["serial"]}
    try:
        link = Link.parse(request["query"])
    except InputError as error:  # too long to read at all
        link = Link.parse("")
        link.problems.append(error)
    reply["problems"] = [{"keys": problem.keys, "message": str(problem)} for problem in link.problems]
    if request.get("opened"):
        reply["query"] = link.to_query()
    elif link.problems:
        return reply
    try:
        return reply | {"panels": painter.paint(link, request["panels"])}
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
