"""The keys that a scenario may set: the built-in ones, and those that users' strategies declare."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from types import MappingProxyType
from typing import Any

from .parameters import NUMBERS, PARAMETERS, TABLE, Number, Parameter
from .presets import PRESET


@dataclass(frozen=True)
class KeyTable:
    own: tuple[Number, ...] = ()  # of users' strategies

    @cached_property
    def parameters(self) -> Mapping[str, Parameter]:
        return MappingProxyType({**PARAMETERS, **self._own_by_key})

    @cached_property
    def columns(self) -> Mapping[str, Parameter]:
        """What a table's column may set."""
        return MappingProxyType({PRESET.key: PRESET, **self.parameters})

    @cached_property
    def numbers(self) -> Mapping[str, Number]:
        return MappingProxyType({**NUMBERS, **self._own_by_key})

    @cached_property
    def defaults(self) -> Mapping[str, float]:
        """The values of users' keys while they are not set, which no preset knows."""
        return MappingProxyType({number.key: number.default for number in self.own})

    @property
    def rows(self) -> tuple[Parameter, ...]:
        """Each parameter once, without the keys of single nodes and links."""
        return *TABLE, *self.own

    @property
    def scenario_keys(self) -> list[str]:
        """All that `Scenario` takes."""
        return ["preset", "name", *self.parameters]

    @property
    def _own_by_key(self) -> dict[str, Number]:
        return {number.key: number for number in self.own}

    def extended(self, numbers: Iterable[Number]) -> "KeyTable":
        """The table with these keys too. One that it has already is replaced."""
        own = self._own_by_key | {number.key: number for number in numbers}
        return KeyTable(tuple(own.values()))

    def __reduce__(self) -> tuple[Any, ...]:
        return KeyTable, (self.own,)


BUILT_IN_KEYS = KeyTable()

# `Scenario(echo_left=0.5)` names no strategy, yet must tell a declared key from a misspelt one.
# This record serves for that alone. No result depends on it: a strategy has its own defaults and
# ranges.
_declared: dict[str, Number] = {}


def record_declaration(number: Number) -> None:
    """Lets every `Scenario` take the key from now on, in any range that was declared for it."""
    ends = [*number.accepted, *_declared.get(number.key, number).accepted]
    _declared[number.key] = replace(number, accepted=(min(ends), max(ends)))


def with_declared(table: KeyTable, keys: Iterable[str]) -> KeyTable:
    """The table with those of these keys that it lacks, and that some strategy has declared."""
    lacking = [_declared[key] for key in keys if key in _declared and key not in table.parameters]
    return table.extended(lacking) if lacking else table


def declared_keys() -> list[str]:
    return list(_declared)
