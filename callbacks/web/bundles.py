"""The scripts and styles of the page, at addresses that change with their contents."""

import hashlib
import re
from importlib.metadata import distribution
from pathlib import Path

import plotly
from dash import Dash
from dash.fingerprint import build_fingerprint
from flask import Response, send_from_directory
from markupsafe import Markup

from layouts.markup import join, tag

# Dash always names these. The polyfill swaps in slow string methods that Plotly leans on.
_UNUSED = re.compile("/(deps/polyfill|dash_table/|html/)")
_FONTS, _MATHS_FONT = str(distribution("ziamath").locate_file("ziamath")), "fonts/STIXTwoMath-Regular.ttf"


class Bundles:
    def __init__(self, app: Dash, prefix: str) -> None:
        folder = Path(app.config.assets_folder)
        files = sorted(path for path in folder.rglob("*") if path.suffix in (".css", ".mjs", ".svg"))
        # One fingerprint for the folder, since modules import each other by relative names.
        fingerprint = hashlib.blake2b(b"".join(map(Path.read_bytes, files)), digest_size=6).hexdigest()
        self._own = f"{prefix}bundles/{fingerprint}/"
        self._names = [path.relative_to(folder).as_posix() for path in files]

        @app.server.get("/bundles/<_fingerprint>/<path:name>")
        def own_file(_fingerprint: str, name: str) -> Response:
            return send_from_directory(_FONTS if name == _MATHS_FONT else folder, name)

        plotly_js = build_fingerprint("package_data/plotly.min.js", plotly.__version__, 0)
        self._plotly = f"{prefix}_dash-component-suites/plotly/{plotly_js}"
        with app.server.test_request_context():
            usual_page = app.index()
        self._dash = [src for src in re.findall(r'<script src="([^"]+)"', usual_page) if not _UNUSED.search(src)]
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
