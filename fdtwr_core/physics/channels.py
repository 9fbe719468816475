"""What a user should know about the chosen path-loss models."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from ..arrays import Flags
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


def cautions(preset: str | None, values: Mapping[str, Any], links: Iterable[str]) -> Iterator[tuple[str, Flags]]:
    """Each sentence that may apply, and where it does. Some of the `values` may be arrays."""
    usual = PRESETS[preset].values if preset else None
    for link in links:
        model, extra, name = model_of(values, link), f"extra_loss_{link}_db", PART_LABELS[link]
        if usual and model != model_of(usual, link) and usual[extra]:
            note = f"The preset's {usual[extra]:g} dB of extra loss still adds to the model on {name}"
            yield f"{note}; set {extra} to 0 for the model alone.", values[extra] == usual[extra]
        for attribute, (least, most) in valid_ranges(model).items():
            value = getattr(Path.of(values, link), attribute)
            reach = _RANGES[attribute].format(f"{least:,g} to {most:,g}" if least < most else least)
            note = (
                f"{name} is outside its model's range: {CHOICES['path_loss_model'].options[model]} holds for {reach}."
            )
            yield note, (value < least) | (value > most)
