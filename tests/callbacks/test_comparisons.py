"""What the overview says against a pinned scenario."""

import re

import pytest

from fdtwr_core import solve
from fdtwr_core.physics.strategies import STRATEGIES
from tests.harness import AMPLIFY
from tests.panels import content, html, text, words_of


def test_each_row_shows_its_gain_and_the_greatest_is_named():
    query = "strategies=all&pin=preset%3Dpaper&total_rate_mbps=30"
    before, now = solve(strategies="all"), solve(total_rate_mbps=30, strategies="all")
    gains = {
        id: 100 * (now[id].ee_mbit_per_j / before[id].ee_mbit_per_j - 1)
        for id in now
        if before[id].feasible
    }
    rows = dict(
        re.findall(
            r'<tr id="card-([\w-]+)".*?<td class="change"><b>(.*?)</b>', html(query, "cards")
        )
    )
    assert rows.keys() == now.keys()
    for id, shown in rows.items():
        if gains.get(id, 0) > 900:
            assert shown == f"× {1 + gains[id] / 100:.0f}"
        elif id in gains:
            assert float(shown.replace("−", "-").removesuffix("%")) == pytest.approx(
                gains[id], abs=0.5
            )
        else:
            assert shown == "new"
    assert "Newly feasible: plain relaying, four slots" in text(query, "cards")
    greatest = max(gains, key=gains.get)
    said = text(query.replace("all", ",".join(gains)), "cards")
    assert f"Greatest gain ({rows[greatest]}): {STRATEGIES[greatest].name.lower()}" in said


def test_losing_a_strategy_is_the_greatest_loss():
    """With no cancellation to speak of, the four full-duplex ones are lost, and nothing else
    changes.
    """
    said = text("strategies=all&pin=preset%3Dpaper&cancellation_db=0", "cards")
    assert said.startswith("No longer feasible: 4 strategies") and "No change" not in said
    assert text("strategies=all&pin=preset%3Dpaper&frame_ms=5", "cards").startswith(
        "No change since the pin"
    )


def test_a_pinned_value_of_another_size_keeps_its_unit():
    assert "Pinned: 52.7 Mbit/J" in text("preset=packets-802154&pin=preset%3Dpaper", "cards")
    assert "was 52.7 Mbit/J" in text(
        "preset=packets-802154&pin=preset%3Dpaper&strategies=all", "cards"
    )


@pytest.mark.parametrize("id", ["ee-rate", "ee-parameter"])
def test_pinned_curves_outside_the_range_do_not_flatten_the_others(id):
    alone, pinned = (
        content(f"preset=packets-lora{pin}", id)["layout"] for pin in ("", "&pin=preset%3Dpaper")
    )
    assert pinned["yaxis"]["range"][1] <= 3 * alone["yaxis"]["range"][1]
    notes = [words_of(each["text"]) for each in pinned["annotations"] if each["visible"]]
    assert len(notes) == 1 and re.fullmatch(
        r"Pinned: up to [\d.]+ Mbit/J, outside this range", notes[0]
    )


def test_no_card_is_behind_one_that_it_ties_with():
    """The verdict names the first as the winner, though rounding favours the second."""
    cards = html("strategies=my-af-hd,af-hd", "cards", plugins=[AMPLIFY])
    assert re.findall(r'data-standing="(\w+)"', cards) == ["best", "best"]
