"""How closely the surfaces follow a drag, without a graphics card."""

import time

import numpy as np

from .drags import LATENCY_MS, OPEN_TO_A_MOUSE, bare_react_rate, change_rates, opened
from .harness import chromium, dashboard
from .report import figure, heading

RUNS = 3
_LEAST_SHARE = 1 / 6
_HEIGHTS = "String(document.querySelector('#surface .plot').data.find(({ type }) => type === 'mesh3d').z)"
_CASES = (
    ("Three surfaces", "", 0),
    (f"The same at {LATENCY_MS} ms latency", "distance_ar_m=51", LATENCY_MS),
    ("Nine strategies", "strategies=all", 0),
)


def main() -> None:
    heading("The surfaces under a drag of the total rate")
    bare, rounds = [], []
    with dashboard("--workers", 1) as server, chromium(OPEN_TO_A_MOUSE) as browser:
        opened(browser, server.url).close()
        time.sleep(8)  # the server's background process is starting
        # In turns, since the machine's speed drifts. Another frame length each time, so that nothing is stored.
        for run in range(RUNS):
            bare.append(bare_react_rate(browser, server.url))
            for _, query, latency_ms in _CASES:
                with opened(browser, f"{server.url}/surfaces?frame_ms={11 + run}&{query}") as page:
                    rounds.append(change_rates(page, "total_rate_mbps", [_HEIGHTS], (0.1, 0.4), latency_ms))
    figure("Bare Plotly.react on two small line charts", f"{np.median(bare):.1f} a second")
    for index, (name, query, _) in enumerate(_CASES):
        surfaces, frames = np.transpose(rounds[index :: len(_CASES)])
        share = np.median(surfaces / bare)
        met = None if query else share >= _LEAST_SHARE
        figure(name, f"{np.median(surfaces):.1f} a second, {share:.2f} of bare", "at least a sixth", met)
        figure("  the page's frames, in which the slider moves", f"{np.median(frames):.0f} a second")
