"""A file, and a lesson's reply, read a typed number as the server does."""

import pytest

from fdtwr_core import InputError, Scenario
from fdtwr_core.inputs.parameters import NUMBERS
from fdtwr_core.inputs.units import SPELLINGS
from layouts.base.units import typed_units
from tests.layouts.scripts import in_script

TYPED = {
    "total_rate_mbps": [
        "61,4",
        "0.06 Gbit/s",
        "500kbps",
        "2 MB/s",
        "1e1",
        "1 000",
        "1,000",
        "5 ms",
        "",
        "1/3",
        "x",
    ],
    "forward_share": [
        "30:70",
        "30/70",
        "25 %",
        ".5",
        "３０：７０",
        "２５％",
        "½",
        "1⁄4",
        "1/2:3/2",
        "-1:-1",
        "1:2:3",
    ],
    "distance_ar_m": [
        "３０",
        "３０．５\u3000ｍ",
        "1’200",
        "1.200",
        "1.200,5",
        "1,200.5",
        "1.200.000 mm",
        "1½",
        "10²",
    ],
    "max_power_a_dbm": ["−3", "1 W", "100 mW", "0 dBW", "1 MW"],
    "base_power_mw": ["20 dBm", "0.2W"],
    "frame_ms": ["500 us", "500 µs", "1 s", "3:4"],
}


def served(key, text):
    try:
        return Scenario(**{key: text})[key]
    except InputError:
        return None


def test_both_read_the_same():
    typed = [(key, text) for key, texts in TYPED.items() for text in texts]
    cases = [
        (text, typed_units(NUMBERS[key].unit, fraction=NUMBERS[key].fraction))
        for key, text in typed
    ]
    found = in_script("base/numbers.mjs", "readNumber", cases, unitSpellings=[*SPELLINGS.items()])
    in_a_file = dict(zip(typed, found, strict=True))
    assert in_a_file == pytest.approx({each: served(*each) for each in typed})
    assert in_a_file["total_rate_mbps", "2 MB/s"] == 16
