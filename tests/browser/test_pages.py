"""Optimum, design, paper and lessons."""

import csv
import io

import numpy as np
import openpyxl
import pytest

from fdtwr_core import Scenario, evaluate, simulate_fading, solve
from fdtwr_core.lessons import BUILT_IN, load_lessons
from tests.browser.user import expected_cards


def test_own_schedule(user):
    user.open("/optimum")
    assert "which is the optimum" in user.text("#own-schedule")
    assert not user.page.is_visible("#field-t2_ms")
    parts = user.traces("landscape")
    total = np.sum([parts[name]["y"] for name in ("Amplifiers", "Circuits", "Idle")], axis=0)
    np.testing.assert_allclose(total, parts["Total"]["y"], rtol=1e-4)
    assert "42.5 Mbit/J" in user.drag("t1_ms", 1).text("#own-schedule")
    assert "Node B would exceed" in user.type("t1_ms", "4").text("#own-schedule")

    user.press("Half duplex").page.mouse.click(*user.place("landscape", 5.5, 4))
    lengths = [float(user.settle().query()[key]) for key in ("t1_ms", "t2_ms")]
    assert lengths == pytest.approx([5.5, 4], abs=0.03)
    assert f"{evaluate(Scenario(), 'hd-2ts', lengths).ee_mbit_per_j:.1f} Mbit/J" in user.text(
        "#own-schedule"
    )
    assert user.traces("naive")["Optimum"]["y"][1] == 52.747
    assert {"ETPA", "TPA", "Ideal", "A", "R", "B"} == user.traces("amplifiers").keys()
    assert user.traces("amplifiers")["B"]["x"][0] == pytest.approx(
        10 * np.log10(140.221831614) - 23, abs=1e-3
    )


def test_the_mix_follows_a_drag_and_ends_exact(user):
    user.open("/optimum").see("mix-plane")
    move = user.grab("forward_share")
    move(0.3)
    user.page.locator("#mix", has_text="45 % more").wait_for()
    user.page.mouse.up()
    assert "61.6 Mbit/J" in user.settle().text("#mix")
    assert "In 62 % of the frames, send 42.0 Mbps from B to A" in user.text("#mix")
    parts = user.traces("mix-plane")
    assert (parts["Your traffic"]["x"], parts["Full, 2 slots, B to A: 62\xa0%"]["x"]) == (
        [19.5],
        [0],
    )
    curve = user.traces("mix-split")["Best mix"]
    assert np.interp(0.3, curve["x"], curve["y"]) == pytest.approx(61.61, rel=1e-3)


def test_design_panels_follow_the_sliders(user):
    user.open("/design")
    assert "A relay pays within the dashed line" in user.text("#plane")
    user.page.mouse.click(*user.place("plane", 20, 40))
    query = {key: float(value) for key, value in user.settle().query().items()}
    expected = {
        "distance_ar_m": np.hypot(20, 40),
        "distance_rb_m": np.hypot(80, 40),
        "relay_angle_deg": 90,
    }
    assert query == pytest.approx(expected, abs=1)
    assert "A and B are 100.0 m apart" in user.text("#plane")
    assert "A relay pays nowhere" in user.drag("wall_ab_db", 0.1).text("#plane")
    assert user.text("#plane .why-inert") == ""

    user.open("/design").see("break-even")
    assert "41.3 dB (124.8 dB in all)" in user.text("#break-even")
    assert "135.8 Mbps" in user.text("#rate-region")
    assert "50.0 m from A (52.7 Mbit/J)" in user.see("place").text("#place")
    assert user.traces("sensitivity")["1 dB more"]["y"][0] == "PA efficiency"
    assert (
        user.choose("strategy", "hd-2ts").traces("sensitivity")["1 dB more"]["y"][0] == "Total rate"
    )
    user.page.mouse.click(*user.see("place").place("place", 30, 20))
    distances = {
        key: float(user.settle().query()[key]) for key in ("distance_ar_m", "distance_rb_m")
    }
    assert (
        distances["distance_ar_m"] == pytest.approx(30, abs=0.5) == 100 - distances["distance_rb_m"]
    )

    user.see("fading").type("draws", "3000").press("Shadowing").type("sigma_db", "5").type(
        "battery_wh", "2"
    )
    expected = simulate_fading(Scenario(**distances), "shadowing", sigma_db=5, draws=3000)
    assert f"{expected['adaptive'].ee_mbit_per_j:.1f}" in user.see("fading").text(
        "#fading tr:last-child:has(td)"
    )
    assert f"{2 / solve(**distances)['fd-1ts'].mean_power_w['a']:#.3g} h" in user.text("#battery")
    assert "200 000" in user.type("draws", "1e9").text(".field:has(#field-draws) .message")


