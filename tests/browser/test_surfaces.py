"""The 3D view and the map beside it."""

import base64
import re

import numpy as np
import pytest

from fdtwr_core import solve
from tests.browser.pixels import PAINTED_EDGES

EYE = "_fullLayout.scene._scene.getCamera().eye"
DISTANCE = """(({ eye, center }) =>
    Math.hypot(eye.x - center.x, eye.y - center.y, eye.z - center.z))(
    plot._fullLayout.scene._scene.getCamera())"""
FILMS = "data.filter(({ type }) => type === 'mesh3d')"
WITHOUT_WEBGL = """const usual = HTMLCanvasElement.prototype.getContext;
HTMLCanvasElement.prototype.getContext = function (kind, ...more) {
    return kind.includes("webgl") && !window.webglIsBack ? null : usual.call(this, kind, ...more);
};"""


def eye(user):
    return user.plot("surface", EYE)


def wait_for(user, expression, id="surface"):
    user.page.wait_for_function(
        f"() => {{ const plot = document.querySelector('#{id} .plot'); return {expression} }}"
    )


def wait_for_eye_to_leave(user, place):
    wait_for(user, f"Math.hypot(plot.{EYE}.x - {place['x']}, plot.{EYE}.y - {place['y']}) > 0.05")


def turn(user, right, down):
    x, y = user.middle("#surface .plot")
    user.page.mouse.move(x, y)
    user.page.mouse.down()
    user.page.mouse.move(x + right, y + down, steps=3)
    user.page.mouse.up()
    user.page.mouse.move(0, 0)
    return user.settle()


def painted(user, id="surface"):
    """The edges of all that the scene draws, and of what is coloured, as shares of its picture."""
    picture = user.page.locator(f"#{id} canvas").screenshot(
        style=".legend, .reset-view { visibility: hidden }"
    )
    return user.page.evaluate(PAINTED_EDGES, base64.b64encode(picture).decode())


def numbers(user, *keys):
    return [float(user.query()[key]) for key in keys]


@pytest.mark.parametrize("axes", ["", "x=forward_share&y=cancellation_db", "y=cancellation_db"])
def test_the_surface_is_wide_and_whole_however_it_is_turned(new_user, axes):
    user = new_user(size=(1366, 650)).open(f"/surfaces?{axes}")
    left, right, _, _ = painted(user)["coloured"]
    assert (right - left) * user.box("#surface canvas")["width"] >= 0.6 * user.box("#surface")[
        "width"
    ]
    assert user.out_of_view("#surface canvas") == []
    for by in [(0, 0), (130, 0), (110, 90), (150, -130)]:
        left, right, top, bottom = painted(turn(user, *by) if any(by) else user)["all"]
        assert min(left, top) > 0 and max(right, bottom) < 1, by


def test_a_hidden_part_and_a_turned_view_outlast_a_drag(user):
    assert user.open("/surfaces").surface_colours("surface") == 2, "half duplex wins nowhere"
    home = eye(user)
    user.page.click("#surface .legend [data-strategy=fd-2ts]")
    wait_for(user, f"plot.{FILMS}.some(({{ visible }}) => visible === 'legendonly')")
    turn(user, 80, 10).drag("total_rate_mbps", 0.25)
    hidden = user.plot(
        "surface",
        "data.filter(({ visible }) => visible === 'legendonly').map((t) => t.legendgroup)",
    )
    assert set(hidden) == {"fd-2ts"}
    assert eye(user) != pytest.approx(home, abs=0.05)
    assert eye(user.press("Reset view", within="#surface")) == pytest.approx(home, abs=1e-3)

    user.choose("surface", "hd-2ts").reload()
    assert user.surface_colours("surface") == 1 and user.query()["surface"] == "hd-2ts"


def test_the_surfaces_follow_a_drag_coarsely_and_keep_the_camera(user):
    user.open("/surfaces?y=cancellation_db&surface=all")
    assert user.surface_colours("surface") == 3
    home = eye(user)
    wait_for_eye_to_leave(turn(user, 100, 20), home)
    turned = eye(user.settle())
    assert user.query() == {"y": "cancellation_db", "surface": "all"}, "a rotation is no click"

    points = f"{FILMS}.flatMap(({{ z }}) => z).length"
    fine = user.plot("surface", points)
    user.grab("total_rate_mbps")(0.2)
    wait_for(user, f"plot.{points} < {fine / 3}")
    user.page.mouse.up()
    assert user.settle().plot("surface", points) > fine / 2
    assert eye(user) == pytest.approx(turned, abs=1e-3)

    def drawn_and_exact():
        film = user.plot("surface", f"{FILMS}.find(({{ name }}) => name === 'Half duplex')")
        (rate,) = numbers(user, "total_rate_mbps")
        return film["z"], solve(total_rate_mbps=rate, pa_efficiency=film["x"])["hd-2ts"]

    drawn, exact = drawn_and_exact()
    np.testing.assert_allclose(drawn, exact.ee_mbit_per_j, rtol=1e-3)
    user.choose("z", "time")
    drawn, exact = drawn_and_exact()
    np.testing.assert_allclose(drawn, sum(exact.durations_ms), rtol=1e-3)
    assert user.choose("x", "cancellation_db").query()["y"] == "pa_efficiency"


