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


def table(content):
    return list(csv.reader(io.StringIO(content.decode("utf-8-sig"))))


@pytest.mark.parametrize("address", ["/", "/surfaces", "/optimum?strategy=hd-2ts", "/design"])
def test_each_chart_as_csv_table_and_image(user, address):
    user.open(address).see_all()
    for id in user.page.locator(".chart:visible").evaluate_all("frames => frames.map((frame) => frame.id)"):
        header, *rows = table(user.see(id).download("CSV", f"#{id}"))
        name, trace = next(iter(user.traces(id).items()))
        if id == "sensitivity":
            drawn, column = trace["x"], 1
        elif trace["z"]:
            drawn, column = [value for row in trace["z"] for value in row], 3
        else:
            drawn, column = [y and y + (user.plot(id, "data[0].base") or 0) for y in trace["y"]], 2
        assert [float(row[column]) for row in rows if row[0] == name] == pytest.approx(
            [v for v in drawn if v is not None]
        )
        assert "(" in header[column], "a unit"
        user.press("Table", within=f"#{id}").see(f"{id} .data")
        assert user.page.locator(f"#{id} .data thead th").all_inner_texts() == header
        if id == "surface":
            image = user.download("PNG", f"#{id}")
            assert image.startswith(b"\x89PNG") and len(image) > 50_000
        else:
            words = "".join(ElementTree.fromstring(user.download("SVG", f"#{id}")).itertext())
            assert user.text(f"#{id} h2") in words


def test_the_scenario_as_json_and_as_python(new_user, tmp_path):
    user = new_user(permissions=["clipboard-read", "clipboard-write"])
    user.open("/?preset=table-i&cancellation_db=85&name=it%27s+%22mine%22").press("Save")
    saved = user.download("Save as JSON")
    assert json.loads(saved) == {"version": 1, "preset": "table-i", "name": 'it\'s "mine"', "cancellation_db": 85}
    program = user.press("Copy as Python").page.evaluate("navigator.clipboard.readText()")
    printed = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True).stdout
    assert [f"{float(line.split()[1]):.1f}" for line in printed.splitlines()] == user.cards()

    other = new_user().open("/?distance_ar_m=20").press("Save")
    for content, words in ((b'{"cancelation_db": 3}', "did you mean"), (saved, "Loaded")):
        assert other.query() == {"distance_ar_m": "20"}
        other.page.set_input_files("#scenario-file", {"name": "s.json", "mimeType": "text/plain", "buffer": content})
        other.page.wait_for_selector(f"#save-status:has-text('{words}')")
    assert (other.settle().query(), other.cards()) == (user.query(), user.cards())
    other.complaints.remove("Failed to load resource: the server responded with a status of 400 (BAD REQUEST)")


@pytest.mark.parametrize("name", ["<b>x</b>", "=1+1", "</script><!--"])
def test_a_name_stays_text_and_the_report_opens_offline(new_user, tmp_path, name):
    user = new_user().open("/?" + urlencode({"name": name})).press("Pin").type("cancellation_db", "45")
    assert user.text(".scenario-name") == name
    assert user.page.locator("#ee-rate .legendtext").last.text_content() == f"Pinned: {name}"
    assert f"{name}: Efficiency" in "".join(ElementTree.fromstring(user.download("SVG", "#ee-rate")).itertext())
    assert table(user.download("CSV", "#ee-rate"))[1][-1] == "'" * name.startswith("=") + name

    path = tmp_path / "report.html"
    path.write_bytes(user.press("Save").download("HTML report"))
    reader = new_user(path.as_uri(), offline=True)
    reader.page.goto(path.as_uri())
    assert reader.text("h1") == reader.page.title() == name
    assert reader.cards() == expected_cards(cancellation_db=45)
    reader.page.wait_for_function("document.querySelectorAll('.js-plotly-plot .legend').length === 6")
    assert user.page.locator("main b").count() == reader.page.locator("main b").count() == 0
