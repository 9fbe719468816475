"""Random scenarios with models and packets get one answer through every interface."""

import json
import random
from pathlib import Path
from urllib.parse import urlencode

import numpy as np
import pytest

from fdtwr_core import Scenario, solve
from fdtwr_core.inputs.parameters import CHOICES, NUMBERS
from tests.browser.user import expected_cards
from tests.core.files.samples import rows_of

MODELS = [*CHOICES["path_loss_model"].options]
PRESETS = ["paper", "small-cell-lte", "street-relay", "packets-802154"]
SEEDS = range(8)
STRATEGIES = ("fd-1ts", "hd-2ts", "direct-hd")  # between them, they use all three links


def drawn(seed):
    """A general key stands before those of single links, as on the page it would replace them."""
    rng, preset = random.Random(seed), Scenario(PRESETS[seed % len(PRESETS)])
    packet_bytes = preset["total_rate_mbps"] * preset["frame_ms"] * 125 * preset["forward_share"]
    models = {
        "path_loss_model": rng.choice(MODELS),
        rng.choice(CHOICES["path_loss_model"].part_keys): rng.choice(MODELS),
    }
    numbers = {
        # The presets' own values, which a page may take for no change.
        "extra_loss_db": rng.choice([0, 10, 30]),
        "extra_loss_rb_db": rng.randint(0, 10),
        "wall_ab_db": rng.randint(1, 15),
        "overhead_bits": rng.randint(50, 500),
        "guard_us": rng.randint(10, 200),
    }
    keys = models | dict(rng.sample(sorted(numbers.items()), 3))
    keys["max_payload_bytes"] = round(
        packet_bytes * (0.8 if seed % 5 == 3 else rng.uniform(1.1, 3))
    )
    return {"preset": preset.preset} | keys


def efficiencies(keys):
    return [result.ee_mbit_per_j for result in solve(strategies=STRATEGIES, **keys).values()]


def test_the_draws_hold_feasible_scenarios_and_packets_that_are_too_large():
    statuses = [
        result.status
        for seed in SEEDS
        for result in solve(strategies=STRATEGIES, **drawn(seed)).values()
    ]
    assert statuses.count("feasible") > len(statuses) / 2 and "payload" in statuses


@pytest.mark.parametrize("seed", SEEDS)
def test_one_answer(seed, user, fdtwr):
    keys, chosen = drawn(seed), ",".join(STRATEGIES)
    answer = pytest.approx(efficiencies(keys), rel=1e-12, nan_ok=True)

    settings = [text for key, value in keys.items() for text in ("--set", f"{key}={value}")]
    results = json.loads(fdtwr("solve", *settings, "--strategies", chosen, "--json").out)["results"]
    assert [each["ee_mbit_per_j"] or np.nan for each in results.values()] == answer

    titles = {key: number.title for key, number in NUMBERS.items()} | {
        key: each.label for key, each in CHOICES.items()
    }
    header = [titles.get(key, "Preset") for key in keys]
    Path("labels.csv").write_text(
        f"{','.join(header)}\n{','.join(map(str, keys.values()))}\n", encoding="utf-8"
    )
    rows = rows_of(fdtwr("batch", "labels.csv", "--strategies", chosen).out)
    assert [float(row["ee_mbit_per_j"] or "nan") for row in rows] == answer

    def cards():
        return [user.text(f"#card-{id} .figure strong") for id in STRATEGIES]

    user.open("/?" + urlencode(keys | {"strategies": chosen}))
    assert cards() == expected_cards(strategies=STRATEGIES, **keys)

    user.open(f"/?strategies={chosen}")
    for fold in ("#channel", "#folded"):
        user.page.click(f"{fold} > summary")
    for key, value in keys.items():
        if key in NUMBERS:
            user.type(f"all-{key}" if NUMBERS[key].parts else key, str(value))
        else:
            user.choose(key, value)
    assert cards() == expected_cards(strategies=STRATEGIES, **keys)
    written = {key: value for key, value in user.query().items() if key != "strategies"}
    assert efficiencies(written) == answer
    assert written.keys() <= keys.keys(), "the page writes no keys of its own"
