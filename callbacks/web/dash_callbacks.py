"""Dash's part of the page: the sliders, and a callback for each queue of requests."""

from typing import Any

from dash import ClientsideFunction, Dash, Input, Output, dcc

from layouts.controls.sidebar import slider_keys

from ..delivery import Delivery
from ..panel import Cost
from ..request import PanelRequest


def install(app: Dash, delivery: Delivery) -> None:
    """The components are few, as Dash's renderer visits every one on every update."""
    sliders = [
        dcc.Input(id=f"slider-{key}", type="range") for key in slider_keys(delivery.catalogue)
    ]
    stores = [dcc.Store(f"{cost}-{role}") for cost in Cost for role in ("request", "answer")]
    app.layout = [*sliders, *stores]

    def answer(value: Any) -> dict[str, Any]:
        return delivery.answer(PanelRequest.parse(value))

    app.clientside_callback(ClientsideFunction("fdtwr", "start"), Input(sliders[0], "id"))
    for cost in Cost:
        asked, answered = (f"{cost}-request", "data"), (f"{cost}-answer", "data")
        app.callback(Output(*answered), Input(*asked), prevent_initial_call=True)(answer)
        app.clientside_callback(
            ClientsideFunction("fdtwr", "receive"), Input(*answered), prevent_initial_call=True
        )
