"""Every panel for every strategy, on every preset, with traffic one way and both.

Marks stand where the solver says.
"""

import json

import numpy as np
import pytest
from matplotlib.path import Path

from callbacks.address import Address
from callbacks.context import Context
from callbacks.encoding import to_json
from callbacks.pages import PANELS
from callbacks.panel import Cost
from fdtwr_core import solve
from fdtwr_core.inputs.presets import PRESETS
from fdtwr_core.physics.strategies import STRATEGIES
from tests.harness import COOPERATIVE, LEAK
from tests.panels import LIVE, catalogue, raw_values_in, text

SPLITS = (0, 0.3, 1)
PLUGINS = COOPERATIVE, LEAK
IDS = [*STRATEGIES, "cooperative", "fd-2ts-leak"]
CASES = [(preset, split) for preset in PRESETS for split in SPLITS]


def built(query, slow):
    """Either the quick panels or the slow ones."""
    context = Context(Address.parse_strictly(catalogue(*PLUGINS), f"draws=100&{query}"))
    ids = [id for id in LIVE if (PANELS[id].cost_in(context) in (Cost.SLOW, Cost.LONG)) == slow]
    contents = {id: json.loads(to_json(PANELS[id].build(context))) for id in ids}
    for id, content in contents.items():
        assert raw_values_in(content) == [], (query, id)
    return contents


def trace(content, name):
    (found,) = [each for each in content.get("data", content.get("marks")) if each["name"] == name]
    return np.array(found["x"], float), np.array(found["y"], float)


def near(value):
    return pytest.approx(value, rel=1e-4, nan_ok=True)


def check_marks(contents, best, rate, split):
    now = f"{best.definition.short_name}, now"
    for id, x in (("ee-rate.now", rate), ("limit.now", rate), ("mix-split.now", split)):
        assert np.ravel(trace(contents[id], now)) == near([x, best.ee_mbit_per_j]), id
    beads = [mark["z"][0] for mark in contents["surface.now"]["marks"] if mark["name"] == now]
    assert beads == near([best.ee_mbit_per_j] if best.feasible else [])
    for number, length_ms in enumerate(best.durations_ms, 1):
        assert trace(contents["slots"], f"Slot {number}")[1] == pytest.approx(
            [length_ms], rel=1e-3, nan_ok=True
        )


def check_landscape(contents, best):
    """The star is at the lengths that a click there would set, and those have traffic
    and sliders.
    """
    chart, sliders = contents["landscape"], contents["own-controls"]["controls"]
    keys = [key for key, *_ in chart["layout"]["meta"]["clicks"].values()]
    lengths_ms = {f"t{number}_ms": ms for number, ms in enumerate(best.durations_ms, 1)}
    assert all("span" in sliders[key] and lengths_ms[key] > 0 for key in keys)
    star = np.ravel(trace(chart, "Optimum"))
    assert star == near([*map(lengths_ms.get, keys), best.energy_mj][:2])
    for way, place in zip("xy", star, strict=True):
        low, high = chart["layout"][f"{way}axis"]["range"]
        assert low <= place * (1 + 1e-4) and place * (1 - 1e-4) <= high
    if "Feasible" in [each["name"] for each in chart["data"]]:
        outline = np.transpose(trace(chart, "Feasible"))
        # An optimum often lies on the border.
        nudges = 1 + 2e-4 * np.mgrid[-1:2, -1:2].reshape(2, -1).T
        assert Path(outline).contains_points(star * nudges).any()
    for key, slider in sliders.items():
        if "span" in slider:
            assert slider["value"] == pytest.approx(lengths_ms[key], rel=1e-3)
            assert lengths_ms[key] <= slider["span"][1] * (1 + 1e-9)


@pytest.mark.parametrize("id", IDS)
def test_the_quick_panels_of_one_strategy(id):
    for preset, split in CASES:
        contents = built(
            f"preset={preset}&forward_share={split}&strategies={id}&strategy={id}", slow=False
        )
        strategies = catalogue(*PLUGINS).chosen(id)
        best = solve(preset=preset, forward_share=split, strategies=strategies)[id]
        check_marks(contents, best, PRESETS[preset].values["total_rate_mbps"], split)
        if best.feasible:
            check_landscape(contents, best)


@pytest.mark.parametrize("id", IDS)
def test_the_slow_panels_of_one_strategy(id):
    """Each gets a few of the cases, and all of them together get every one."""
    for preset, split in CASES[IDS.index(id) :: len(PRESETS)]:
        built(f"preset={preset}&forward_share={split}&strategies={id}&surface={id}", slow=True)


@pytest.mark.parametrize("preset", PRESETS)
def test_the_slow_panels_of_all_strategies_together(preset):
    for split in SPLITS:
        built(f"preset={preset}&forward_share={split}&strategies=all", slow=True)


def test_a_capacity_below_the_demand_is_explained():
    query = "strategies=cooperative&total_rate_mbps=20"
    assert "A capacity is that of the link alone" in text(query, "own-schedule", plugins=PLUGINS)
    assert "A capacity is" not in text("", "own-schedule", plugins=PLUGINS)
