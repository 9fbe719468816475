"""Surfaces, optimum, design, paper and lessons."""

import csv
import io
import re

import numpy as np
import openpyxl
import pytest

from fdtwr_core import Scenario, evaluate, simulate_fading, solve
from fdtwr_core.lessons import BUILT_IN, load_lessons
from layouts.paper_figures import FIGURES
from tests.browser.user import expected_cards

CAMERA = "_fullLayout.scene._scene.getCamera().eye"


def test_surfaces_draw_and_follow_the_sliders_while_the_camera_stays(user):
    user.open("/surfaces").press("PA efficiency × Cancellation")
    assert user.surface_colours("surface") >= 2
    box = user.page.locator("#surface .plot").bounding_box()
    start = user.plot("surface", CAMERA)
    user.page.mouse.move(box["x"] + 280, box["y"] + 230)
    user.page.mouse.down()
    user.page.mouse.move(box["x"] + 380, box["y"] + 250, steps=4)
    user.page.mouse.up()
    user.page.wait_for_timeout(500)
    turned = user.plot("surface", CAMERA)
    assert turned != pytest.approx(start, abs=0.1)
    assert user.query() == {"y": "cancellation_db"}, "a rotation is no click"

    user.type("total_rate_mbps", "40")
    assert user.plot("surface", CAMERA) == pytest.approx(turned, abs=1e-3)
    drawn = user.traces("surface")["Half duplex"]
    exact = solve(total_rate_mbps=40, pa_efficiency=drawn["x"])["hd-2ts"]
    np.testing.assert_allclose(drawn["z"][7], exact.ee_mbit_per_j, rtol=1e-3)
    drawn = user.choose("z", "time").traces("surface")["Half duplex"]
    np.testing.assert_allclose(drawn["z"][7], sum(exact.durations_ms), rtol=1e-3)
    assert user.choose("z", "power").plot("surface", "layout.scene.zaxis.title.text") == "Peak power (dBm)"
    assert user.choose("x", "cancellation_db").query()["y"] == "pa_efficiency"


def test_the_3d_view_says_when_nothing_is_feasible_and_comes_back(user):
    user.open("/surfaces?total_rate_mbps=500")
    assert "Nothing is feasible" in user.page.locator("#surface .annotation").text_content()
    for rate, surfaces in (("125", 1), ("500", 0), ("40", 3)):
        assert user.type("total_rate_mbps", rate).surface_colours("surface") == surfaces


def test_a_click_on_the_map_or_a_surface_moves_the_sliders(user):
    user.open("/surfaces?x=total_rate_mbps&y=cancellation_db")
    assert {"Full, 1 slot", "Half duplex", "Nothing feasible", "Now"} <= user.traces("winners").keys()
    user.page.mouse.move(*user.place("winners", 70, 70))
    assert re.search(r"Leads by \d+", user.page.locator("#winners .hovertext").text_content())
    user.page.mouse.click(*user.place("winners", 160, 80))
    query = user.settle().query()
    assert [float(query[key]) for key in ("total_rate_mbps", "cancellation_db")] == pytest.approx([160, 80], abs=1)
    assert "No strategy" in user.text("#verdict")

    box = user.open("/surfaces").page.locator("#surface .plot").bounding_box()
    user.page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, steps=3)
    hover = user.page.locator("#surface .hovertext").text_content()
    user.page.mouse.down()
    user.page.mouse.up()
    user.page.wait_for_url(re.compile("pa_efficiency"))
    shown = float(re.search(r"PA efficiency: ([\d.]+)", hover)[1])
    assert float(user.settle().query()["pa_efficiency"]) == pytest.approx(shown, abs=0.006)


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
    assert f"{evaluate(Scenario(), 'hd-2ts', lengths).ee_mbit_per_j:.1f} Mbit/J" in user.text("#own-schedule")
    assert user.traces("naive")["Optimum"]["y"][1] == 52.747
    assert {"ETPA", "TPA", "Ideal", "A", "R", "B"} == user.traces("amplifiers").keys()
    assert user.traces("amplifiers")["B"]["x"][0] == pytest.approx(10 * np.log10(140.221831614) - 23, abs=1e-3)


def test_design_panels_follow_the_sliders(user):
    user.open("/design")
    assert "41.3 dB (124.8 dB in all)" in user.text("#break-even")
    assert "135.8 Mbps" in user.text("#rate-region")
    assert "50.0 m from A (52.7 Mbit/J)" in user.see("place").text("#place")
    assert user.traces("sensitivity")["1 dB more"]["y"][0] == "PA efficiency"
    assert user.choose("strategy", "hd-2ts").traces("sensitivity")["1 dB more"]["y"][0] == "Total rate"
    user.page.mouse.click(*user.see("place").place("place", 30, 20))
    query = user.settle().query()
    assert float(query["distance_ar_m"]) == pytest.approx(30, abs=0.5) == 100 - float(query["distance_rb_m"])

    user.open("/design").type("total_rate_mbps", "10")
    assert "41.3" not in user.text("#break-even")
    user.see("fading").press("Shadowing").type("sigma_db", "5").type("draws", "3000").type("battery_wh", "2")
    expected = simulate_fading(Scenario(total_rate_mbps=10), "shadowing", sigma_db=5, draws=3000)
    assert f"{expected['adaptive'].ee_mbit_per_j:.1f}" in user.see("fading").text("#fading tr:last-child:has(td)")
    assert f"{2 / solve(total_rate_mbps=10)['fd-1ts'].mean_power_w['a']:.1f} h" in user.text("#battery")
    assert "200 000" in user.type("draws", "1e9").text(".field:has(#field-draws) .message")


