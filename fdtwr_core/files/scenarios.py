"""Scenarios as JSON files, and as the keys of a link."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

from ..errors import InputError, size_text
from ..inputs.key_table import KeyTable
from ..inputs.presets import DEFAULT_PRESET
from ..inputs.scenario import Scenario
from ..inputs.values import number_text
from ..physics.slots import Strategy
from ..physics.strategies import ids_of
from ..physics.strategies.plugins import StrategyTable
from .formats.json_text import FORMAT_VERSION, read_json, unwrapped
from .text import decode

MAX_FILE_BYTES = 50_000


def read_keys(
    data: bytes, known: StrategyTable
) -> tuple[dict[str, Any], tuple[Strategy, ...] | None, list[str]]:
    """A scenario file's keys, for `Scenario(**keys)`; any strategies that it names; and notes.

    A key that is null is left to the preset.
    """
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"a scenario file holds at most {size_text(MAX_FILE_BYTES)}")
    text, notes = decode(data)
    document = read_json(text)
    if isinstance(document, list) and document and isinstance(document[0], dict):
        raise InputError(
            "this is a list of scenarios; "
            "solve it as a table, with `fdtwr batch` or on the Design page"
        )
    keys = unwrapped(document)
    named = keys.pop("strategies", None)
    keys = {
        key: value
        for key, value in keys.items()
        if value is not None or key not in known.keys.scenario_keys
    }
    strategies = None if named is None else known.chosen(named)
    return keys, strategies, notes


def to_json(scenario: Scenario, strategies: Sequence[Strategy]) -> str:
    keys = {
        "version": FORMAT_VERSION,
        **scenario.to_dict(),
        "strategies": ",".join(ids_of(strategies)),
    }
    return json.dumps(keys, indent=2, ensure_ascii=False) + "\n"


def to_query(scenario: Scenario) -> dict[str, str]:
    """The keys of a link."""
    keys = {
        key: value if isinstance(value, str) else number_text(value)
        for key, value in scenario.to_dict().items()
    }
    return {key: value for key, value in keys.items() if (key, value) != ("preset", DEFAULT_PRESET)}


def salvage(keys: Mapping[str, Any], key_table: KeyTable) -> tuple[Scenario, list[InputError]]:
    """The scenario of the keys that are good, and what is wrong with the others."""
    kept = dict(keys)
    problems: list[InputError] = []
    while True:
        try:
            return Scenario.from_keys(kept, key_table), problems
        except InputError as error:
            problems.append(error)
            key_at_fault = next(key for key in error.keys if key in kept)
            del kept[key_at_fault]
