"""What runs in a Web Worker, in place of the server. assets/site/worker.mjs calls it."""

import gc
import json
from functools import cached_property
from pathlib import Path
from typing import Any

from fdtwr_core.catalogue import catalogue_from_json

from ..cache import Cache
from ..delivery import Delivery
from ..encoding import json_bytes
from ..opening import notices_of, open_link
from ..request import PanelRequest
from ..workplace import Workplace

CATALOGUE = "catalogue.json"  # beside the packages
_CACHE_ENTRIES = 300  # a few MB: a worker's memory is never given back


class Worker:
    def __init__(self) -> None:
        text = (Path(__file__).parents[2] / CATALOGUE).read_text(encoding="utf-8")
        self.delivery = Delivery(catalogue_from_json(text), Cache(_CACHE_ENTRIES), Workplace())
        gc.freeze()  # all that exists by now lives for good, so collections may skip it

    def open(self, page: str, query: str) -> str:
        """The link's query as it is understood, and the notices about it, as JSON."""
        address, _ = open_link(self.delivery, page, query)
        return json.dumps({"query": address.to_query(), "notices": notices_of(address)})

    def answer(self, request: str) -> str:
        """The answer to a request for panels. Both are JSON."""
        answer = self.delivery.answer(PanelRequest.parse(json.loads(request)))
        return json_bytes(answer).decode()

    def route(self, path: str, method: str, headers: str, body: Any) -> tuple[int, str, bytes]:
        """The status, headers and body of one of the server's routes. Headers are JSON."""
        response = self._routes.open(
            path, method=method, headers=json.loads(headers), data=body.to_bytes()
        )
        return response.status_code, json.dumps(dict(response.headers)), response.get_data()

    @cached_property
    def _routes(self) -> Any:
        """A client of the routes for files. Flask is loaded only once one of them is asked for."""
        from flask import Flask

        from .. import datasheets, downloads, refusals

        catalogue, workplace = self.delivery.catalogue, self.delivery.workplace
        server = Flask(__name__)
        server.register_blueprint(downloads.routes(self.delivery))
        server.register_blueprint(datasheets.routes(catalogue, workplace))
        refusals.install(server, catalogue)
        return server.test_client()
