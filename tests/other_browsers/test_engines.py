"""The least that must work in Firefox and WebKit. Everything else is tested in Chromium."""

import json

import pytest

from fdtwr_core import solve
from tests.browser.pixels import COUNT_HUES

CHART = "document.querySelector('#{} .main-svg')"
SHOWN = {
    "/": CHART.format("ee-rate"),
    "/optimum": CHART.format("landscape"),
    "/design": CHART.format("break-even"),
    "/radios": CHART.format("radio-fit"),
    "/paper": "document.querySelector('#claims .mark')",
    "/learn": "document.querySelector('#reference math')",
}


@pytest.mark.parametrize("path", SHOWN)
def test_a_page_loads(visitor, path):
    visitor.open(path)
    visitor.wait_for(SHOWN[path])
    assert visitor.run("return document.querySelector('#trouble').hidden"), "it is not taken for an old browser"


def test_a_drag_changes_the_result(visitor):
    visitor.open("/")
    track = visitor.box("#slider-total_rate_mbps")
    visitor.drag(
        *(
            (round(track["x"] + share * track["width"]), round(track["y"] + track["height"] / 2))
            for share in (0.33, 0.15)
        )
    )
    visitor.wait_for("location.search.includes('total_rate_mbps')")
    visitor.settle()
    rate = float(visitor.run("return document.querySelector('#field-total_rate_mbps').value"))
    assert 20 < rate < 40
    expected = solve(total_rate_mbps=rate)["fd-1ts"].ee_mbit_per_j
    assert f"{expected:.1f}" in visitor.run("return document.querySelector('#card-fd-1ts').innerText")


def test_the_surfaces_draw(visitor):
    visitor.open("/surfaces")
    visitor.wait_for("document.querySelector('#surface .gl-container canvas')")
    seen = [visitor.screenshot(), visitor.box("#surface .plot")]
    assert visitor.run(f"return ({COUNT_HUES})({json.dumps(seen)})") == 3
