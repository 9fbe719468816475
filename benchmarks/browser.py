"""What a user feels: slider to paint, a drag over a slow network, and the weight of a visit."""

import time
from statistics import median
from typing import Any

import numpy as np
from playwright.sync_api import Browser, Page

from .harness import chromium, dashboard, settle
from .report import figure, heading

STEPS = 30
DRAG_S = 5
# From a key press on a slider to the frame after the last chart in view has been drawn.
_WATCH_STEP = """() => { window.painted = new Promise((done) => {
    let began, left = 2;
    addEventListener("keydown", (event) => (began = event.timeStamp), { once: true, capture: true });
    for (const plot of document.querySelectorAll("#ee-rate .plot, #ee-parameter .plot")) {
        const finish = () => setTimeout(() => done(performance.now() - began));
        new Promise((drawn) => ["plotly_react", "plotly_animated"].forEach((event) => plot.once(event, drawn)))
            .then(() => --left || requestAnimationFrame(finish));
    }
}); }"""
_WATCH_DRAG = """(id) => {
    Object.assign(window, { paints: 0, frames: [] });
    let drawn = false;
    document.querySelector(`#${id} .plot`).on("plotly_react", () => (drawn = true));
    const frame = (now) => {
        window.frames.push(now);
        window.paints += drawn;
        drawn = false;
        requestAnimationFrame(frame);
    };
    requestAnimationFrame(frame);
}"""


def opened(browser: Browser, url: str) -> Page:
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.goto(url)
    settle(page)
    return page


def slider_to_paint(page: Page, key: str) -> None:
    """Each new value is solved; stepping back and forth again is answered with stored figures."""

    def step(arrow: str) -> float:
        page.evaluate(_WATCH_STEP)
        page.keyboard.press(arrow)
        milliseconds = page.evaluate("window.painted")
        settle(page)
        return milliseconds

    page.focus(f"#slider-{key} [role=slider]")
    solved, stored = [], []
    for _ in range(STEPS):
        solved.append(step("ArrowLeft"))
        step("ArrowRight")
        stored.append(step("ArrowLeft"))
    ratio = median(np.divide(solved, stored))
    costs = f"{ratio:.2f} ({median(solved):.0f} ms against {median(stored):.0f} ms)"
    figure(f"slider to paint, uncached / stored: {key}", costs, "1.3", ratio <= 1.3)


def drag(page: Page, chart: str) -> tuple[float, Any]:
    """Paints a second, and the gaps between frames in ms, while a distance moves at 100 ms latency."""
    session = page.context.new_cdp_session(page)
    session.send("Network.enable")
    conditions = {"offline": False, "latency": 100, "downloadThroughput": -1, "uploadThroughput": -1}
    session.send("Network.emulateNetworkConditions", conditions)
    track = page.locator("#slider-distance_rb_m .mantine-Slider-track").bounding_box()
    assert track
    page.mouse.move(track["x"] + 2, track["y"] + 2)
    page.evaluate(_WATCH_DRAG, chart)
    page.mouse.down()
    began = time.perf_counter()
    while (passed := time.perf_counter() - began) < DRAG_S:
        page.mouse.move(track["x"] + track["width"] * 0.7 * passed / DRAG_S, track["y"] + 2)
        time.sleep(0.016)
    paints, frames = page.evaluate("[window.paints, window.frames]")
    page.mouse.up()
    return paints / passed, np.diff(frames)


def transfers(browser: Browser, url: str) -> None:
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    session = page.context.new_cdp_session(page)
    session.send("Network.enable")
    sizes: list[float] = []
    session.on("Network.loadingFinished", lambda event: sizes.append(event["encodedDataLength"]))
    for name, limit in (("first", 3000), ("second", 50)):
        sizes.clear()
        page.goto(url)
        settle(page)
        figure(
            f"transferred on a {name} visit", f"{sum(sizes) / 1e3:,.0f} kB", f"{limit:,} kB", sum(sizes) < limit * 1e3
        )
        page.goto("about:blank")
    page.close()


def main() -> None:
    heading("In the browser, at 1366×768")
    with dashboard("--workers", 1) as server, chromium() as browser:  # one worker, so one cache
        transfers(browser, server.url)
        time.sleep(8)  # the server's background process is starting
        for key in ("distance_ar_m", "total_rate_mbps"):
            with opened(browser, server.url) as page:
                slider_to_paint(page, key)
        with opened(browser, server.url) as page:
            paints, _ = drag(page, "ee-rate")
            figure("paints a second in a drag on /, at 100 ms latency", f"{paints:.1f}", "5", paints >= 5)
        with opened(browser, f"{server.url}/surfaces") as page:
            paints, gaps = drag(page, "winners")
            smoothness = "{:.0f} and {:.0f} ms".format(*np.percentile(gaps, [50, 95]))
            figure("the same on /surfaces: frame gaps, median and 95th", smoothness)
            figure("the same on /surfaces: paints a second of the map", f"{paints:.1f}")
