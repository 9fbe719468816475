"""What a user should know about the chosen path-loss models."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import reduce
from itertools import combinations
from typing import Any

import numpy as np

from ..arrays import Flags
from ..errors import listed
from ..inputs.parameters import CHOICES, LINKS, PART_LABELS, leaf_keys
from ..inputs.presets import PRESETS
from ..inputs.scenario import Scenario
from .path_loss import Path, model_keys, model_of, valid_ranges
from .strategies import Chosen, strategies_of

MODEL_KEYS = ("carrier_ghz", "antenna_height_m", "measured_loss_db", "path_loss_1km_db", "path_loss_slope_db")
_RANGES = {
    "ground_m": "{} m along the ground",
    "length_m": "{} m",
    "higher_m": "an antenna_height_m of {} m at the higher end",
    "lower_m": "an antenna_height_m of {} m at the lower end",
    "ghz": "{} GHz",
}


def links_of(strategies: Chosen) -> list[str]:
    chosen = strategies_of(strategies)
    return [link for link in LINKS if any(link in strategy.channels for strategy in chosen)]


def unread_keys(scenario: Scenario, links: Iterable[str] = LINKS) -> list[str]:
    """Of the models' keys, general ones too, those that the models of these links do not read."""
    read = {key for link in links for key in model_keys(scenario[f"path_loss_model_{link}"], link)}
    keys = dict.fromkeys(each for key in MODEL_KEYS for each in (key, *leaf_keys(key)))
    return [key for key in keys if read.isdisjoint(leaf_keys(key))]


def channel_notes(scenario: Scenario, strategies: Chosen) -> list[str]:
    found = cautions(scenario.preset, scenario.resolved(), links_of(strategies))
    unread = [key for key in unread_keys(scenario) if key in scenario.changes]
    idle = [f"{key} changes nothing, as no link has a path_loss_model that reads it." for key in unread]
    return [note for note, applies in found if np.any(applies)] + idle


def cleared_losses(preset: str, values: Mapping[str, Any]) -> list[str]:
    """The links that have another model than the preset's, and none of its extra loss."""
    usual = PRESETS[preset].values
    changed = (link for link in LINKS if model_of(values, link) != model_of(usual, link))
    return [link for link in changed if usual[f"extra_loss_{link}_db"] and not np.any(values[f"extra_loss_{link}_db"])]


def loss_without_a_wall_db(scenario: Scenario) -> float:
    """The direct link's extra loss if it has no wall: that of the hops. But a preset's loss goes with its model, so a
    hop counts only if it has kept or left that model as the direct link has."""
    values, usual = scenario.resolved(), PRESETS[scenario.preset].values
    kept = {link: model_of(values, link) == model_of(usual, link) for link in LINKS}
    alike = [values[f"extra_loss_{hop}_db"] for hop in ("ar", "rb") if kept[hop] == kept["ab"]]
    return float(min(alike, default=usual["extra_loss_ar_db"] if kept["ab"] else 0))


def cautions(preset: str | None, values: Mapping[str, Any], links: Iterable[str]) -> Iterator[tuple[str, Flags]]:
    """Each sentence that may apply, and where it does. Some of the `values` may be arrays.

    Links with the same fault share a sentence.
    """
    faults: dict[str, dict[str, Flags]] = defaultdict(dict)
    for link in links:
        for wording, applies in _faults(preset, values, link):
            faults[wording][link] = applies
    for wording, by_link in faults.items():
        for some in _subsets(list(by_link)):
            just_these = reduce(np.logical_and, [np.equal(applies, link in some) for link, applies in by_link.items()])
            names = listed([PART_LABELS[link] for link in some])
            keys = "extra_loss_db" if len(some) == len(LINKS) else listed([f"extra_loss_{link}_db" for link in some])
            is_outside = "is outside its" if len(some) == 1 else "are outside their"
            yield wording.format(links=names, keys=keys, is_outside=is_outside), just_these


def _subsets(links: list[str]) -> Iterator[tuple[str, ...]]:
    for count in range(1, len(links) + 1):
        yield from combinations(links, count)


def _faults(preset: str | None, values: Mapping[str, Any], link: str) -> Iterator[tuple[str, Flags]]:
    usual = PRESETS[preset].values if preset else None
    model, extra = model_of(values, link), f"extra_loss_{link}_db"
    if usual and model != model_of(usual, link) and usual[extra]:
        inherited = f"The preset's {usual[extra]:g} dB of extra loss"
        yield (
            inherited + " still adds to the model on {links}; set {keys} to 0 for the model alone.",
            values[extra] == usual[extra],
        )
    for attribute, (least, most) in valid_ranges(model).items():
        value = getattr(Path.of(values, link), attribute)
        reach = _RANGES[attribute].format(f"{least:g} to {most:g}" if least < most else least)
        holds = f"{CHOICES['path_loss_model'].options[model]} holds for {reach}."
        yield "{links} {is_outside} model's range: " + holds, (value < least) | (value > most)
