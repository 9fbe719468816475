"""The site, on Python's plain file server, is the served dashboard."""

import json
import random
import re
from urllib.parse import urlencode, urlsplit

import pytest

from callbacks.cache import Cache
from callbacks.delivery import Delivery
from callbacks.pages import PANELS
from callbacks.request import PanelRequest
from callbacks.workplace import Workplace
from fdtwr_core import solve
from fdtwr_core.catalogue import Catalogue
from fdtwr_core.inputs.presets import PRESETS
from fdtwr_core.physics.strategies.plugins import load_plugins
from tests.browser.test_actions import PAGE, random_action
from tests.browser.user import expected_cards
from tests.harness import decoded, pdf_text

LINK = "?total_rate_mbps=30&noise_figure_db=1.5"
ANSWER = """(request) =>
    (self.mine ??= pyodide.pyimport("callbacks.site.worker").Worker()).answer(request)"""
NUMBER = re.compile(r"(-?\d+\.?\d*(?:e-?\d+)?)")


def python_is_up(user):
    user.page.wait_for_selector("#starting", state="detached")
    return user


def held_back(user, pattern="**/fdtwr.bin"):
    """Keeps these files from arriving, until the function that it gives is called."""
    waiting = []
    user.page.context.route(pattern, lambda route: waiting.append(route))

    def let_through():
        while not waiting:
            user.page.wait_for_timeout(20)
        for route in waiting:
            route.continue_()
        user.page.context.unroute(pattern)

    return let_through


def seeded_query(seed):
    rng = random.Random(seed)
    keys = {
        "preset": [*PRESETS][3 * seed % len(PRESETS)],
        "forward_share": round(rng.uniform(0.1, 0.9), 2),
        "cancellation_db": rng.randrange(50, 110),
        "strategies": rng.choice(["fd-1ts,hd-2ts,af-fd", "fd-2ts,hd-3ts,direct-hd,mine"]),
    }
    return urlencode(keys | {"lesson": rng.randrange(1, 13), "guess": 1, "draws": 200})


def assert_alike(ours, theirs, name):
    """The words are equal. A number may differ in the last of its five digits."""
    ours, theirs = (NUMBER.split(json.dumps(each, sort_keys=True)) for each in (ours, theirs))
    assert ours[::2] == theirs[::2], name
    numbers = [[*map(float, each[1::2])] for each in (ours, theirs)]
    assert numbers[0] == pytest.approx(numbers[1], rel=2e-4, abs=1e-9), name


def without_intervals(contents):
    table = re.search("<tbody>.*</tbody>", contents[0]["summary"])[0]
    return re.sub("<small>.*?</small>", "", table)


def test_every_panel_is_the_servers_for_seeded_scenarios(new_user, site, site_sources):
    plugins = load_plugins([str(site_sources / "mine.py")])
    catalogue = Catalogue.with_lessons(plugins, site_sources / "lessons")
    server = Delivery(catalogue, Cache(1), Workplace())
    (worker,) = python_is_up(new_user(site).open()).page.workers
    ids = [id for id in PANELS if not id.endswith(".table")]
    of_the_scenario = [id for id in ids if not id.startswith(("fig", "claims"))]
    for seed in range(3):
        asked = of_the_scenario if seed else ids
        ours, theirs = [], []
        for id in asked:
            request = {"serial": 1, "query": seeded_query(seed), "panels": {id: ""}}
            count = 3 if PANELS[id].cost == "instant" else 1
            if count > 1:
                request["positions"] = {"pa_efficiency": [0.2, 0.5, 1.0]}
            answer = json.loads(worker.evaluate(ANSWER, json.dumps(request)))
            ours.append((answer["panels"][id], count))
            theirs.append((server.answer(PanelRequest(**request))["panels"][id], count))
        for id, our, their in zip(asked, decoded(ours), decoded(theirs), strict=True):
            if id == "fading":
                assert "intervals need SciPy" in our[0]["summary"]
                assert without_intervals(our) == without_intervals(their)
            else:
                assert_alike(our, their, (seed, id))


