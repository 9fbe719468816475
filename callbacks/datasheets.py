"""The routes of real radios. Nothing is kept, so each request brings the table or a radio's id."""

import zlib
from typing import Any

import msgspec
from flask import Blueprint, Response, jsonify, request

from fdtwr_core import InputError, RadioFit, named_radios
from fdtwr_core.catalogue import Catalogue
from fdtwr_core.errors import quoted
from fdtwr_core.files.scenarios import to_query
from fdtwr_core.radios import datasheets
from fdtwr_core.radios.choice import CHOSEN, ColumnChoice
from fdtwr_core.radios.datasheet import (
    DATASHEET_LIMITS,
    FIGURES,
    NEEDS_VOLTS,
    fit_choice,
    read_datasheet,
)
from fdtwr_core.radios.fit import ROWS_REPORTED, sampled
from fdtwr_core.radios.own import with_radios_of
from layouts.figures.radio_fit import fit_chart
from layouts.fragments import radios
from layouts.fragments.datasheet import as_read

from .address import Address
from .encoding import json_bytes, to_json
from .labels import in_labels
from .panel import Cost
from .workplace import Workplace


def routes(catalogue: Catalogue, workplace: Workplace) -> Blueprint:
    fits = Blueprint("datasheets", __name__)

    @fits.post("/upload/radio")
    def fit_datasheet() -> Response:
        """What shows the fit; or with `nodes` and `scenario`, that scenario's new keys."""
        request.max_content_length = DATASHEET_LIMITS.file_bytes
        arguments = {
            key: text.strip()
            for key, text in request.args.items()
            if text.strip() or key == "nodes"
        }
        # While the example is shown, so that it is ready for the user's own table.
        workplace.prepare(Cost.LONG)
        if "radio" in arguments:  # a named radio's table is small, so it need not wait for a pool
            answer = _answer(catalogue, b"", arguments)
        else:
            answer = workplace.run(Cost.LONG, _answer, catalogue, request.get_data(), arguments)
        return Response(json_bytes(answer), mimetype="application/json")

    @fits.post("/upload/kept-radio")
    def keep_radio() -> Response:
        """The keys of `scenario` with the own radios from `before`; null if none was lost."""
        before, scenario = (
            Address.parse_strictly(catalogue, request.args.get(name, "")).scenario
            for name in ("before", "scenario")
        )
        kept = with_radios_of(before, scenario)
        return jsonify(None if kept.resolved() == scenario.resolved() else to_query(kept))

    return fits


def _answer(catalogue: Catalogue, data: bytes, arguments: dict[str, str]) -> dict[str, Any]:
    """The table is shown as it was read, also where it cannot be fitted."""
    answer: dict[str, Any] = {}
    try:
        if id := arguments.get("radio"):
            if id not in datasheets():
                raise InputError(f"there is no radio {quoted(id)}")
            data, answer["datasheet"] = datasheets()[id]["table"].encode(), datasheets()[id]
        choice = ColumnChoice(read_datasheet(data))
        # What was chosen in one table says nothing about a table with other columns.
        signature = f"{zlib.crc32(repr((choice.headers, choice.units)).encode()):x}"
        holds = not id and arguments.get("columns", signature) == signature
        pointed = {key: arguments[key] for key in CHOSEN if holds and key in arguments}
        try:
            choice.choose(**pointed)
        finally:
            answer["read"] = str(as_read(choice, pointed, signature))
        figures: dict[str, Any] = {key: arguments.get(key) for key in FIGURES}
        fit = named_radios()[id] if id else fit_choice(choice, **figures)
        if "nodes" in arguments:
            return _applied(catalogue, fit, arguments)
        return answer | _shown(sampled(fit, ROWS_REPORTED))
    except InputError as error:  # every table is bad while it is being typed, so this is no failure
        return answer | {"problem": _problem(catalogue, error)}


def _problem(catalogue: Catalogue, error: InputError) -> str:
    if NEEDS_VOLTS in str(error):
        return "Currents need the supply’s voltage."
    sentence = radios.sentence(in_labels(catalogue, str(error)))
    return f"{sentence} Choose the columns above." if error.keys == CHOSEN else sentence


def _shown(fit: RadioFit) -> dict[str, Any]:
    chart = msgspec.Raw(to_json(fit_chart(fit)))
    texts = {"status": str(radios.fit_status(fit)), "residuals": str(radios.residuals(fit))}
    return texts | {"chart": chart, "circuitsMw": fit.keys["base_power_mw"]}


def _applied(catalogue: Catalogue, fit: RadioFit, arguments: dict[str, str]) -> dict[str, Any]:
    address = Address.parse_strictly(catalogue, arguments.get("scenario", ""))
    return {"scenario": to_query(fit.apply(address.scenario, arguments["nodes"]))}
