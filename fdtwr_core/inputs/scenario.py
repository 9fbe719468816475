"""A validated, frozen set of parameter values."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any

import numpy as np

from ..errors import InputError, quoted
from .display import html_table
from .key_table import BUILT_IN_KEYS, KeyTable, declared_keys, with_declared
from .parameters import NODES, NUMBERS, PARAMETERS, leaf_keys
from .presets import DEFAULT_PRESET, PRESET, PRESETS
from .values import checked, checked_choice, unknown_key

MAX_NAME_CHARACTERS = 200
# A preset's extra loss calibrates its own path-loss model, and is left out under any other.
MODEL_OF_LOSS = dict(zip(leaf_keys("extra_loss_db"), leaf_keys("path_loss_model"), strict=True))
_NOT_TEXT = re.compile(r"[\x00-\x1f\ud800-\udfff]")  # control characters and halves of characters


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Scenario:
    """A preset, plus the keys that differ from it. Numeric values may be arrays that broadcast.

    A key for one node or link wins over the general key, whatever their order.

    >>> scenario = Scenario(cancellation_r_db=80, cancellation_db=45)
    >>> scenario["cancellation_a_db"], scenario["cancellation_r_db"]
    (45.0, 80.0)
    >>> scenario.replace(pa_model="tpa")
    Scenario(preset='paper', pa_model='tpa', cancellation_db=45.0, cancellation_r_db=80.0)
    """

    preset: str
    name: str
    changes: Mapping[str, Any]
    shape: tuple[int, ...]
    key_table: KeyTable  # not part of the public API

    def __init__(self, /, preset: str = DEFAULT_PRESET, name: str = "", **changes: Any) -> None:
        self._set(with_declared(BUILT_IN_KEYS, changes), preset, name, **changes)

    @classmethod
    def from_keys(cls, keys: Mapping[str, Any], key_table: KeyTable) -> "Scenario":
        """`Scenario(**keys)`, with the keys of this table and no others. Not public."""
        scenario = object.__new__(cls)
        scenario._set(key_table, **keys)
        return scenario

    def _set(
        self, key_table: KeyTable, /, preset: str = DEFAULT_PRESET, name: str = "", **changes: Any
    ) -> None:
        parameters = key_table.parameters
        for key in changes:
            if key not in parameters:
                raise unknown_key(key, [*parameters, *declared_keys()])
        if not isinstance(name, str) or len(name) > MAX_NAME_CHARACTERS or _NOT_TEXT.search(name):
            advice = f"give one line of up to {MAX_NAME_CHARACTERS} characters"
            raise InputError(f"name: {quoted(name)} is not accepted; {advice}", ("name",))
        values = {
            key: checked(entry, changes[key]) for key, entry in parameters.items() if key in changes
        }
        vars(self).update(
            preset=checked_choice(PRESET, preset),
            name=name,
            changes=MappingProxyType(values),
            shape=common_shape(values),
            key_table=key_table,
        )
        self._refuse_crossed_limits()

    def __getitem__(self, key: str) -> Any:
        """The value in force. A general key has one if it is set, or the preset's parts agree."""
        if key not in self.key_table.parameters:
            defaults = with_declared(self.key_table, [key]).defaults
            if key not in defaults:
                raise unknown_key(key, self.key_table.parameters)
            return defaults[key]
        source = self.source_key(key)
        if source in self.changes:
            return self.changes[source]
        values = set(self.preset_values(key))
        if len(values) > 1:
            raise InputError(
                f"{key} differs between its parts; ask for {', '.join(leaf_keys(key))}", (key,)
            )
        return values.pop()

    def preset_values(self, key: str) -> list[Any]:
        """What each of the key's parts is while it is not set."""
        return [self._preset_value(leaf) for leaf in leaf_keys(key)]

    def _preset_value(self, leaf: str) -> Any:
        if leaf not in PARAMETERS:
            return self.key_table.defaults[leaf]
        preset = PRESETS[self.preset].values
        model = MODEL_OF_LOSS.get(leaf)
        has_another_model = model is not None and self[model] != preset[model]
        return 0.0 if has_another_model else preset[leaf]

    def source_key(self, key: str) -> str:
        """The general key where that is what sets `key`, else `key` itself."""
        general = PARAMETERS[key].general_key if key in PARAMETERS else None
        if general and general in self.changes and key not in self.changes:
            return general
        return key

    def replace(self, /, **changes: Any) -> "Scenario":
        """A copy with further changes."""
        return Scenario.from_keys(self.to_dict() | changes, with_declared(self.key_table, changes))

    def to_dict(self) -> dict[str, Any]:
        """The preset, the name if there is one, and the changes: `Scenario(**d)` gives it back."""
        name = {"name": self.name} if self.name else {}
        return {"preset": self.preset, **name, **self.changes}

    def resolved(self) -> dict[str, Any]:
        """Every value in force, with each node and link under its own key."""
        values = {**PRESETS[self.preset].values, **self.key_table.defaults}
        values.update({leaf: self._preset_value(leaf) for leaf in MODEL_OF_LOSS})
        for key, value in self.changes.items():  # table order puts a general key before its parts
            values.update(dict.fromkeys(leaf_keys(key), value))
        return values

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Scenario):
            return NotImplemented
        mine, theirs = self.to_dict(), other.to_dict()
        return mine.keys() == theirs.keys() and all(
            np.array_equal(mine[key], theirs[key]) for key in mine
        )

    def __hash__(self) -> int:
        items = self.to_dict().items()
        return hash(tuple(item for item in items if not isinstance(item[1], np.ndarray)))

    def __repr__(self) -> str:
        return f"Scenario({', '.join(f'{key}={value!r}' for key, value in self.to_dict().items())})"

    def _repr_html_(self) -> str:
        rows = [("preset", self.preset, PRESETS[self.preset].label)]
        rows += [
            (key, value, self.key_table.parameters[key].label)
            for key, value in self.changes.items()
        ]
        return html_table(["key", "value", ""], rows, self.name)

    def __reduce__(self) -> tuple[Any, ...]:
        return Scenario.from_keys, (self.to_dict(), self.key_table)

    def _refuse_crossed_limits(self) -> None:
        """Refuses single values in the wrong order. In an array, the solver leaves a gap there."""
        for keys, rule in ORDERED_KEYS.items():
            low, high = (self[key] for key in keys)
            if isinstance(low, float) and isinstance(high, float) and low > high:
                low_key, high_key = (self.source_key(key) for key in keys)
                unit = NUMBERS[low_key].unit
                message = (
                    f"{low_key} ({low:g} {unit}) is above {high_key} ({high:g} {unit}); {rule}"
                )
                raise InputError(message, (low_key, high_key))


_IDLE_RULE = "a node's idle power is at most its circuit power"
ORDERED_KEYS = {
    **{(f"idle_power_{node}_mw", f"base_power_{node}_mw"): _IDLE_RULE for node in NODES},
    ("min_bits_per_hz", "max_bits_per_hz"): "the slowest modulation is at most the densest",
}


def checked_scenario(scenario: object) -> Scenario:
    if not isinstance(scenario, Scenario):
        raise InputError(
            f"{quoted(scenario)} is not a Scenario; give one, as in Scenario(total_rate_mbps=30)"
        )
    return scenario


def common_shape(values: Mapping[str, Any]) -> tuple[int, ...]:
    """The shape to which the arrays among these values broadcast."""
    shapes = {key: value.shape for key, value in values.items() if isinstance(value, np.ndarray)}
    try:
        return np.broadcast_shapes(*shapes.values()) if shapes else ()
    except ValueError:
        listed = ", ".join(f"{key} {shape}" for key, shape in shapes.items())
        raise InputError(
            f"array shapes do not broadcast together: {listed}", tuple(shapes)
        ) from None