def test_upload(user):
    def upload(name, content):
        user.page.set_input_files(
            "#batch-file", {"name": name, "mimeType": "text/csv", "buffer": content}
        )
        user.page.wait_for_function(
            "() => !document.getElementById('batch-result').innerText.startsWith('Solving')"
        )
        return user.text("#batch-result")

    user.open("/design").see("batch-result")
    assert "Solved 3 scenarios" in upload("template.csv", user.download("Download a template"))
    shown = upload(
        "mine.csv", "name;pa_efficiency\n<b>x</b>;0,35\n=1+1;35%\nbad;7\n".encode("utf-16")
    )
    assert "row 3 (line 4, column 2)" in shown
    assert "<b>x</b>" in shown
    rows = list(csv.DictReader(io.StringIO(user.download("Download CSV").decode())))
    assert (rows[3]["name"], float(rows[3]["ee_mbit_per_j"])) == (
        "'=1+1",
        pytest.approx(52.7474889153),
    )
    assert (
        openpyxl.load_workbook(io.BytesIO(user.download("Download XLSX"))).active["B5"].data_type
        == "s"
    )
    assert "larger than the limit" in upload("big.csv", bytes(5_000_001))
    assert "did you mean frame_ms" in upload("<i>.csv", b"frame\n1\n")
    user.complaints.remove(
        "Failed to load resource: the server responded with a status of 400 (BAD REQUEST)"
    )


def test_the_paper_page(user):
    first_row = user.open("/paper").page.locator("#claims tbody tr").first
    assert user.page.locator("[data-page=paper] .js-plotly-plot").count() == 0, (
        "figures wait to be wanted"
    )
    assert first_row.locator(".values").all_inner_texts() == ["53.3", "45.5", "49.8", "53.3"]
    assert user.page.locator("#claims .fitted").count() == 4
    user.type("pa_efficiency", "0.2")
    assert first_row.locator(".mark").all_inner_texts() == ["✓ Holds"] * 3 + ["✕ Fails"]

    assert user.see("fig6a").surface_colours("fig6a") == 3
    for path in ("surfaces", "paper") * 10:  # more visits than a browser has contexts
        user.page.click(f"[data-nav='{path}']")
    assert user.see("fig6a").surface_colours("fig6a") == 3

    user.see("figures").press("TPA", within="#figures").see("fig3b")
    user.press("Open this set-up in the sliders", "link", "#fig3b")
    assert user.cards() == expected_cards(pa_model="tpa", forward_share=0.7)


def test_every_lesson_asks_and_then_reveals(user):
    lessons, _ = load_lessons(BUILT_IN)
    user.open("/")
    assert not [request for request in user.requests if request.url.endswith(".ttf")]
    user.press("Learn", "link", "nav").page.evaluate("document.fonts.ready")
    assert user.page.evaluate("[...document.fonts].map((font) => [font.family, font.status])") == [
        ["STIX Two Math", "loaded"]
    ]
    assert [request for request in user.requests if request.url.endswith(".ttf")], (
        "cached or not, it is seen"
    )

    user.page.click(".lesson-link")
    steps = [step for lesson in lessons.values() for step in lesson.steps]
    for step in steps:
        assert step.task.question.replace("\xa0", " ") in user.settle().text("#lesson")
        assert not user.page.is_visible("#lesson-figure") and not user.page.is_visible(".reveal")
        in_a_mbps = {"Mbps": 1, "kbit/s": 1e3, "bit/s": 1e6}[
            user.text("[data-unit-of=total_rate_mbps]")
        ]
        assert (
            user.page.input_value("#field-total_rate_mbps")
            == f"{step.scenario['total_rate_mbps'] * in_a_mbps:g}"
        )
        task, said = step.task, ""
        if task.choices:
            user.press(task.choices[task.answer - 1], within="#lesson")
        else:
            user.page.fill("#reply", f"{task.answer:.3g}")
            user.press("Check")
            said = f"The answer is {task.answer:.{1 if task.answer >= 10 else 2}f} {task.unit}. "
        assert user.text(".reveal") == f"Right. {said}{step.explanation}".replace("\xa0", " ")
        assert user.page.locator("#lesson-figure .plot .trace").count() > 0
        before = user.traces("lesson-figure")
        if step is not steps[-1]:
            user.page.click("#lesson a.primary")
    assert user.type("distance_ar_m", "7").traces("lesson-figure") != before
    assert user.press("Restore them", "link").traces("lesson-figure") == before
