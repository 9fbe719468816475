"""A lesson at a projector and on paper."""

import re
import subprocess

import pytest

from tests.browser.user import expected_cards
from tests.harness import FDTWR
from tests.live_files import export
from tests.panels import catalogue

LESSONS = catalogue().lessons
SCROLLS = """() => [document.documentElement, document.querySelector("#lesson")]
    .some((each) => each.scrollHeight > each.clientHeight || each.scrollWidth > each.clientWidth)"""
PARTS = (
    "#lesson :is(.choice, .entry, .reveal, .button):visible, :is(#lesson-figure, #lesson-results, "
    ".slider):visible"
)


def place(user):
    return user.page.get_attribute("#lesson .step", "data-place").strip()


def pages_in(pdf):
    return len(re.findall(rb"/Type /Page\b", pdf))


@pytest.mark.parametrize("size", [(1366, 650), (1024, 768)], ids=str)
def test_a_clicker_goes_through_every_step_and_each_fits(new_user, size):
    user = new_user(size=size).open("/learn?lesson=three-ways&present=on")
    for id, lesson in LESSONS.items():
        for number, step in enumerate(lesson.steps, 1):
            for now in (f"{id} {number}", f"{id} {number} 0"):
                assert place(user) == now
                assert not user.page.evaluate(SCROLLS) and user.out_of_view(PARTS) == [], now
                assert (
                    user.page.locator(".slider:visible input")
                    .get_attribute("id")
                    .endswith(f"-{step.slider}")
                )
                was_last = user.page.is_visible("#lesson .the-end")
                assert was_last == (place(user.key("PageDown")) == now), now


def test_pin_stays_on_the_slide_and_keeps_the_efficiencies(new_user):
    user = new_user(size=(1024, 768)).open("/learn?lesson=three-ways&step=3&guess=0&present=on")
    user.press("Pin").type("total_rate_mbps", "40")
    assert place(user) == "three-ways 3 0" and user.page.is_visible("#lesson-figure")
    shown = user.text("#lesson-results")
    assert re.findall(r"Pinned: ([\d.]+) Mbit/J", shown) == expected_cards()
    assert re.findall(r"^([\d.]+) Mbit/J", shown, re.M) == expected_cards(total_rate_mbps=40)
    assert not user.page.evaluate(SCROLLS) and user.out_of_view("#lesson .drift") == []


@pytest.mark.parametrize("present", ["on", "off"])
def test_on_a_phone_a_lessons_slider_and_figure_are_in_view_together(new_user, present):
    user = new_user(size=(390, 664)).open(f"/learn?lesson=three-ways&guess=0&present={present}")
    if present == "off":  # only a slide has its controls unfolded
        user.page.click(".dock-handle")
    user.settle().drag("total_rate_mbps", 0.6)
    plot = user.box("#lesson-figure .plot")
    assert 0 <= plot["y"] < user.box("#controls")["y"] - plot["height"]
    assert user.out_of_view("#slider-total_rate_mbps") == []


def test_digits_choose_and_a_slider_keeps_its_arrows(new_user):
    user = new_user(size=(1366, 650)).open("/learn?lesson=three-ways").press("Present")
    assert (
        user.page.locator("#lesson").evaluate("box => parseFloat(getComputedStyle(box).fontSize)")
        >= 18
    )
    assert user.key("3").text(".reveal").startswith("Not so.")
    user.page.focus("#slider-total_rate_mbps")
    assert (
        place(user.key("ArrowRight")) == "three-ways 1 3" and user.field("total_rate_mbps") == "66"
    )
    assert re.findall(r"[\d.]+(?= Mbit/J)", user.text("#lesson-results")) == expected_cards(
        total_rate_mbps=66
    )
    assert not user.page.evaluate(SCROLLS) and user.out_of_view("#lesson .drift") == []
    assert place(user.key("PageDown", "PageDown", "PageDown")) == "three-ways 3", (
        "no quick press is lost"
    )
    assert place(user.key("ArrowLeft")) == "three-ways 2 0", "the slider has let go of the arrows"
    assert place(user.key("PageUp")) == "three-ways 2"


def test_a_typed_answer_is_judged_in_any_unit(user):
    user.open("/learn?lesson=your-own-numbers")
    user.page.click("text=Next step")
    (right,) = [
        step.task.answer for step in LESSONS["your-own-numbers"].steps if step.task.unit == "ms"
    ]
    for text, verdict in [(f"{right * 1.03:.3f}", "Not so."), (f"{right * 1010:.0f} µs", "Right.")]:
        user.settle().page.fill("#reply", text)
        assert user.key("Enter").text(".reveal").startswith(verdict)
    assert user.reload().text(".reveal").startswith("Right.")
    user.page.fill("#reply", "5 kg")
    assert (
        user.key("Enter").text("#reply-message")
        == "“5 kg” is not understood. Give a number, in ms."
    )
    assert (
        user.text(".reveal").startswith("The answer is")
        and user.page.input_value("#reply") == "5 kg"
    )
    assert user.back().text(".reveal").startswith("Right.") and user.text("#reply-message") == ""


