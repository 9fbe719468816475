"""A live page in one file: from a disk with no network, in a sandboxed frame, and from the
dashboard's buttons.
"""

import re
from pathlib import Path

import pytest
from axe_playwright_python.sync_playwright import Axe

from fdtwr_core import __version__, solve
from fdtwr_core.inputs.parameters import NUMBERS
from tests.browser.user import expected_cards
from tests.harness import ROOT, file_server, settle
from tests.live_files import export

NAME = "</script><img src=x onerror=alert(1)> <!-- 5 % --> & Ω"
RATE, CANCELLATION = "total_rate_mbps", "cancellation_db"
CONTROLS = """() => [...document.querySelectorAll("button, a, select, input, textarea")]
    .filter((each) => !each.closest(".scene, .modebar"))
    .map(({ dataset: { action, set }, id, className, outerHTML }) =>
        action ?? (set ? Object.keys(JSON.parse(set))[0] : id || className || outerHTML))"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("live")


@pytest.fixture(scope="module")
def overview(folder):
    scenario = ["--set", f"name={NAME}", "--set", f"{RATE}=61.5", "--set", "frame_ms=20"]
    return export(folder / "overview.html", *scenario, "--slider", RATE, "--slider", CANCELLATION)


@pytest.fixture
def from_disk(new_user):
    """Its base is the file itself, so any other request fails the test."""
    return lambda path, **options: new_user(path.as_uri(), offline=True, **options).open(
        path.as_uri()
    )


def values(user, *keys):
    return {key: float(user.page.input_value(f"#field-{key}")) for key in keys}


def test_one_sliders_track_follows_the_other_slider(overview, from_disk):
    reader, words = from_disk(overview), f"#slider-{RATE}-winners"
    assert "Full, 1 slot: 57.3 to 135" in reader.text(words)
    assert "Full, 1 slot" not in reader.drag(CANCELLATION, 0).text(words)


def test_the_overview_follows_two_sliders_and_rests_as_the_served_one(overview, from_disk, user):
    reader = from_disk(overview)
    assert overview.stat().st_size < 4e6
    assert reader.cards() == expected_cards(total_rate_mbps=61.5, frame_ms=20)
    assert reader.text(".scenario-name") == NAME and reader.page.title().startswith(NAME)
    assert "Frame length\t20 ms" in reader.text("#fixed") and "Total rate" not in reader.text(
        "#fixed"
    )
    assert f"fdtwr {__version__}" in reader.text("#controls")
    offered = {"present", "dock", "play", "image", "reset-view", "strategy", "link", "show", "term"}
    assert set(reader.page.evaluate(CONTROLS)) == offered | {
        f"{kind}-{key}" for kind in ("field", "slider") for key in (RATE, CANCELLATION)
    }
    assert reader.page.locator("[data-node], #scene .chip").count() == 0
    assert Axe().run(reader.page).response["violations"] == []

    move, seen = reader.grab(CANCELLATION), set()
    for share in (0.05, 0.2, 0.35):
        move(share)
        reader.page.evaluate("new Promise(requestAnimationFrame)")
        assert reader.cards() == expected_cards(frame_ms=20, **values(reader, RATE, CANCELLATION))
        seen.add(reader.page.locator("#powers .barlayer path").first.get_attribute("d"))
    assert len(seen) > 1
    reader.page.mouse.up()
    reader.drag(RATE, 0.12)
    assert reader.page.get_attribute("#scene .scene", "data-shown") == "hd-2ts"  # the new winner
    reader.page.click("#card-fd-2ts .choose")
    reader.press("R→B", within="#ladder")

    user.open(reader.text("#full-address"))
    assert {key: float(user.query()[key]) for key in (RATE, CANCELLATION)} == values(
        reader, RATE, CANCELLATION
    )
    for id in (
        "verdict",
        "cards",
        "scene .foot",
        "ladder",
        "suppression",
        "energy .summary",
        "ee-parameter .summary",
    ):
        assert reader.text(f"#{id}") == user.text(f"#{id}")
    for id in ("ee-rate", "slots", "powers", "ee-parameter", "energy"):
        assert reader.see(id).traces(id) == user.see(id).traces(id)
        assert reader.plot(id, "layout.yaxis.range") == user.plot(id, "layout.yaxis.range")
    for key in (RATE, CANCELLATION):
        assert (
            len(
                {each.page.get_attribute(f"#slider-{key}", "aria-label") for each in (reader, user)}
            )
            == 1
        )

    reader.page.fill(f"#field-{RATE}", "61,4")
    assert values(reader.key("Enter"), RATE) == {RATE: 61.5}
    assert reader.text(f"[data-message={RATE}]").startswith(
        "Moved to 61.5 Mbps, the nearest value to 61,4"
    )
    assert values(reader.type(RATE, "0.06 Gbit/s"), RATE) == {RATE: 60}
    assert reader.text(f"[data-message={RATE}]") == ""
    reader.page.click(f"[data-sweeps={RATE}]")
    reader.page.wait_for_function(f"() => document.querySelector('#field-{RATE}').value > 80")
    reader.key("Escape")
    assert reader.cards() == expected_cards(frame_ms=20, **values(reader, RATE, CANCELLATION))
    assert len(reader.requests) == 1


def test_it_works_in_a_sandboxed_frame_and_on_a_phone(overview, folder, new_user, from_disk):
    with file_server(folder) as site:
        visitor = new_user(site.url)
        visitor.page.goto(f"{site.url}/framed-overview.html")
        frame = visitor.page.frames[1]
        settle(frame)
    frame.press(f"#slider-{RATE}", "ArrowRight")
    settle(frame)
    assert (
        frame.inner_text("#card-fd-1ts .figure strong")
        == expected_cards(total_rate_mbps=66, frame_ms=20)[0]
    )
    for id in ("verdict", "cards", f"slider-{CANCELLATION}", "ee-rate .nsewdrag"):
        box = frame.locator(f"#{id}").first.bounding_box()
        assert box["x"] + box["width"] <= 800 and box["y"] + box["height"] <= 450, id
    assert frame.locator("[data-action=image]:visible").count() == 0 and len(visitor.requests) == 2

    phone = from_disk(overview, size=(360, 680), has_touch=True, is_mobile=True)
    assert phone.out_of_view("#verdict, #cards, .slider") == []
    assert phone.page.evaluate("document.documentElement.scrollWidth") == 360


POLICY = re.search(
    r"Content-Security-Policy: (.*)", (ROOT / "docs/live-pages.md").read_text(encoding="utf-8")
)[1]


def posted(new_user, body, policy=POLICY):
    """On a course site that declares Latin-1."""
    visitor = new_user("http://127.0.0.1:9")
    headers = {"Content-Type": "text/html; charset=iso-8859-1", "Content-Security-Policy": policy}
    visitor.page.route("**/*", lambda route: route.fulfill(body=body, headers=headers))
    visitor.page.goto(f"{visitor.base}/relay.html")
    return visitor


def test_it_starts_under_the_documented_policy_and_in_any_encoding(overview, new_user):
    assert overview.read_bytes().isascii() and b"127.0.0.1" not in overview.read_bytes()
    visitor = posted(new_user, overview.read_bytes()).settle()
    assert visitor.text(".scenario-name") == NAME and "R→B" in visitor.text("#ladder")
    assert visitor.page.is_hidden("#trouble") and visitor.traces("ee-rate")
    assert visitor.download("SVG", "#ee-rate").startswith(b"<svg")


@pytest.mark.parametrize(
    ("share", "policy", "cause", "not_the_cause"),
    [
        (1, "script-src 'self'", "need JavaScript", "cut short"),
        (0.5, "script-src 'self'", "cut short", "too old"),
        (0.5, POLICY, "cut short", "JavaScript"),
        (0.99, POLICY, "cut short", "JavaScript"),
        (1, "style-src 'self'", "forbids the page's styles", "cut short"),
    ],
)
def test_a_file_that_cannot_start_says_why(overview, new_user, share, policy, cause, not_the_cause):
    body = overview.read_bytes()
    visitor = posted(new_user, body[: int(share * len(body))], policy)
    said = visitor.page.wait_for_selector("#trouble").inner_text()
    assert cause in said and not_the_cause not in said and visitor.box("#trouble")["y"] < 50
    visitor.page.close()
    visitor.complaints.clear()


def test_a_file_that_ends_within_its_styles_says_so(overview, new_user):
    body = overview.read_bytes()
    visitor = posted(new_user, body[: body.index(b"</head>") - 1000])
    assert "cut short" in visitor.page.evaluate(
        "getComputedStyle(document.body, '::before').content"
    )
    assert visitor.box("body")["height"] > 0
    visitor.page.close()


def test_save_makes_the_page_in_view_and_its_surface_turns(user, from_disk, folder):
    user.open("/surfaces?z=time&pa_model=tpa&surface=all").press("Save")
    assert user.page.input_value("#live-page") == "surfaces" and user.page.is_hidden("#live-second")
    user.page.select_option("#live-slider", "etpa_u")
    user.page.click("text=Save live page")
    user.page.wait_for_selector(
        f"#save-live >> text=Not saved: {NUMBERS['etpa_u'].label} would change nothing"
    )
    assert "400" in user.complaints.pop()
    user.page.select_option("#live-slider", RATE)
    with user.page.expect_download(timeout=300_000) as started:
        user.page.click("text=Save live page")
        user.page.wait_for_function("() => document.querySelector('#save-live progress').value > 0")
    started.value.save_as(file := folder / "surfaces.html")

    reader = from_disk(file)
    assert "Height\tTime used" in reader.text("#fixed")
    assert reader.surface_colours("surface") == 3
    eye, before = reader.plot("surface", "layout.scene.camera.eye"), reader.traces("surface")
    box = reader.box("#surface .plot")
    reader.page.mouse.move(box["x"] + 200, box["y"] + 200)
    reader.page.mouse.down()
    reader.page.mouse.move(box["x"] + 320, box["y"] + 200, steps=3)
    reader.page.mouse.up()
    reader.drag(RATE, 0.15)
    assert reader.plot("surface", "layout.scene.camera.eye") != pytest.approx(eye)
    best = max(
        each.ee_mbit_per_j for each in solve(pa_model="tpa", **values(reader, RATE)).values()
    )
    assert f"{best:.1f}" in reader.text("#verdict") and reader.traces("surface") != before


def test_lessons_with_a_lecturers_own(folder, from_disk, user):
    lesson = re.search(
        r"```toml\n(.*?)```", (ROOT / "docs/lessons.md").read_text(encoding="utf-8"), re.DOTALL
    )[1]
    (folder / "own.toml").write_text(lesson.replace("A longer hop", NAME), encoding="utf-8")
    reader = from_disk(
        export(folder / "lessons.html", "--lessons", "1", "own", FDTWR_LESSONS=str(folder))
    )
    assert reader.page.locator(".lesson-link strong").all_inner_texts()[1:] == [NAME]
    assert reader.page.locator(".slider:visible").count() == 0
    reader.page.locator(".lesson-link").last.click()
    assert reader.settle().page.is_hidden("#lesson-figure") and reader.text("#lesson h2") == NAME
    assert reader.press("More than half").text(".reveal").startswith("Not so.")
    assert (
        reader.page.locator(".slider:visible input").get_attribute("id") == "slider-distance_ar_m"
    )
    for share in (None, 0.1):
        distance = values(reader.drag("distance_ar_m", share) if share else reader, "distance_ar_m")
        assert (distance == {"distance_ar_m": 80}) == reader.page.is_hidden(".drift") == (not share)
        point = reader.traces("lesson-figure")["Full, 1 slot, now"]["y"]
        assert point == pytest.approx([solve(**distance)["fd-1ts"].ee_mbit_per_j], rel=1e-4)
    assert values(reader.press("Restore them", "link"), "distance_ar_m") == {"distance_ar_m": 80}
    reader.press("All lessons", "link").page.locator(".lesson-link").first.click()
    reader.press("Next step", "link").page.locator(".choice").first.click()
    assert reader.settle().text("#lesson-figure h2") == "Transmit powers"

    step = reader.text("#lesson")
    assert reader.reload().text("#lesson") == from_disk(Path(folder / "lessons.html")).open(
        reader.page.url
    ).text("#lesson")
    assert reader.text("#lesson") == step and reader.text("#lesson-figure h2") == "Transmit powers"
    assert (
        reader.back().page.is_hidden("#lesson-figure") and reader.forward().text("#lesson") == step
    )

    reader.resize((1366, 650)).press("Present").key("PageDown", "2")
    assert (
        "Step 3 of 3" in reader.text("#lesson")
        and reader.text(".choice[aria-pressed=true] .digit") == "2"
    )
    assert (
        reader.out_of_view(".choice, .reveal, #lesson-figure, #lesson-results, .slider:visible")
        == []
    )

    user.open("/learn?lesson=1")
    with user.page.expect_download(timeout=300_000) as started:
        user.page.click("text=Save this lesson as a file")
    saved = Path(started.value.path()).read_text(encoding="utf-8")
    assert '"lesson": "three-ways"' in saved and "% -->" not in saved
    user.press("All lessons", "link").page.click("text=Save all lessons as a file")
    user.press("Cancel")
    user.page.wait_for_selector("text=Cancelled.")
