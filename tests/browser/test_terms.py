"""What a newcomer can open on the first screen: the explanations of terms, and a chart's menu."""

import math

import pytest

from tests.browser.test_access import violations
from tests.live_files import export

SAID = {
    "Full duplex": "sends and receives at the same time",
    "slot": "One turn on the air",
    "Total suppression": "cancellation gives 60.0 dB and the antennas 83.5 dB",
    "−143.5\xa0dB": "red loop",
    "Which paper?": "arXiv:1801.01709",
}
FRAME = {"frame": "must exchange one round of data"}  # a phone's cards do not speak of it


def term(user, words):
    return user.page.locator(".term").get_by_text(words, exact=True)


@pytest.mark.parametrize("on_a_phone", [False, True], ids=["click", "tap"])
def test_each_term_is_marked_once_and_opens_its_sentence(new_user, on_a_phone):
    user = (
        new_user(size=(390, 750), has_touch=True, is_mobile=True)
        if on_a_phone
        else new_user(size=(1366, 650))
    )
    said = SAID if on_a_phone else SAID | FRAME
    assert sorted(user.open().page.locator(".term:visible").all_inner_texts()) == sorted(said)
    for words, sentence in said.items():
        use = term(user, words).tap if on_a_phone else term(user, words).click
        use()
        assert (
            sentence in user.text("#explanation[role=status]")
            and user.out_of_view("#explanation") == []
        )
        use()
        assert user.text("#explanation") == ""
    assert user.query() == {}, "the card under a term is not chosen"


def test_a_red_loop_itself_can_be_clicked(user):
    loop = user.open().box(".node.a .leak")
    user.page.mouse.click(loop["x"] + loop["width"] / 2, loop["y"] + 1)
    assert "red loop" in user.text("#explanation")
    user.page.click("#verdict .why")
    assert user.text("#explanation") == ""


def test_by_keyboard_and_through_a_drag(user):
    user.open().page.focus("#slider-cancellation_db")
    assert "60.0 dB" in user.key("Tab", "Enter").text("#explanation") and violations(user) == []
    user.grab("cancellation_db")(0.25)
    user.page.wait_for_selector("#explanation:has-text('gives 40.0')")
    user.page.mouse.up()
    # Table I's path loss over 5 cm, and the preset's isolation.
    antennas_db = 103.8 + 21 * math.log10(5e-5) + 70
    assert f"40.0 dB and the antennas {antennas_db:.1f} dB" in user.settle().text("#explanation")
    assert user.key("Escape").text("#explanation") == ""

    term(user, "Half duplex").click()
    assert "Full duplex" in user.drag("cancellation_db", 0.8).text(".headline")
    assert "takes turns" in user.text("#explanation")


def test_a_file_explains_its_terms_too(new_user, tmp_path):
    file = export(tmp_path / "live.html", "--slider", "cancellation_db")
    reader = new_user(file.as_uri()).open(file.as_uri())
    term(reader, "Total suppression").click()
    assert "gives 80.0 dB" in reader.drag("cancellation_db", 0.75).text("#explanation")
    term(reader, "slot").click()
    assert SAID["slot"] in reader.text("#explanation")


def test_a_charts_menu_closes_as_a_menu_does(user):
    def items():
        return user.page.locator(".menu-items > :visible").all_inner_texts()

    assert user.open().page.locator("#slots .chart-tools").inner_text() == "More" and items() == []
    user.open_menu("#slots").open_menu("#powers")
    assert items() == ["Table", "CSV", "SVG"] and user.out_of_view("#powers .menu-items") == []
    assert violations(user) == []
    user.key("Tab", "Escape")
    assert items() == [] and user.page.evaluate("document.activeElement.textContent") == "More"
    assert (
        user.key("Enter", "Tab", "Enter").page.is_visible("#powers .data table") and items() == []
    )
    user.open_menu("#slots").page.click("#verdict .why")
    assert items() == []
