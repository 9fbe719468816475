"""The scripts and styles of the page, at addresses that change with their contents."""

import hashlib
import re
from importlib.metadata import distribution
from pathlib import Path

import plotly
from dash import Dash
from dash.fingerprint import build_fingerprint
from flask import Response, request, send_from_directory
from markupsafe import Markup

from layouts.markup import join, tag

# Dash always names these. The polyfill swaps in slow string methods that Plotly leans on.
_UNUSED = re.compile("/(deps/polyfill|dash_table/|html/)")
_DASH_FINGERPRINT = re.compile(r"\.v[\w-]+m\d+(?=\.)")
_FONTS, _MATHS_FONT = str(distribution("ziamath").locate_file("ziamath")), "fonts/STIXTwoMath-Regular.ttf"
# Flask and Dash would ask `mimetypes`, which believes the Windows registry, and that may call a script text/plain.
_TYPES = {
    ".css": "text/css",
    ".js": "text/javascript",
    ".mjs": "text/javascript",
    ".svg": "image/svg+xml",
    ".ttf": "font/ttf",
}
_FILE_PATHS = ("/bundles/", "/_dash-component-suites/", "/assets/")


class Bundles:
    def __init__(self, app: Dash, prefix: str) -> None:
        folder = Path(app.config.assets_folder)
        files = sorted(path for path in folder.rglob("*") if path.suffix in (".css", ".mjs", ".svg"))
        files = [path for path in files if path.parent != folder / "file"]  # which only a page in one file uses
        types = _digest(repr(_TYPES).encode())  # in every address, as a browser keeps a file's type with it
        # One fingerprint for the folder, since modules import each other by relative names.
        self._own = f"{prefix}bundles/{_digest(types.encode(), *map(Path.read_bytes, files))}/"
        self._names = [path.relative_to(folder).as_posix() for path in files]

        @app.server.get("/bundles/<_fingerprint>/<path:name>")
        def own_file(_fingerprint: str, name: str) -> Response:
            return send_from_directory(_FONTS if name == _MATHS_FONT else folder, name)

        app.server.after_request(_set_type)
        plotly_js = build_fingerprint("package_data/plotly.min.js", plotly.__version__, types)
        self._plotly = f"{prefix}_dash-component-suites/plotly/{plotly_js}"
        with app.server.test_request_context():
            usual_page = app.index()
        named = (src.removeprefix(prefix) for src in re.findall(r'<script src="([^"]+)"', usual_page))
        self._dash = [prefix + _DASH_FINGERPRINT.sub(rf"\g<0>{types}", src) for src in named if not _UNUSED.search(src)]
        (self._dash_config,) = re.findall(r'<script id="_dash-config".*?</script>', usual_page)

    @property
    def addresses(self) -> list[str]:
        return [*(self._own + name for name in (*self._names, _MATHS_FONT)), *self._dash, self._plotly]

    def styles(self) -> Markup:
        sheets = (tag("link", rel="stylesheet", href=self._own + name) for name in self._names if name.endswith(".css"))
        return join(tag("link", rel="icon", href=f"{self._own}icon.svg"), sheets)

    def scripts(self) -> Markup:
        """None holds up the first paint. Plotly is most of the weight, and the sliders do not wait for it."""
        modules = (self._own + name for name in self._names if name.endswith(".mjs"))
        return join(
            Markup(self._dash_config),
            (tag("script", src=src, defer=True) for src in self._dash),
            (tag("link", rel="modulepreload", href=href, fetchpriority="low") for href in modules),
            tag("script", src=f"{self._own}main.mjs", type="module"),
            tag("script", src=self._plotly, id="plotly", async_=True, fetchpriority="low"),
        )


def _digest(*parts: bytes) -> str:
    return hashlib.blake2b(b"".join(parts), digest_size=6).hexdigest()


def _set_type(response: Response) -> Response:
    known = _TYPES.get(Path(request.path).suffix)
    if known and request.path.startswith(_FILE_PATHS) and response.status_code < 300:
        response.mimetype = known
    return response
