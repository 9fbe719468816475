"""What a route answers when it cannot do what was asked: the cause, in plain words."""

from functools import partial

from flask import Flask, Response, request
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

from fdtwr_core import InputError
from fdtwr_core.catalogue import Catalogue
from fdtwr_core.errors import size_text

from .labels import in_labels
from .workplace import Busy

MAX_BODY_BYTES = 60_000  # unless a route allows more


def install(server: Flask, catalogue: Catalogue) -> None:
    server.config["MAX_CONTENT_LENGTH"] = MAX_BODY_BYTES
    server.register_error_handler(InputError, partial(_bad_input, catalogue))
    server.register_error_handler(Busy, _busy)
    server.register_error_handler(RequestEntityTooLarge, _too_large)
    server.register_error_handler(HTTPException, _http_refusal)


def refusal(status: int, message: str) -> Response:
    return Response(f"{message}\n".encode(errors="replace"), status, mimetype="text/plain")


def _bad_input(catalogue: Catalogue, error: InputError) -> Response:
    """The page asks for labels. A program gets the keys."""
    if request.headers.get("X-Labels"):
        return refusal(400, in_labels(catalogue, str(error)))
    return refusal(400, str(error))


def _busy(_: Exception) -> Response:
    response = refusal(503, "the server is busy; try again in a moment")
    response.headers["Retry-After"] = "1"
    return response


def _too_large(_: Exception) -> Response:
    limit = size_text(request.max_content_length or 0)
    return refusal(413, f"this is larger than the limit of {limit}")


def _http_refusal(error: HTTPException) -> Response:
    """A refusal with the headers that its status needs, such as a 405's Allow."""
    response = refusal(error.code or 500, error.description or error.name)
    response.headers.extend(header for header in error.get_headers() if header[0] != "Content-Type")
    return response
