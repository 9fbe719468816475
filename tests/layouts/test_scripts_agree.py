"""The scripts place the relay, and choose a unit, as Python does."""

import numpy as np

from fdtwr_core.drawing.units import LADDERS, suited
from fdtwr_core.inputs.parameters import NUMBERS
from fdtwr_core.physics.geometry import relay_keys
from layouts.base import words
from tests.layouts.scripts import in_script


def test_the_relay_gets_the_same_keys_but_for_rounding():
    random = np.random.default_rng(0)
    spots = [(0, 0, 100), (100, 0, 100), (0.3, 0, 100), (30, 0, 100), (-20, 0, 100), (3, 4, 0)]
    for apart in 10 ** random.uniform(-0.5, 5.3, 300):  # past both limits of a hop's length
        spots.append((apart * random.uniform(-1, 2), apart * random.uniform(0, 1), apart))
    found = in_script("controls/scene.mjs", "relayAt", [([x, y], apart) for x, y, apart in spots])

    x, y, apart = np.transpose(spots)
    for key, expected in relay_keys(apart, x, y).items():
        rounding = {"atol": 0.005} if key == "relay_angle_deg" else {"rtol": 5e-4}
        np.testing.assert_allclose([float(keys[key]) for keys in found], expected, **rounding)


def test_a_value_gets_the_same_unit():
    random = np.random.default_rng(0)
    at_the_steps = np.outer(10.0 ** np.arange(-12, 13, 3), [0.9999, 0.99996, 1, -1]).ravel()
    values = [0, *at_the_steps, *10 ** random.uniform(-14, 14, 20)]
    pairs = [(value, unit) for unit in [*LADDERS, "dB", ""] for value in values]
    cases = [(value, unit, {"units": LADDERS}) for value, unit in pairs]
    found = in_script("charts/units.mjs", "suited", cases)
    assert found == [list(suited(value, unit)) for value, unit in pairs]


def test_a_setting_reads_the_same():
    random = np.random.default_rng(0)
    cases = [("frame_ms", value) for value in (999.96, 6e4, 9e4, 6e5, 3.6e6, 5.4e6)]
    for key, number in NUMBERS.items():
        values = [*number.accepted, *random.uniform(*number.accepted, 3)]
        cases += [(key, float(f"{value:.4g}")) for value in values]
    wording = {key: {"unit": number.unit} for key, number in NUMBERS.items()}
    found = in_script(
        "charts/caption.mjs", "settingText", cases, wording=wording, theme={"units": LADDERS}
    )
    assert found == [
        words.setting(NUMBERS[key], value).replace("\xa0", " ") for key, value in cases
    ]
