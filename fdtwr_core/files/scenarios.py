"""Scenarios as JSON files, as the keys of a link, and as Python."""

import json
from collections import ChainMap
from collections.abc import Mapping, Sequence
from typing import Any

from ..errors import InputError
from ..inputs.parameters import PARAMETERS
from ..inputs.presets import DEFAULT_PRESET
from ..inputs.scenario import Scenario
from ..inputs.values import number_text
from ..physics.strategies import chosen_strategies
from .formats.json_text import FORMAT_VERSION, read_json, unwrapped
from .text import decode, size_text

MAX_FILE_BYTES = 50_000
SCENARIO_KEYS = ChainMap[str, Any](PARAMETERS, {"preset": None, "name": None}).keys()  # a strategy may add some


def read_keys(data: bytes) -> tuple[dict[str, Any], tuple[str, ...] | None, list[str]]:
    """A scenario file's keys, for `Scenario(**keys)`; its strategies, if it names any; and notes.

    A key that is null is left to the preset.
    """
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"a scenario file holds at most {size_text(MAX_FILE_BYTES)}")
    text, notes = decode(data)
    document = read_json(text)
    if isinstance(document, list) and document and isinstance(document[0], dict):
        raise InputError("this is a list of scenarios; solve it as a table, with `fdtwr batch` or on the Design page")
    keys = unwrapped(document)
    named = keys.pop("strategies", None)
    keys = {key: value for key, value in keys.items() if value is not None or key not in SCENARIO_KEYS}
    return keys, None if named is None else chosen_strategies(named), notes


def to_json(scenario: Scenario, strategies: Sequence[str]) -> str:
    keys = {"version": FORMAT_VERSION, **scenario.to_dict(), "strategies": ",".join(strategies)}
    return json.dumps(keys, indent=2, ensure_ascii=False) + "\n"


def to_query(scenario: Scenario) -> dict[str, str]:
    """The keys of a link."""
    keys = {key: value if isinstance(value, str) else number_text(value) for key, value in scenario.to_dict().items()}
    return {key: value for key, value in keys.items() if (key, value) != ("preset", DEFAULT_PRESET)}


def salvage(keys: Mapping[str, Any]) -> tuple[Scenario, list[InputError]]:
    """The scenario of the keys that are good, and what is wrong with the others."""
    kept = dict(keys)
    problems: list[InputError] = []
    while True:
        try:
            return Scenario(**kept), problems
        except InputError as error:
            problems.append(error)
            del kept[next(key for key in error.keys if key in kept)]
