"""How closely the surfaces follow a drag, without a graphics card."""

from .drags import LATENCY_MS, bare_react_rate, change_rates, opened
from .harness import chromium, dashboard
from .report import figure, heading

_LEAST_SHARE = 1 / 6
_HEIGHTS = "String(document.querySelector('#surface .plot').data.find(({ type }) => type === 'mesh3d').z)"
_CASES = (
    ("Three surfaces", "frame_ms=10", 0),
    (f"The same at {LATENCY_MS} ms latency", "frame_ms=11", LATENCY_MS),  # another frame, or the cache would answer
    ("Nine strategies", "strategies=all", 0),
)


def main() -> None:
    heading("The surfaces under a drag of the total rate")
    with dashboard() as server, chromium() as browser:
        bare = bare_react_rate(browser, server.url)
        figure("Bare Plotly.react on two small line charts", f"{bare:.1f} a second")
        for name, query, latency_ms in _CASES:
            with opened(browser, f"{server.url}/surfaces?{query}") as page:
                surfaces, frames = change_rates(page, "total_rate_mbps", [_HEIGHTS], (0.1, 0.4), latency_ms)
            met = surfaces >= _LEAST_SHARE * bare if name == _CASES[0][0] else None
            figure(name, f"{surfaces:.1f} a second, {surfaces / bare:.2f} of bare", "at least a sixth", met)
            figure("  the page's frames, in which the slider moves", f"{frames:.0f} a second")
