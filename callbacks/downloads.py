"""Routes for files: downloads of what is shown, and uploads of scenarios and tables."""

import io
import json
from collections.abc import Iterator
from itertools import islice
from typing import Any

from flask import Blueprint, Response, jsonify, request

from fdtwr_core import InputError
from fdtwr_core.catalogue import Catalogue
from fdtwr_core.errors import quoted, size_text
from fdtwr_core.files.batch import Batch
from fdtwr_core.files.grid import UPLOAD_LIMITS
from fdtwr_core.files.qr import qr_code
from fdtwr_core.files.reading import read_table
from fdtwr_core.files.scenarios import read_keys, to_json, to_query
from fdtwr_core.files.writing import table_bytes
from fdtwr_core.physics.strategies import ids_of
from layouts.documents.report import CHARTS, FRAGMENTS, report
from layouts.figures.data_table import csv_rows
from layouts.fragments.tables import batch_table

from .address import Address
from .context import Context
from .delivery import Delivery
from .pages import PANELS
from .panel import Cost

_SCENARIOS_SHOWN = 50
_MOST_TEXT_BYTES = 50_000_000  # in an upload's results, which are held in memory
_TEMPLATE = (
    ("name", "preset", "total_rate_mbps", "forward_share", "cancellation_db", "pa_model", "notes"),
    ("default", "paper", "", "", "", "", "an empty cell takes the preset's value"),
    ("poor canceller", "paper", 65, 0.5, 35, "etpa", ""),
    ("mostly downloads", "indoor-wifi", 40, 0.9, "", "", ""),
)
_TYPES = {
    "csv": "text/csv",
    "html": "text/html",
    "json": "application/json",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


def routes(delivery: Delivery) -> Blueprint:
    catalogue, workplace = delivery.catalogue, delivery.workplace
    files = Blueprint("files", __name__)

    @files.get("/download/scenario.json")
    def scenario_file() -> Response:
        address = _address(catalogue)
        return attachment("scenario.json", to_json(address.scenario, address.strategies))

    @files.get("/download/template.csv")
    def template() -> Response:
        return attachment("template.csv", table_bytes(_TEMPLATE))

    @files.get("/download/report.html")
    def report_file() -> Response:
        address = _address(catalogue)
        ids = [part.id for id in (*FRAGMENTS, *CHARTS) for part in PANELS[id].parts]
        contents = delivery.contents(address, *ids)
        page = report(catalogue, address.scenario, address.strategies, contents)
        return attachment("report.html", page)

    @files.get("/download/<id>.csv")
    def chart_data(id: str) -> Response:
        if id not in PANELS or not PANELS[id].is_chart:
            raise InputError(f"{quoted(id)} is not a chart")
        context = Context(_address(catalogue))
        table = workplace.run(PANELS[id].cost_in(context), _chart_rows, id, context)
        if name := context.scenario.name:
            table = [[*table[0], "Scenario"], *([*row, name] for row in table[1:])]
        return attachment(f"{id}.csv", table_bytes(table))

    @files.post("/qr.svg")
    def qr_image() -> Response:
        image = io.BytesIO()
        code = qr_code(request.get_data())
        code.save(image, kind="svg", light="white", omitsize=True, xmldecl=False)
        return Response(image.getvalue(), mimetype="image/svg+xml")

    @files.post("/upload/scenario")
    def load_scenario() -> Response:
        keys, strategies, notes = read_keys(request.get_data(), catalogue)
        choice = {"strategies": catalogue.ids_text(strategies)} if strategies else {}
        response = jsonify(to_query(catalogue.scenario(keys)) | choice)
        response.headers["X-Notes"] = json.dumps(notes)  # the body is the keys alone, as released
        return response

    @files.post("/upload/batch.<any(html, csv, xlsx):form>")
    def solve_batch(form: str) -> Response:
        """The server keeps nothing, so a download sends the table again."""
        request.max_content_length = UPLOAD_LIMITS.file_bytes
        ids = ids_of(catalogue.chosen(request.args.get("strategies")))
        results = workplace.run(Cost.LONG, _solve_table, catalogue, request.get_data(), form, ids)
        return attachment(f"results.{form}", results)

    return files


def _address(catalogue: Catalogue) -> Address:
    return Address.parse_strictly(catalogue, request.query_string.decode(errors="replace"))


def _chart_rows(id: str, context: Context) -> list[list[Any]]:
    return csv_rows(PANELS[id].build_with_marks(context))


def attachment(name: str, content: str | bytes | Iterator[bytes]) -> Response:
    """A download. Its name is ours, never the user's text."""
    headers = {"Content-Disposition": f'attachment; filename="fdtwr-{name}"'}
    return Response(content, mimetype=_TYPES[name.rpartition(".")[2]], headers=headers)


def _solve_table(catalogue: Catalogue, data: bytes, form: str, ids: tuple[str, ...]) -> str | bytes:
    strategies = catalogue.chosen(ids)
    batch = Batch.check(read_table(data, UPLOAD_LIMITS, catalogue.keys), strategies, catalogue.keys)
    texts = (cell for _, cells in batch.scenarios for cell in cells if isinstance(cell, str))
    text_bytes = sum(len(text.encode(errors="replace")) for text in texts)
    if text_bytes * len(strategies) > _MOST_TEXT_BYTES:
        raise InputError(
            "its text stands once for each strategy, and would pass the limit of "
            f"{size_text(_MOST_TEXT_BYTES)}; shorten the notes, choose fewer strategies, "
            "or use fdtwr batch"
        )
    if form != "html":
        return table_bytes(batch.rows(strategies), f".{form}")
    header, *first = islice(batch.rows(strategies), 1 + _SCENARIOS_SHOWN * len(strategies))
    return str(batch_table(header, first, len(batch.scenarios), batch.notes + batch.problems))
