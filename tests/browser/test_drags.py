"""The overview during a drag."""

from itertools import pairwise

import pytest

from fdtwr_core import solve
from tests.browser.user import ASKING, expected_cards

# All that the first screen shows, down to the paths of the charts.
PICTURE = """() => [
    ...[...document.querySelectorAll("#verdict, #cards, #scene, #ladder, #suppression")]
        .map((each) => [each.className, each.getAttribute("style"), each.innerHTML]),
    ...[...document.querySelectorAll(".instrument .plot :is(.trace path, .ytick text, .bartext)")]
        .map((each) => [each.getAttribute("d"), each.getAttribute("transform"), each.textContent]),
]"""
PLACES = """() => [
    ...document.querySelectorAll("#verdict, #scene, #ladder, .card, .instrument .plot")]
    .map((each) => JSON.stringify(each.getBoundingClientRect()))"""


def hold_back(user):
    """From now on no request reaches the server, until the function that this returns is called."""
    held = []
    user.page.route(ASKING, lambda route: held.append(route))

    def release():
        for route in held:
            route.continue_()
        user.page.unroute(ASKING)

    return release


def test_every_position_shows_the_solvers_result_without_the_server(user):
    user.open().page.focus("#slider-distance_rb_m")
    user.settle()
    release, places = hold_back(user), user.page.evaluate(PLACES)
    move, seen = user.grab("distance_rb_m"), []
    for share in (0.1, 0.35, 0.9, 0.5, 0):
        move(share)
        distance = float(user.page.input_value("#field-distance_rb_m"))
        results = solve(distance_rb_m=distance)
        assert user.cards() == expected_cards(distance_rb_m=distance)
        assert user.text("#scene .hop.rb .length") == f"{distance:g} m"
        sent = [result.powers_w[0]["a"] for result in results.values()]
        expected = [pytest.approx(watts, rel=1e-3) if watts == watts else None for watts in sent]
        user.page.wait_for_function(
            "() => new Promise((done) => requestAnimationFrame(() => setTimeout(done, 150, 1)))"
        )
        bars = user.traces("powers")["Power sent"]["y"]
        assert [bars[n] and 10 ** ((bars[n] - 430) / 10) for n in (0, 3, 7)] == expected
        curve = user.traces("ee-rate")["Half duplex"]
        exact = solve(distance_rb_m=distance, total_rate_mbps=curve["x"][2])["hd-2ts"].ee_mbit_per_j
        assert curve["y"][2] == pytest.approx(exact, rel=0.01)
        assert user.page.evaluate(PLACES) == places
        seen.append(user.cards())
    assert any("Infeasible" in cards for cards in seen)
    assert all(one != other for one, other in pairwise(seen))
    release()
    user.page.mouse.up()
    user.settle()


@pytest.mark.parametrize(
    ("key", "share"), [("pa_efficiency", 0.9), ("total_rate_mbps", 0.5), ("forward_share", 1)]
)
def test_at_rest_the_page_is_what_a_fresh_load_shows(user, key, share):
    user.open().page.focus(f"#slider-{key}")
    move = user.settle().grab(key)
    for passing in (0.05, 1, share):
        move(passing)
    user.page.mouse.up()
    dragged = user.settle().page.evaluate(PICTURE)
    assert dragged == user.open(user.page.url).page.evaluate(PICTURE)


def test_an_answer_that_comes_late_is_never_shown_as_the_present_one(user):
    user.open()
    user.page.evaluate("""() => new MutationObserver(() => (window.shown ??= []).push(
        document.querySelector("#card-fd-1ts strong").textContent)
    ).observe(document.querySelector("#card-fd-1ts strong"),
        { subtree: true, characterData: true })""")
    release = hold_back(user)
    with user.page.expect_request(ASKING):
        user.page.fill("#field-cancellation_db", "40")
    user.page.fill("#field-cancellation_db", "35")
    user.page.wait_for_function(
        "() => getComputedStyle(document.querySelector('#cards')).opacity < 0.5"
    )
    release()
    assert user.settle().page.evaluate("window.shown") == expected_cards(cancellation_db=35)[:1]
    assert user.page.locator(".waiting:visible").count() == 0


def test_positions_prefetched_for_one_scenario_are_not_played_under_another(user):
    user.open().page.focus("#slider-cancellation_db")
    user.settle().type("pa_efficiency", "0.7")
    release = hold_back(user)
    user.grab("cancellation_db")(0.25)
    assert user.cards() == expected_cards(pa_efficiency=0.7)
    assert "waiting" in user.page.get_attribute("#cards", "class")
    release()
    user.page.wait_for_selector("#cards:not(.waiting)")
    assert user.cards() == expected_cards(pa_efficiency=0.7, cancellation_db=40)
    user.page.mouse.up()
    user.settle()
