"""Builds the dashboard. `python app.py` and `gunicorn app:server` both serve it."""

import gc
import re
from pathlib import Path
from typing import Any

import dash
import plotly
from dash.fingerprint import build_fingerprint

from callbacks import downloads, wiring
from callbacks.panel_cache import PanelCache, prepare_for_slow_panels, release
from callbacks.web import guards
from callbacks.web.background import Background
from callbacks.web.cache import make_cache
from callbacks.web.front import Front
from fdtwr_core.server.settings import Settings
from layouts.flatten import flattened
from layouts.pages import PAGES
from layouts.shell import index_page, shell


class Dashboard(dash.Dash):
    def interpolate_index(self, **parts: Any) -> str:  # type: ignore[override]
        """Without two scripts that Dash always adds. The polyfill swaps in slow string methods that Plotly leans on."""
        parts["scripts"] = re.sub(
            r'<script src="[^"]*/(deps/polyfill|dash_table/)[^"]*"></script>', "", parts["scripts"]
        )
        return super().interpolate_index(**parts)


def create_app(settings: Settings) -> dash.Dash:
    # dash-mantine-components 3 needs React 19, and without it the page is blank.
    dash._dash_renderer._set_react_version("19.2.4")
    prefix = settings.path_prefix
    plotly_js = build_fingerprint("package_data/plotly.min.js", plotly.__version__, 0)
    app = Dashboard(
        __name__,
        title="fdtwr",
        update_title=None,
        description="When does a full-duplex two-way relay save energy?",
        index_string=index_page(f"{prefix}assets/icon.svg"),
        assets_folder=str(Path(__file__).resolve().parent / "assets"),
        external_scripts=[f"{prefix}_dash-component-suites/plotly/{plotly_js}"],
        routes_pathname_prefix="/",
        requests_pathname_prefix=prefix,
        health_endpoint="healthz",
        hooks=wiring.RENDERER_HOOKS,
        include_pages_meta=False,
        shared_storage=None,
        enable_mcp=False,
    )
    app.layout = flattened(shell(prefix))
    if settings.debug:
        app.enable_dev_tools(debug=True, dev_tools_disable_version_check=True, dev_tools_hot_reload=False)

    background = Background(prepare_for_slow_panels)
    panels = PanelCache(make_cache(app.server, settings), background)
    release()  # loads and checks the lessons now, not in someone's first request
    wiring.register(app, panels, background)
    app.server.register_blueprint(downloads.routes(panels, background))

    page_paths = [f"/{page.path}" for page in PAGES]
    guards.install(app, page_paths)
    front = Front(app.server, prefix, guards.security_headers(app, settings))
    app.server.wsgi_app = front
    front.store_pages(page_paths)
    return app


app = create_app(Settings.from_environment())
server = app.server
# All that exists by now lives for good. Collections then skip it, and forked workers keep sharing it.
gc.freeze()

if __name__ == "__main__":
    server.run(host="127.0.0.1", port=Settings.from_environment().port, debug=False)
