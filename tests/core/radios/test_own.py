"""A user's own radio under another preset."""

import pytest

from fdtwr_core import Scenario, fit_radio
from fdtwr_core.inputs.presets import PRESETS
from fdtwr_core.radios.own import own_nodes, preset_note, with_radios_of

TABLE = b"dBm,mW\n0,21\n10,30\n20,120"  # 20 mW and an ideal amplifier
SENSORS = Scenario("packets-802154")


@pytest.mark.parametrize("nodes", ["arb", "r", "ab"])
def test_it_goes_to_the_same_nodes_with_its_own_sleeping_power(nodes):
    radio = fit_radio(TABLE, idle_mw=0.01)
    before = radio.apply(Scenario(), nodes)
    assert own_nodes(before) == list(nodes)
    kept = with_radios_of(before, SENSORS)
    assert kept.resolved() == radio.apply(SENSORS, nodes).resolved()
    assert (kept[f"max_power_{nodes[0]}_dbm"], kept[f"idle_power_{nodes[0]}_mw"]) == (20, 0.01)


def test_a_sleeping_power_that_was_never_given_is_the_new_presets():
    kept = with_radios_of(fit_radio(TABLE).apply(Scenario()), SENSORS)
    assert [kept[f"idle_power_{node}_mw"] for node in "arb"] == [SENSORS["idle_power_a_mw"]] * 3


@pytest.mark.parametrize("preset", PRESETS)
def test_a_preset_with_a_slider_moved_has_no_radio_of_the_users(preset):
    moved = Scenario(preset, pa_efficiency=0.123)
    assert (own_nodes(moved), preset_note(moved)) == ([], PRESETS[preset].note)


def test_a_presets_note_does_not_name_radios_that_are_gone():
    assert "CC2420" in preset_note(SENSORS)
    assert "CC2420" not in preset_note(fit_radio(TABLE).apply(SENSORS, "r"))
