"""The winner along each slider's track."""

from io import BytesIO

import pytest
from PIL import Image, ImageColor

from fdtwr_core.drawing.looks import LIGHT
from tests.live_files import export

RATE, CANCELLATION = "total_rate_mbps", "cancellation_db"
WINNERS = {
    ImageColor.getrgb(LIGHT[f"series{n}"]): id
    for n, id in enumerate(["fd-1ts", "fd-2ts", "hd-2ts"])
}
THUMB_PX = 18


def painted(user, key, *shares):
    """The strategy whose colour the track has where the thumb would stand; None for any other."""
    box, screen = user.box(f"#slider-{key}"), Image.open(BytesIO(user.page.screenshot()))
    start, length = box["x"] + THUMB_PX / 2, box["width"] - THUMB_PX
    middle = int(box["y"] + box["height"] / 2)
    colours = (screen.getpixel((int(start + share * length), middle))[:3] for share in shares)
    return [WINNERS.get(colour) for colour in colours]


def words(user):
    return " ".join(user.text(".who-wins:visible").split())


def test_a_track_shows_the_winners_and_says_where_they_change(user):
    user.open()
    assert painted(user, RATE, 0.1, 0.66, 0.69) == ["hd-2ts", "fd-1ts", None]
    assert painted(user, "forward_share", 0.29, 0.33, 0.98) == ["fd-2ts", "fd-1ts", "fd-2ts"]
    user.page.hover(f"#slider-{RATE}")
    assert "Full, 1 slot: 57.3 to 135.8 Mbps. Nothing feasible: from 135.8 Mbps." in words(user)
    user.page.focus(f"#field-{CANCELLATION}")
    user.key("Tab", "Tab")
    assert "Half duplex: up to 41.3 dB." in words(user)
    assert user.key("Escape").page.locator(".who-wins:visible").count() == 0


def test_a_drag_keeps_its_own_track_and_the_others_follow_at_rest(user):
    user.open()
    move, asked = user.grab(RATE), len(user.requests)

    def has_asked_for_tracks():
        return any('"tracks"' in (each.post_data or "") for each in user.requests[asked:])

    for share in (0.3, 0.2, 0.1):
        move(share)
    assert painted(user, RATE, 0.2, 0.5) == ["hd-2ts", "fd-1ts"]
    assert not has_asked_for_tracks()
    user.page.mouse.up()
    assert painted(user.settle(), "pa_efficiency", 0.6) == ["hd-2ts"]
    assert has_asked_for_tracks()
    assert not user.page.locator(".who-wins:visible").count(), "they would cover the result"
    assert painted(user.back(), "pa_efficiency", 0.6) == ["fd-1ts"]


@pytest.mark.parametrize("in_a_file", [False, True])
def test_a_lesson_shows_the_track_only_once_its_question_is_answered(in_a_file, new_user, tmp_path):
    if in_a_file:
        file = export(tmp_path / "lesson.html", "--lesson", "3").as_uri()
        user = new_user(file, offline=True).open(file)
    else:
        user = new_user().open("/learn?lesson=3")
    user.page.hover(f"#slider-{CANCELLATION}")
    assert painted(user, CANCELLATION, 0.22, 0.8) == [None, None]
    assert user.page.locator(".who-wins:not(:empty)").count() == 0
    user.page.locator(".choice").first.click()
    assert painted(user.settle(), CANCELLATION, 0.22, 0.8) == ["hd-2ts", "fd-1ts"]
    assert user.press("Next step", role="link").page.locator(".with-winners").count() == 0


def test_a_hop_that_returns_to_its_usual_value_leaves_the_address(user):
    user.open("/?distance_m=80")
    assert user.field("distance_ar_m") == user.field("distance_rb_m") == "80"
    assert user.type("distance_ar_m", "60").type("distance_ar_m", "80").query() == {
        "distance_m": "80"
    }