def test_after_random_actions_and_back_it_is_the_served_page(new_user, site):
    rng, user, served = random.Random(5), new_user(site).open(), new_user()
    shown = PAGE.replace('"[data-key], ', '"[data-key]:not(#field-strategies), ')
    history, done = [{}], []
    for step in range(1, 13):
        if len(history) > 1 and step % 4 == 0:
            history.pop()
            assert user.back().query() == history[-1], done
        else:
            done.append(random_action(user, rng))
            if user.settle().query() != history[-1]:
                history.append(user.query())
        if user.query().get("strategies") not in ("all", "mine"):  # the server has no plugin
            served.open(f"/?{urlencode(user.query())}")
            assert user.page.evaluate(shown) == served.page.evaluate(shown), done
    assert len(history) > 2
    assert user.page.evaluate(PAGE) == user.reload().page.evaluate(PAGE)


def test_the_default_shows_before_python_and_a_drag_meanwhile_is_kept(new_user, site):
    user = new_user(site)
    let_through = held_back(user)
    assert user.open().cards() == expected_cards()
    assert user.page.is_visible("#starting") and user.page.is_visible("#scene .scene")
    assert "wins: 52.7" in user.text("#verdict") and len(user.traces("ee-rate")) >= 3
    user.grab("total_rate_mbps")(0.1)
    user.page.mouse.up()
    let_through()
    rate = float(user.settle().query()["total_rate_mbps"])
    assert rate < 30 and user.cards() == expected_cards(total_rate_mbps=rate)
    assert not user.page.is_visible("#starting")


def test_a_link_never_shows_the_defaults_numbers_and_is_read_as_a_server_reads_it(new_user, site):
    user = new_user(site)
    let_through = held_back(user)
    user.page.goto(f"{site}/?total_rate_mbps=0.03+Gbps&amp;pa_efficiency=7&forward_share=0.4")
    user.page.wait_for_selector("#starting")
    user.page.fill("#field-distance_ar_m", "70")
    user.page.keyboard.press("Enter")
    assert user.text("#verdict") == user.text("#cards") == ""
    assert "52.7" not in user.page.content()
    let_through()
    keys = {"total_rate_mbps": 30, "forward_share": 0.4, "distance_ar_m": 70}
    assert {key: float(text) for key, text in user.settle().query().items()} == keys
    assert user.cards() == expected_cards(**keys)
    assert "PA efficiency: '7' is out of range" in user.text("#notices")


def test_pages_files_and_what_is_left_out(new_user, site, tmp_path):
    """One visit, as each costs a start of Python."""
    user, served = new_user(site).open(f"/{LINK}"), new_user().open(f"/{LINK}")
    assert user.download("CSV", "#ee-rate") == served.download("CSV", "#ee-rate")
    assert user.pick("Table", "#slots").text("#slots .data") == served.pick("Table", "#slots").text(
        "#slots .data"
    )
    saved = user.press("Save").download("Save as JSON")
    assert saved == served.press("Save").download("Save as JSON")
    assert b"Plotly.react" in user.download("HTML report")
    assert "cannot be made here" in user.text("dialog#save")
    assert not user.page.is_visible("#save-live")
    (tmp_path / "one.json").write_bytes(saved.replace(b"30", b"40"))
    user.page.set_input_files("#scenario-file", tmp_path / "one.json")
    user.page.wait_for_url(re.compile("total_rate_mbps=40"))
    user.key("Escape").press("Design", "link", "nav").press("Share")
    user.page.wait_for_selector("#share-code img")
    assert user.page.input_value("#share-link") == user.page.url
    assert user.page.url.startswith(f"{site}/design/?")

    (tmp_path / "rates.csv").write_text("total_rate_mbps\n20\n")
    user.key("Escape").page.set_input_files("#batch-file", tmp_path / "rates.csv")
    user.page.wait_for_selector("#batch-result table")
    assert f"{solve(total_rate_mbps=20)['hd-2ts'].ee_mbit_per_j:.4g}" in user.text("#batch-result")
    with user.page.expect_download() as workbook:
        user.page.click("[data-batch-download=xlsx]")
    user.page.set_input_files("#batch-file", workbook.value.path())
    user.page.wait_for_selector("#batch-result table")

    user.press("Radios", "link", "nav")
    assert "needs SciPy" in user.text("#radio-editor") and user.traces("radio-fit")
    user.page.click("#use-fit button >> nth=0")
    assert "pa_model" in user.settle().query()
    assert "pa_model" not in user.back().query()

    user.press("Learn", "link", "nav")
    assert "cannot be saved as a file here" in user.text("[data-page=learn]")
    link = user.page.get_by_role("link", name="A lesson of my own")
    link.hover()
    assert link.get_attribute("href").startswith("/my%20course/fdtwr/learn/?")
    link.click()
    assert "How efficient is half duplex?" in user.settle().text("[data-page=learn]")
    assert not user.page.locator(".failure").count()