def test_on_a_slide_an_answer_is_simply_typed(user):
    user.open("/learn?lesson=your-own-numbers").press("Present").page.keyboard.type("48.5")
    assert user.key("Enter").text(".reveal").startswith("Right.")
    assert place(user.key("ArrowRight")) == "your-own-numbers 2"


def test_a_clickers_keys_neither_type_nor_wipe_a_reply(user):
    first = "your-own-numbers 1"
    user.open("/learn?lesson=your-own-numbers").press("Present")
    assert (
        user.key(".").page.input_value("#reply") == ""
        and place(user.key("ArrowRight")) == f"{first} 0"
    )
    for forward in ("ArrowRight", "ArrowDown", "PageDown"):
        assert place(user.key("ArrowLeft")) == first
        assert user.key(*"48.5", forward).text(".reveal").startswith("Right."), forward
    assert (
        user.key("ArrowUp")
        .key(*"12")
        .press("Show the answer")
        .text(".reveal")
        .startswith("Not so.")
    )
    assert user.key("ArrowUp").key(*".5", "Enter").query()["reply"] == "0.5"
    assert (
        "not understood" in user.key("ArrowUp").key(*"4x", "PageDown").text("#reply-message")
        and place(user) == first
    )
    assert place(user.key("PageDown")) == f"{first} 0", "a second press goes on"
    user.key("ArrowUp").page.click("#reply")
    assert place(user.key("ArrowRight", "ArrowRight")) == "your-own-numbers 2", (
        "an empty field keeps no arrow"
    )


def test_space_turns_slides_unless_the_keyboard_has_reached_a_button(user):
    user.open("/learn?lesson=three-ways").press("Present")
    assert place(user.key("Space", "Space")) == "three-ways 2" and user.query()["present"] == "on"
    assert place(user.key("Shift+Space")) == "three-ways 1 0"
    user.page.focus(".choice")
    assert place(user.key("Tab", "Space")) == "three-ways 1 2"


def test_a_file_goes_from_each_of_its_lessons_to_the_next(new_user, tmp_path):
    file = export(tmp_path / "two.html", "--lessons", "3", "12")
    last = len(LESSONS["enough-cancellation"].steps)
    reader = new_user(file.as_uri()).open(
        f"{file.as_uri()}#?lesson=enough-cancellation&step={last}&present=on"
    )
    assert place(reader.key("PageDown", "PageDown")) == "your-own-numbers 1"
    reader.page.fill("#reply", "４８．５")
    assert reader.key("PageDown").text(".reveal").startswith("Right.")
    assert place(reader.key("PageUp", "PageUp")) == f"enough-cancellation {last} 0"


def test_present_keeps_the_what_if_line_and_the_pinned_legend(new_user):
    user = new_user(size=(1366, 650)).open(
        "/?pa_model=fitted&strategies=all&pin=total_rate_mbps%3D30&present=on"
    )
    assert user.page.locator("#verdict .kept:visible").count() == 1
    assert user.page.locator("#ee-rate .legendtext").all_text_contents() == ["Pinned"]


def test_a_handout_has_every_step_and_answers_only_if_wanted(user):
    steps = LESSONS["when-a-relay-pays"].steps
    user.open("/learn?lesson=when-a-relay-pays")
    for wanted in (False, True):
        user.page.emulate_media(media="screen")
        user.page.set_checked("#print-answers", wanted)
        user.page.emulate_media(media="print")
        printed = user.text("body")
        assert all(printed.count(step.task.question) >= 1 for step in steps)
        assert [step.explanation.replace("\xa0", " ") in printed for step in steps] == [
            wanted
        ] * len(steps)
        assert pages_in(user.page.pdf(format="A4")) <= 2


def test_homework_prints_a_page_for_each_student(new_user, tmp_path):
    (tmp_path / "class.csv").write_text("Name\nStudent 1\nStudent 2\nStudent 3\n")
    subprocess.run(
        [*FDTWR, "homework", "12", "--students", "class.csv", "-o", "out"], cwd=tmp_path, check=True
    )
    page = new_user(address := (tmp_path / "out/sheets.html").as_uri()).page
    page.goto(address)
    assert [pages_in(page.pdf(format=paper)) for paper in ("A4", "Letter")] == [3, 3]
