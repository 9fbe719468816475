"""Builds the dashboard. `python app.py` and `gunicorn app:server` both serve it."""

import gc
from pathlib import Path

import dash

from callbacks import datasheets, downloads, first_view
from callbacks.delivery import Delivery
from callbacks.panel import Cost, release
from callbacks.web import guards
from callbacks.web.bundles import Bundles
from callbacks.web.cache import Cache, SharedCache
from callbacks.web.front import Front
from callbacks.web.pools import Pool
from fdtwr_core.server.settings import Settings
from layouts.documents.dashboard import components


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
    app.layout = components(queues=Cost)
    if settings.debug:
        app.enable_dev_tools(debug=True, dev_tools_disable_version_check=True, dev_tools_hot_reload=False)

    cache, long_jobs = (SharedCache if settings.cache_url else Cache)(settings), Pool(for_drags=False)
    delivery = Delivery(cache, Pool(for_drags=True), long_jobs)
    delivery.register(app)
    release()  # loads and checks the lessons now, not in someone's first request
    app.server.register_blueprint(downloads.routes(delivery, long_jobs))
    app.server.register_blueprint(datasheets.routes(long_jobs))
    bundles = Bundles(app, settings.path_prefix)
    first_view.install(app.server, delivery, bundles, settings)

    guards.install(app)
    front = Front(app.server, settings.path_prefix, guards.security_headers(settings))
    app.server.wsgi_app = front
    front.store(bundles.addresses)
    return app


app = create_app(Settings.from_environment())
server = app.server
# All that exists by now lives for good. Collections then skip it, and forked workers keep sharing it.
gc.freeze()

if __name__ == "__main__":
    server.run(host="127.0.0.1", port=Settings.from_environment().port, debug=False)