def test_upload(user):
    def upload(name, content):
        user.page.set_input_files("#batch-file", {"name": name, "mimeType": "text/csv", "buffer": content})
        user.page.wait_for_function("() => !document.getElementById('batch-result').innerText.startsWith('Solving')")
        return user.text("#batch-result")

    user.open("/design").see("batch-result")
    assert "Solved 3 scenarios" in upload("template.csv", user.download("Download a template"))
    shown = upload("mine.csv", "name;pa_efficiency\n<b>x</b>;0,35\n=1+1;35%\nbad;7\n".encode("utf-16"))
    assert "row 3 (line 4, column 2)" in shown
    assert "<b>x</b>" in shown
    rows = list(csv.DictReader(io.StringIO(user.download("Download CSV").decode())))
    assert (rows[3]["name"], float(rows[3]["ee_mbit_per_j"])) == ("'=1+1", pytest.approx(52.7474889153))
    assert openpyxl.load_workbook(io.BytesIO(user.download("Download XLSX"))).active["B5"].data_type == "s"
    assert "larger than the limit" in upload("big.csv", bytes(5_000_001))
    assert "did you mean frame_ms" in upload("<i>.csv", b"frame_s\n1\n")
    user.complaints.remove("Failed to load resource: the server responded with a status of 400 (BAD REQUEST)")


def test_paper_figures_wait_to_be_wanted_and_have_data_units_and_a_legend(user):
    user.open("/paper")
    assert user.page.locator("[data-page=paper] .js-plotly-plot").count() == 0
    for plot in (plot for figure in FIGURES for plot in figure.plots):
        traces = user.see(plot.id).traces(plot.id)
        values = [np.array(each["z"] or each["y"], dtype=float) for each in traces.values()]
        assert sum(np.isfinite(each).sum() > 20 for each in values) >= (3 if plot.axes else 1)
        assert re.search(
            r"\(.+\)",
            user.plot(
                plot.id,
                "layout" + ".scene.zaxis" * (len(plot.axes) == 2) + ".yaxis" * (len(plot.axes) < 2) + ".title.text",
            ),
        )
        assert user.page.locator(f"#{plot.id} :is(.legend, .colorbar)").count() > 0
    user.see("figures").press("TPA", within="#figures").see("fig3b")
    user.press("Open this set-up in the sliders", "link", "#fig3b")
    assert user.cards() == expected_cards(pa_model="tpa", forward_share=0.7)


def test_the_statements_follow_the_users_scenario(user):
    first_row = user.open("/paper").page.locator("#claims tbody tr").first
    assert first_row.locator(".values").all_inner_texts() == ["53.3", "45.5", "49.8", "53.3"]
    assert user.page.locator("#claims .fitted").count() == 4
    user.type("pa_efficiency", "0.2")
    assert first_row.locator(".mark").all_inner_texts() == ["✓ Holds"] * 3 + ["✕ Fails"]


def test_thirty_rounds_of_all_pages_leave_the_3d_views_drawing(user):
    user.open("/paper").see("fig6a").see("fig6c")
    for _ in range(30):
        for path in ("", "surfaces", "optimum", "design", "learn", "paper"):
            user.page.click(f"[data-nav='{path}']")
            user.settle()
    assert user.see("fig6a").surface_colours("fig6a") >= 2
    assert user.press("Surfaces", "link", "nav").type("total_rate_mbps", "70").surface_colours("surface") >= 2


def test_every_lesson_asks_and_then_reveals(user):
    lessons, _ = load_lessons(BUILT_IN)
    user.open("/learn")
    assert user.page.locator("#reference math").count() > 10
    user.page.click(".lesson-link")
    for step in (step for lesson in lessons.values() for step in lesson.steps):
        assert step.question in user.settle().text("#lesson")
        assert not user.page.is_visible("#lesson-figure") and not user.page.is_visible(".reveal")
        assert user.page.input_value("#field-cancellation_db") == f"{step.scenario['cancellation_db']:g}"
        user.press(step.choices[step.answer - 1], within="#lesson")
        assert user.text(".reveal") == f"Right. {step.explanation}"
        assert user.page.locator("#lesson-figure .plot .trace").count() > 0
        if (onward := user.page.locator("#lesson .primary")).count():
            onward.click()
    before = user.traces("lesson-figure")
    assert user.type("pa_efficiency", "0.5").traces("lesson-figure") != before
    assert user.press("Restore it", "link").traces("lesson-figure") == before