def test_under_a_drag_the_maps_areas_keep_to_their_borders(user):
    move = user.open("/surfaces").grab("distance_rb_m")
    for share in (0.24, 0.22, 0.2):
        before = user.page.get_attribute("#winners .js-line", "d")
        move(share)
        user.page.wait_for_function(
            "(d) => document.querySelector('#winners .js-line').getAttribute('d') !== d", arg=before
        )
    area, border = user.page.evaluate("""() => ["fill", "line"].map((part) => {
        const { y, height } = document.querySelector(`#winners .js-${part}`).getBBox();
        return [y, height];
    })""")
    assert area == pytest.approx(border, abs=0.1)
    user.page.mouse.up()
    user.settle()


def test_the_view_comes_back_from_nothing_feasible_and_from_a_lost_context(user):
    user.open("/surfaces?total_rate_mbps=500&surface=all")
    assert "Nothing is feasible" in user.page.locator("#surface .annotation").text_content()
    assert user.surface_colours("surface") == 0
    assert user.type("total_rate_mbps", "65").surface_colours("surface") == 3

    user.plot(
        "surface",
        "querySelector('canvas').getContext('webgl')"
        ".getExtension('WEBGL_lose_context').loseContext()",
    )
    wait_for(user, "plot.querySelector('canvas')?.getContext('webgl').isContextLost() === false")
    assert user.settle().surface_colours("surface") == 3
    user.complaints[:] = [each for each in user.complaints if "CONTEXT_LOST_WEBGL" not in each]

    user.page.hover("#surface .legend [data-strategy=hd-2ts]")
    wait_for(
        user,
        f"plot.{FILMS}.every(({{ name, opacity }}) => opacity > 0.5 === (name === 'Half duplex'))",
    )


def test_the_wheel_scrolls_and_zoom_takes_a_key_or_a_pinch(new_user):
    user = new_user(size=(1366, 600), has_touch=True).open("/surfaces")
    home = eye(user)
    user.page.mouse.move(*user.middle("#surface .plot"))
    user.page.mouse.wheel(0, 60)
    user.page.wait_for_function("() => scrollY >= 60")
    assert eye(user) == pytest.approx(home)
    user.page.keyboard.down("Control")
    user.page.mouse.wheel(0, -150)
    user.page.keyboard.up("Control")
    wait_for_eye_to_leave(user, home)

    (x, y), screen = user.middle("#surface .plot"), user.page.context.new_cdp_session(user.page)
    before = user.settle().page.locator("#surface .plot").evaluate(f"plot => {DISTANCE}")
    for kind, gap in (("touchStart", 40), ("touchMove", 60), ("touchMove", 80), ("touchEnd", 0)):
        fingers = [{"x": x + side * gap, "y": y} for side in (-1, 1) if gap]
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
    wait_for(user, f"Math.abs({DISTANCE} / {before} - 0.5) < 0.05")
    assert user.settle().query() == {}, "a pinch is no click"


def test_the_map_and_the_surfaces_move_the_sliders(user):
    mouse, keys = user.page.mouse, ("total_rate_mbps", "cancellation_db")
    user.open("/surfaces?x=total_rate_mbps&y=cancellation_db")
    mouse.move(*user.place("winners", 75, 70))
    assert re.search(r"Leads by \d+", user.page.locator("#winners .hovertext").text_content())
    mouse.click(*user.place("winners", 160, 80))
    assert numbers(user.settle(), *keys) == pytest.approx([160, 80], abs=1.5)
    assert "None of the compared" in user.text("#verdict")

    mouse.down()
    mouse.move(*user.place("winners", 30, 40), steps=3)
    user.page.wait_for_selector("#verdict:has-text('Half duplex wins')")
    mouse.up()
    assert numbers(user.settle(), *keys) == pytest.approx([30, 40], abs=1.5)
    assert numbers(user.back(), *keys) == pytest.approx([160, 80], abs=1.5), "the drag is one step"
    user.forward()

    x, y = user.middle("#surface .plot")
    mouse.move(x, y - 75, steps=3)  # the middle is on a wall
    shown = float(
        re.search(r"Total rate \(Mbps\): ([\d.]+)", user.page.text_content("#surface .hovertext"))[
            1
        ]
    )
    mouse.down()
    mouse.up()
    wait_for(
        user,
        f"Math.abs(new URLSearchParams(location.search).get('total_rate_mbps') - {shown}) <= 0.5",
    )


def test_without_webgl_the_surfaces_are_contours(user):
    user.page.add_init_script(WITHOUT_WEBGL)
    user.open("/surfaces?preset=battery-sensors&x=total_rate_mbps&y=cancellation_db&surface=all")
    assert "WebGL" in user.text("#surface .summary")
    assert user.page.locator("#surface .contour").count() == 3
    assert user.page.locator("#surface a[href^=http]").count() == 0

    last = user.page.locator("#surface .nsewdrag").last.bounding_box()
    user.page.mouse.click(last["x"] + last["width"] / 2, last["y"] + last["height"] / 4)
    low, high = user.plot("surface", "layout.xaxis.range")
    assert user.plot("surface", "layout.xaxis.title.text") == "Total rate (kbit/s)"
    assert numbers(user.settle(), "total_rate_mbps", "cancellation_db") == pytest.approx(
        [10 ** ((low + high) / 2) / 1000, 80], rel=0.08
    )

    user.page.evaluate("window.webglIsBack = true")
    assert user.type("cancellation_db", "70").surface_colours("surface") == 3
