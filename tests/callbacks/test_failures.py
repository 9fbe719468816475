"""A panel whose builder fails takes no other with it."""

from dataclasses import replace

import pytest

from callbacks.pages import PANELS
from callbacks.request import PanelRequest
from fdtwr_core import InputError
from tests.panels import address_of, new_delivery


@pytest.fixture
def spoil(monkeypatch):
    def with_error(id, error):
        def build(_context):
            raise error

        monkeypatch.setitem(PANELS, id, replace(PANELS[id], build=build))

    return with_error


def asking(*ids, **more):
    return PanelRequest(serial=1, query="", panels=dict.fromkeys(ids, ""), **more)


@pytest.mark.parametrize(
    "more", [{}, {"positions": {"total_rate_mbps": [65.0, 20.0]}}], ids=["at rest", "prefetch"]
)
def test_the_others_arrive_and_the_fault_is_logged_once(spoil, caplog, more):
    spoil("cards", ZeroDivisionError("a detail"))
    answer = new_delivery().answer(asking("scene", "cards", "verdict", **more))
    assert [*answer["panels"]] == ["scene", "verdict"]
    assert "52.7" in answer["panels"]["verdict"]["encoded"]
    assert [*answer["failed"]] == ["cards"] and "a detail" not in str(answer)
    assert caplog.text.count("ZeroDivisionError: a detail") == 1


def test_a_builders_refusal_is_told_and_not_kept(spoil, monkeypatch, caplog):
    delivery = new_delivery()
    spoil("cards", InputError("total_rate_mbps is too low for this"))
    assert delivery.answer(asking("cards"))["failed"] == {"cards": "Total rate is too low for this"}
    assert caplog.text == ""
    monkeypatch.undo()
    assert "52.7" in delivery.answer(asking("cards"))["panels"]["cards"]["encoded"]


def test_a_page_opens_without_it_but_a_report_is_not_made(spoil):
    spoil("cards", ZeroDivisionError())
    assert [*new_delivery().sound_contents(address_of(""), "cards", "verdict")] == ["verdict"]
    with pytest.raises(ZeroDivisionError):
        new_delivery().contents(address_of(""), "cards", "verdict")