def test_a_plugin_runs_in_a_course_sites_frame(new_user, site, site_folder):
    user = new_user(site)
    address = f"{site}/index.html?strategies=mine,hd-2ts&cancellation_db=40"
    sandbox = "allow-scripts allow-same-origin"
    frame = f'<iframe src="{address}" sandbox="{sandbox}" width="1300" height="700"></iframe>'
    (site_folder.parents[1] / "course.html").write_text(f'<link rel="icon" href="data:,">{frame}')
    course = f"http://localhost:{urlsplit(site).port}/course.html"  # another origin
    user.page.goto(course)
    inside = user.page.frame_locator("iframe")
    expected = solve(cancellation_db=50)["fd-2ts"].ee_mbit_per_j
    assert inside.locator("#card-mine .figure strong").inner_text() == f"{expected:.1f}"
    assert "/surfaces/index.html?" in inside.locator("[data-nav=surfaces]").get_attribute("href")
    user.requests[:] = [each for each in user.requests if each.url != course]
    user.complaints[:] = [text for text in user.complaints if "escape its sandboxing" not in text]


def test_print_gives_what_is_out_of_view(new_user, site):
    user = new_user(site).open(f"/design/{LINK}&draws=1000")
    pdf = user.page.pdf(prefer_css_page_size=True)
    text = pdf_text(pdf)
    served = new_user().open(f"/design{LINK}&draws=1000").see_all()
    wanted = [*served.page.locator(".summary:visible").all_inner_texts(), "Noise figure 1.5 dB"]
    letters = "".join(text.split())
    assert len(wanted) > 5 and "still being solved" not in text
    assert [each for each in wanted if "".join(each.split())[:40] not in letters] == []


def test_a_long_job_holds_up_no_drag_and_a_dead_worker_is_replaced(new_user, site):
    user = new_user(site).open(f"/design/{LINK}&draws=100")
    for_drags, for_long_jobs = user.page.workers
    for_long_jobs.evaluate("void (postMessage = () => {})")  # its next job never ends
    for_drags.evaluate("void setTimeout(close)")
    user.page.fill("#field-total_rate_mbps", "100")
    user.page.keyboard.press("Enter")
    user.page.wait_for_selector("#verdict[aria-busy=false]:not(.waiting)")
    served = new_user().open("/design?total_rate_mbps=100&noise_figure_db=1.5")
    assert user.text("#verdict") == served.text("#verdict")


def forbid_webassembly(route):
    policy = {"Content-Security-Policy": "script-src 'self'"}
    response = route.fetch()
    route.fulfill(response=response, headers=response.headers | policy)


@pytest.mark.parametrize(
    ("pattern", "spoil", "cause"),
    [
        ("**/worker.js", forbid_webassembly, "add 'wasm-unsafe-eval'"),
        ("**/worker.js", lambda route: route.abort(), "its script did not arrive"),
        (
            "**/pyodide.asm.bin",
            lambda route: route.fulfill(status=404),
            "did not arrive (error 404)",
        ),
    ],
)
def test_it_says_why_it_cannot_start(new_user, site, pattern, spoil, cause):
    user = new_user(site)
    user.page.context.route(pattern, spoil)
    user.page.clock.install()
    user.open(f"/{LINK}").page.clock.fast_forward("00:20")  # past the start's own patience
    assert cause in user.text("#trouble")
    assert "could not start" in user.text("#verdict") and not user.page.is_visible("#starting")
    user.complaints.clear()


def test_from_a_disk_it_says_what_to_do(new_user, site_folder):
    user = new_user(site_folder.as_uri())
    user.page.goto(f"{user.base}/index.html")
    user.page.get_by_text("This page cannot run from a disk").wait_for()
    user.complaints.clear()
