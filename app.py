"""Builds the dashboard. `python app.py` and `gunicorn app:server` both serve it."""

import gc
from functools import cache
from pathlib import Path
from typing import Any

import dash

from callbacks import datasheets, downloads, refusals
from callbacks.cache import Cache
from callbacks.delivery import Delivery
from callbacks.panel import release
from callbacks.web import dash_callbacks, first_view, guards, live_files
from callbacks.web.bundles import Bundles
from callbacks.web.front import Front
from callbacks.web.pools import Pools
from callbacks.web.shared_cache import SharedCache
from fdtwr_core.catalogue import Catalogue
from fdtwr_core.physics.strategies.plugins import files_in_the_environment, load_plugins
from fdtwr_core.server.settings import Settings


def create_app(settings: Settings) -> dash.Dash:
    app = dash.Dash(
        __name__,
        update_title=None,
        assets_folder=str(Path(__file__).resolve().parent / "assets"),
        include_assets_files=False,
        routes_pathname_prefix="/",
        requests_pathname_prefix=settings.path_prefix,
        health_endpoint="healthz",
        include_pages_meta=False,
        shared_storage=None,
        enable_mcp=False,
    )
    catalogue = Catalogue.with_lessons(load_plugins(files_in_the_environment()), settings.lessons)
    release(catalogue)  # now, and not in someone's first request
    panels = SharedCache(settings) if settings.cache_url else Cache(settings.cache_entries)
    delivery = Delivery(catalogue, panels, Pools(catalogue))
    dash_callbacks.install(app, delivery)
    if settings.debug:
        app.enable_dev_tools(
            debug=True, dev_tools_disable_version_check=True, dev_tools_hot_reload=False
        )

    app.server.register_blueprint(downloads.routes(delivery))
    app.server.register_blueprint(datasheets.routes(catalogue, delivery.workplace))
    app.server.register_blueprint(live_files.routes(catalogue))
    bundles = Bundles(app, settings.path_prefix)
    first_view.install(app.server, delivery, bundles, settings)

    refusals.install(app.server, catalogue)
    guards.install(app)
    front = Front(app.server, settings.path_prefix, guards.security_headers(settings))
    app.server.wsgi_app = front
    front.store(bundles.addresses)
    return app


@cache
def _served_app() -> dash.Dash:
    app = create_app(Settings.from_environment())
    # All that exists by now lives for good. Collections then skip it, and forked workers share it.
    gc.freeze()
    return app


def __getattr__(name: str) -> Any:
    """Builds `app` and `server` on first use, so that importing this module runs nothing."""
    if name not in ("app", "server"):
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return _served_app() if name == "app" else _served_app().server


if __name__ == "__main__":
    _served_app().server.run(host="127.0.0.1", port=Settings.from_environment().port, debug=False)
