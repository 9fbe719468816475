"""Every download parses, and holds the numbers shown."""

import csv
import io
import json
import subprocess
import sys
from urllib.parse import urlencode
from xml.etree import ElementTree

import pytest

from tests.browser.user import expected_cards
from tests.harness import pdf_text

# The background and the upright axis's title of each chart, as it goes to the printer.
WATCH_PRINTING = """addEventListener("beforeprint", () => {
    const describe = ({ layout }) =>
        [layout.template.layout.paper_bgcolor, layout.yaxis?.title?.text ?? ""];
    window.printed = [...document.querySelectorAll(".printed")].map(describe);
})"""


def table(content):
    return list(csv.reader(io.StringIO(content.decode("utf-8-sig"))))


def test_a_chart_as_csv_table_and_image(user):
    user.open("/")
    header, *rows = table(user.download("CSV", "#ee-rate"))
    assert header == ["Series", "Total rate (Mbps)", "Efficiency (Mbit/J)"]
    drawn = user.traces("ee-rate")["Half duplex"]
    points = [[x, y] for x, y in zip(drawn["x"], drawn["y"], strict=True) if y is not None]
    assert [[*map(float, row[1:])] for row in rows if row[0] == "Half duplex"] == points
    assert user.text("#ee-rate h2") in "".join(
        ElementTree.fromstring(user.download("SVG", "#ee-rate")).itertext()
    )
    user.pick("Table", "#ee-rate").see("ee-rate .data")
    columns = user.page.locator("#ee-rate .data thead th").all_inner_texts()
    assert columns == ["Total rate (Mbps)", "Full, 1 slot", "Full, 2 slots", "Half duplex"]

    user.press("Surfaces", "link", "nav")
    image = user.download("PNG", "#surface")
    assert image.startswith(b"\x89PNG") and len(image) > 50_000
    assert ["Full, 1 slot", "0.35", "0.5", "52.75"] in table(user.download("CSV", "#surface"))


@pytest.mark.parametrize("path", ["/", "/surfaces", "/optimum", "/design", "/paper"])
def test_a_printed_page_holds_the_scenario_and_every_chart_whole(new_user, path):
    """Most charts are out of view, and on some pages have not been asked for yet."""
    user = new_user(color_scheme="dark").open(f"{path}?noise_figure_db=1.5&draws=1000")
    user.page.evaluate(WATCH_PRINTING)
    pdf = user.page.pdf(prefer_css_page_size=True)
    text = pdf_text(pdf)
    titles = user.page.locator(".chart:visible h2").all_inner_texts()
    backgrounds, axes = zip(*user.page.evaluate("printed"), strict=True)
    assert list(backgrounds) == ["#ffffff"] * len(titles)
    letters = "".join(text.split())
    assert [
        each
        for each in (*titles, *axes, "Noise figure 1.5 dB")
        if "".join(each.split()) not in letters
    ] == []
    assert "Trafficinbothdirections" not in letters, "no controls"
    assert user.page.locator(".printed").count() == 0


def test_the_scenario_as_json_and_as_python(new_user, tmp_path):
    user = new_user(permissions=["clipboard-read", "clipboard-write"])
    user.open("/?preset=table-i&cancellation_db=85&name=it%27s+%22mine%22").press("Save")
    saved = user.download("Save as JSON")
    assert json.loads(saved) == {
        "version": 1,
        "preset": "table-i",
        "name": 'it\'s "mine"',
        "cancellation_db": 85,
        "strategies": "fd-1ts,fd-2ts,hd-2ts",
    }
    program = user.press("Copy as Python").page.evaluate("navigator.clipboard.readText()")
    printed = subprocess.check_output([sys.executable, "-c", program], cwd=tmp_path, text=True)
    assert [f"{float(line.split()[1]):#.3g}" for line in printed.splitlines()] == user.cards()

    other = new_user().open("/?distance_ar_m=20").press("Save")
    for content, words in ((b'{"cancelation_db": 3}', "did you mean"), (saved, "Loaded")):
        assert other.query() == {"distance_ar_m": "20"}
        other.page.set_input_files(
            "#scenario-file", {"name": "s.json", "mimeType": "text/plain", "buffer": content}
        )
        other.page.wait_for_selector(f"#save-status:has-text('{words}')")
    assert (other.settle().query(), other.cards()) == (user.query(), user.cards())
    other.complaints.remove(
        "Failed to load resource: the server responded with a status of 400 (BAD REQUEST)"
    )


def test_a_name_stays_text_and_the_report_opens_offline(new_user, tmp_path):
    name = "=<b>x</b></script><!--"
    user = (
        new_user().open("/?" + urlencode({"name": name})).press("Pin").type("cancellation_db", "45")
    )
    assert user.text(".scenario-name") == name
    assert user.page.locator("#ee-rate .legendtext").last.text_content() == f"Pinned: {name}"
    assert f"{name}: Efficiency" in "".join(
        ElementTree.fromstring(user.download("SVG", "#ee-rate")).itertext()
    )
    assert table(user.download("CSV", "#ee-rate"))[1][-1] == f"'{name}"

    path = tmp_path / "report.html"
    path.write_bytes(user.press("Save").download("HTML report"))
    reader = new_user(path.as_uri(), offline=True)
    reader.page.goto(path.as_uri())
    assert reader.text("h1") == reader.page.title() == name
    assert reader.cards() == expected_cards(cancellation_db=45)
    reader.page.wait_for_function(
        "document.querySelectorAll('.js-plotly-plot .legend').length === 6"
    )
    assert user.page.locator("main b").count() == reader.page.locator("main b").count() == 0
