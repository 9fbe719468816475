"""The route that fits a datasheet. The server keeps nothing, so each request brings the table or a radio's id."""

from functools import partial
from typing import Any

import orjson
from flask import Blueprint, Response, request
from markupsafe import escape

from fdtwr_core import InputError, RadioFit, fit_radio, named_radios
from fdtwr_core.errors import quoted
from fdtwr_core.files.scenarios import to_query
from fdtwr_core.radios import datasheets
from fdtwr_core.radios.datasheet import DATASHEET_LIMITS, OPTIONS, VOLTS
from layouts.figures.radio_fit import fit_chart
from layouts.fragments import radios

from .address import Address
from .web.background import Background


def routes(background: Background) -> Blueprint:
    fits = Blueprint("datasheets", __name__)

    @fits.post("/upload/radio")
    def fit_datasheet() -> Response:
        """With `nodes` and `scenario` it gives that scenario's new keys, and otherwise what shows the fit."""
        request.max_content_length = DATASHEET_LIMITS.file_bytes
        try:
            fit = _fit(background)
            answer = _applied(fit) if "nodes" in request.args else _shown(fit)
        except InputError as error:  # every table is bad while it is being typed, so this is no failure
            lacks_volts = error.keys == (VOLTS.key,) and not request.args.get(VOLTS.key, "").strip()
            answer = {"problem": "Currents need the supply’s voltage." if lacks_volts else radios.sentence(str(error))}
        return Response(orjson.dumps(answer, option=orjson.OPT_SERIALIZE_NUMPY), mimetype="application/json")

    return fits


def _fit(background: Background) -> RadioFit:
    if id := request.args.get("radio"):
        if id not in named_radios():
            raise InputError(f"there is no radio {quoted(id)}")
        return named_radios()[id]
    options: dict[str, Any] = {key: text for key in OPTIONS if (text := request.args.get(key, "").strip())}
    return background.run(partial(fit_radio, request.get_data(), **options))


def _shown(fit: RadioFit) -> dict[str, Any]:
    chart = fit_chart(fit)
    return {
        "chart": vars(chart) | {"summary": str(escape(chart.summary))},
        "status": str(radios.fit_status(fit)),
        "residuals": str(radios.residuals(fit)),
        "datasheet": datasheets().get(request.args.get("radio", "")),
    }


def _applied(fit: RadioFit) -> dict[str, Any]:
    address = Address.parse(request.args.get("scenario", ""))
    if address.problems:
        raise address.problems[0]
    return {"scenario": to_query(fit.apply(address.scenario, request.args["nodes"]))}
