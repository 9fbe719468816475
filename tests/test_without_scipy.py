"""Python in a browser has no SciPy.

All works there but the fit of one's own datasheet, and fading's intervals.
"""

import multiprocessing
import sys
from concurrent.futures import ProcessPoolExecutor

import pytest

# The project is imported inside the functions, so that the other process has hidden SciPy by then.


def hide_scipy():
    assert "scipy" not in sys.modules
    sys.modules["scipy"] = None


@pytest.fixture(scope="module")
def without_scipy():
    """Runs a function in a fresh process, in which importing SciPy fails."""
    with ProcessPoolExecutor(
        1, multiprocessing.get_context("spawn"), initializer=hide_scipy
    ) as pool:
        yield lambda function, *arguments: pool.submit(function, *arguments).result()


def all_panels(query, dragging=False):
    from callbacks.context import Context
    from callbacks.encoding import to_json
    from callbacks.pages import PANELS
    from tests.panels import address_of

    context = Context(address_of(f"draws=100&{query}"), dragging=dragging)
    return {id: to_json(panel.build(context)).decode() for id, panel in PANELS.items()}


def checked_lessons():
    from fdtwr_core.lessons import BUILT_IN, load_lessons

    lessons, problems = load_lessons(BUILT_IN)
    return list(lessons), problems


def named_scenarios():
    from fdtwr_core import named_radios, radio_scenario

    return {id: radio_scenario(id) for id in named_radios()}


def own_fit():
    from fdtwr_core import fit_radio

    return fit_radio({"Output (dBm)": [2, 5, 8, 11], "Draw (mW)": [92, 96, 102, 121]})


@pytest.mark.parametrize(
    ("query", "dragging"),
    [("", False), ("", True), ("preset=packets-802154&strategies=all&lesson=1", False)],
)
def test_every_panel_is_as_with_scipy_but_for_fadings_intervals(without_scipy, query, dragging):
    panels, usual = without_scipy(all_panels, query, dragging), all_panels(query, dragging)
    assert {id for id in usual if panels[id] != usual[id]} == {"fading"}
    assert "intervals need SciPy, and are left out" in panels["fading"]
    assert "<small>" not in panels["fading"]
    assert "% intervals" in usual["fading"] and "<small>" in usual["fading"]


def test_every_lesson_passes_its_check(without_scipy):
    ids, problems = without_scipy(checked_lessons)
    assert ids and not problems


def test_the_named_radios_work(without_scipy):
    assert without_scipy(named_scenarios) == named_scenarios()


def test_a_fit_says_what_it_needs(without_scipy):
    from fdtwr_core import InputError

    with pytest.raises(
        InputError, match=r"^fitting a datasheet needs SciPy, which is not installed here$"
    ):
        without_scipy(own_fit)
