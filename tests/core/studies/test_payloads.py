"""A protocol's largest packet: 127 − 11 bytes in 802.15.4, and 255 in LoRa."""

import pytest

from fdtwr_core import Scenario, best_mix, solve
from fdtwr_core.studies.sweeps import slider_stops

LIMITS = [("packets-802154", 116), ("packets-lora", 255)]


def packet_bytes(total_mbps, split, frame_ms):
    return total_mbps * 1e6 * max(split, 1 - split) * frame_ms / 1e3 / 8


@pytest.mark.parametrize(("preset", "most"), LIMITS)
@pytest.mark.parametrize("split", [0.5, 0.2])
def test_a_mix_fills_its_packets_and_no_more(preset, most, split):
    scenario = Scenario(preset, forward_share=split)
    mix = best_mix(scenario, strategies="all")
    largest = max(packet_bytes(part.total_rate_mbps, part.forward_share, scenario["frame_ms"]) for part in mix.parts)
    assert 0.99 * most < largest < most * (1 + 1e-8)


def test_the_mix_is_full_frames_and_empty_ones():
    """20 bytes a frame are one full packet in 5.8 frames, and an empty frame costs two radios' sleep."""
    scenario = Scenario("packets-802154")
    full = solve(scenario, total_rate_mbps=2 * 116 * 8e-6, strategies=["direct-hd"])["direct-hd"]
    share, asleep_mj = 20 / 116, 2 * scenario["idle_power_a_mw"]
    bits_per_mj = 2 * 20 * 8 / (share * full.energy_mj + (1 - share) * asleep_mj)
    assert best_mix(scenario, strategies=["direct-hd"]).ee_mbit_per_j == pytest.approx(bits_per_mj / 1e3, rel=1e-3)


@pytest.mark.parametrize(("preset", "most"), LIMITS)
@pytest.mark.parametrize("split", [0.5, 0.9])
def test_the_rates_slider_ends_at_it(preset, most, split):
    scenario = Scenario(preset, forward_share=split)
    stops = slider_stops(scenario, "total_rate_mbps")
    assert stops == sorted(set(stops))
    assert 0.999 * most < packet_bytes(stops[-1], split, scenario["frame_ms"]) < most * (1 + 1e-9)


def test_a_plain_solve_past_it_keeps_its_number_and_says_so(fdtwr):
    def solved(rate):
        return fdtwr("solve", "--set", "preset=packets-802154", "--set", f"total_rate_mbps={rate}")

    assert "These packets hold 250 bytes, but the protocol allows 116." in solved("4 kbps").err
    assert f"{solve(preset='packets-802154', total_rate_mbps=0.004)['hd-2ts'].ee_mbit_per_j:.3g}" in solved(0.004).out
    assert "protocol" not in solved("1856 bps").err
