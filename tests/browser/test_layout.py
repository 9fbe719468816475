"""At every size, a pointer hits each control that shows, and each text can be read.
layout_faults.js has the rules.
"""

import math
from itertools import product
from pathlib import Path

import pytest

from tests.live_files import export

RULES = Path(__file__).with_name("layout_faults.js").read_text("utf-8")
SIZES = {
    "laptop": (1366, 650),
    "projector": (1024, 768),
    "tablet": (768, 1024),
    "phone": (360, 740),
}
ADDRESSES = [
    "/?preset=street-relay",
    "/?preset=street-relay&strategies=all&show=energy",
    "/?preset=packets-802154&total_rate_mbps=0.002&show=powers",
    "/?preset=packets-lora&strategies=all&pin=preset%3Dpackets-lora&show=slots",
    "/?strategies=fd-1ts,af-hd,af-fd,hd-4ts&total_rate_mbps=110&pin=preset%3Dpaper&"
    "name=Rooftop&show=ladder",
    "/?distance_ar_m=999.7&forward_share=1.5e-7&show=ee-parameter",  # nothing is feasible
    "/surfaces?strategies=all&x=total_rate_mbps&y=forward_share",
    "/surfaces?strategies=all&preset=street-relay&x=total_rate_mbps&y=cancellation_db",
    "/optimum?preset=street-relay&strategies=all",
    "/design?strategies=all&draws=500",
    "/radios",
    "/paper?reading=table-i-mixed",
    "/learn",
    "/learn?lesson=three-ways",  # a choice
    "/learn?lesson=your-own-numbers",  # a number
    "/learn?lesson=your-own-numbers&guess=0&reply=3",
]
EXPORTS = {
    "page": ["--set", "preset=street-relay", "--slider", "cancellation_db"],
    "lesson": ["--lessons", "3"],
}
SPOILERS = {
    "body::after { content: ''; position: fixed; inset: 0; z-index: 99 }": (
        "“Present” in #shell is under"
    ),
    ".card .standing { position: absolute; left: 1rem }": "“52.7” in #card-fd-1ts overlaps “Best”",
    ".xtick text { font-size: 150px !important }": "“50” in #ee-rate overlaps “100”",
    ".card h2 { width: 5rem }": "in #card-fd-1ts is cut short",
}
# The scene is laid out by CSS from these three lengths, so many places of the relay can be tried in
# one call.
AT_EACH_PLACE = """
    const stage = document.querySelector("#scene .stage");
    return given.flatMap(([name, rx, ry, bx]) => {
        stage.style.cssText = `--rx:${rx};--ry:${ry};--bx:${bx}`;
        return layoutFaults(document.querySelector("#scene")).map((fault) => `${name}: ${fault}`);
    });
"""


def faults(user, script="return layoutFaults();", given=None):
    return user.page.evaluate(f"(given) => {{ {RULES} {script} }}", given)


def faults_at_every_size(user, *asked):
    """A line for each, on the page as it is and then in Present."""
    found = []
    for name, size in SIZES.items():
        found += [f"{name}: {fault}" for fault in faults(user.resize(size).settle(), *asked)]
    user.press("Present")
    for name, size in reversed(SIZES.items()):
        found += [
            f"{name}, in Present: {fault}" for fault in faults(user.resize(size).settle(), *asked)
        ]
    return "\n".join(found)


def triangle(to_a, to_b, degrees):
    """R's place and B's, with A at the origin. The angle is that at R."""
    apart = math.sqrt(to_a**2 + to_b**2 - 2 * to_a * to_b * math.cos(math.radians(degrees)))
    x = (to_a**2 - to_b**2 + apart**2) / (2 * apart)
    return f"{to_a} m, {to_b} m, {degrees}°", x, math.sqrt(max(to_a**2 - x**2, 0)), apart


@pytest.mark.parametrize("address", ADDRESSES)
def test_a_page_can_be_used_and_read(new_user, address):
    user = new_user(size=SIZES["laptop"]).open(address).see_all()
    assert faults_at_every_size(user) == ""


def test_so_can_the_folded_controls_and_the_dialogs(user):
    user.open("/?preset=street-relay")
    for summary in user.page.locator("#controls details > summary").all():
        summary.click()
    for size in SIZES.values():
        assert faults(user.resize(size).settle()) == [], size
        for dialog in ("Share", "Save"):
            assert faults(user.press(dialog)) == [], (size, dialog)
            user.key("Escape")


@pytest.mark.parametrize("options", EXPORTS.values(), ids=EXPORTS)
def test_so_can_an_exported_file(new_user, tmp_path, options):
    address = export(tmp_path / "live.html", *options).as_uri()
    assert faults_at_every_size(new_user(address).open(address).see_all()) == ""


@pytest.mark.parametrize("strategy", ["fd-2ts", "hd-4ts", "direct-fd"])
def test_so_can_the_scene_wherever_the_relay_stands(user, strategy):
    hops_m = [(100, 100), (150, 100), (100, 150), (100, 20), (20, 100)]
    places = [
        triangle(*hops, degrees) for hops, degrees in product(hops_m, (180, 150, 120, 90, 60, 30))
    ]
    user.open(f"/?strategy={strategy}&total_rate_mbps=30")
    assert faults_at_every_size(user, AT_EACH_PLACE, places) == ""


def test_the_rules_find_a_fault_that_is_put_in(user):
    user.open()
    for style, fault in SPOILERS.items():
        sheet = user.page.add_style_tag(content=style)
        assert fault in "\n".join(faults(user))
        sheet.evaluate("sheet => sheet.remove()")


def test_a_slide_s_controls_follow_a_mouse_and_a_finger(new_user):
    user = new_user(size=SIZES["projector"], has_touch=True).open(
        "/learn?lesson=three-ways&guess=0&present=on"
    )
    assert float(user.drag("total_rate_mbps", 0.1).query()["total_rate_mbps"]) < 30
    user.page.touchscreen.tap(*user.middle("#slider-total_rate_mbps"))
    assert float(user.settle().query()["total_rate_mbps"]) == pytest.approx(100, abs=5)
    user.page.mouse.click(*user.middle("#field-total_rate_mbps"), click_count=3)
    user.page.keyboard.type("42")
    assert user.key("Enter").query()["total_rate_mbps"] == "42"
    user.page.touchscreen.tap(*user.middle(".own .play"))
    user.page.wait_for_function("document.querySelector('#field-total_rate_mbps').value !== '42'")


def test_on_a_phone_the_handle_keeps_its_place_when_something_is_changed(new_user):
    user = new_user(size=SIZES["phone"], has_touch=True, is_mobile=True).open()
    place = user.middle(".dock-handle")
    user.type("distance_ar_m", "70").type("total_rate_mbps", "30").page.touchscreen.tap(*place)
    assert user.settle().page.is_hidden("#slider-total_rate_mbps")
    assert user.query() == {"distance_ar_m": "70", "total_rate_mbps": "30"}
