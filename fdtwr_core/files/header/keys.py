"""The headers of a table of scenarios: keys and labels with any unit, and columns that only pass through."""

import difflib
import re
from collections import ChainMap
from collections.abc import Callable, Iterator
from functools import lru_cache

from ...errors import InputError, quoted
from ...inputs.parameters import NUMBERS, OWN_DEFAULTS, PARAMETERS, Number, Parameter, leaf_keys
from ...inputs.presets import PACKET_KEYS, PRESET, STANDARD_CHANNELS
from ...inputs.units import find_unit
from ...inputs.values import FULL_WIDTH, plain_key
from ..grid import AROUND_UNITS, LONGEST_HEADER, NO_UNIT
from .columns import Column, as_first_written
from .vocabulary import Vocabulary

COLUMNS = ChainMap[str, Parameter](PARAMETERS, {PRESET.key: PRESET})  # a strategy may add some
# Only a near miss of these is refused. Stored files may pass through a column that is near a later key.
_FIRST_RELEASE = re.compile(
    r"preset|total_rate_mbps|forward_share|distance_(ar|rb)_m|bandwidth_mhz|frame_ms|noise_density_dbm_hz"
    r"|path_loss_(1km|slope)_db|extra_loss(_ar|_rb)?_db|pa_model|etpa_u|dynamic_power_mw_per_gbps|power_limit"
    r"|approximation|(cancellation|extra_isolation|papr|noise_figure)(_[arb])?_db|antenna_spacing(_[arb])?_cm"
    r"|pa_efficiency(_[arb])?|max_power(_[arb])?_dbm|(base|idle|canceller)_power(_[arb])?_mw"
)
_FIRST_KEYS = tuple(filter(_FIRST_RELEASE.fullmatch, COLUMNS))
# Later keys count only in their own spelling, as stored files may pass through `overhead (%)` or `Guard time`.
_ONLY_EXACT = {each for key in (*PACKET_KEYS, *STANDARD_CHANNELS) for each in (key, *leaf_keys(key))}
_LABELS = {plain_key(parameter.label): parameter for key, parameter in COLUMNS.items() if key not in _ONLY_EXACT}


def _splits(header: str) -> Iterator[tuple[str, str, str]]:
    """Each way to read it as a name, a gap and a unit; the longest name first."""
    for gap in reversed([*re.finditer(r"[\s_,/(\[{-]+(in[\s_]+(?=\S))?", header)]):
        yield plain_key(header[: gap.start()]), gap[0], header[gap.end() :].strip(AROUND_UNITS)


# What may stand before a unit: a label, a key, or a key short of its own unit.
_NUMBERS = {key: number for key, number in NUMBERS.items() if key not in _ONLY_EXACT}
_STEMS = {
    name: number
    for key, number in _NUMBERS.items()
    for name, _, unit in _splits(key)
    if number.unit and find_unit(unit) == find_unit(number.unit)
}
_BEFORE_UNITS = _STEMS | _NUMBERS | {label: each for label, each in _LABELS.items() if isinstance(each, Number)}


@lru_cache(maxsize=4096)
def _column(header: str) -> Column:
    text = as_first_written(header.translate(FULL_WIDTH).lstrip("#\ufeff "))
    if parameter := COLUMNS.get(plain_key(text)) or _LABELS.get(plain_key(text)):
        return Column(header, parameter)
    for name, gap, unit in _splits(text[: LONGEST_HEADER + 1]):
        # Whatever stands in brackets is meant as the unit, and is refused by name if it is none.
        if name in _BEFORE_UNITS and (find_unit(unit) or (re.search(r"[(\[]", gap) and not re.search(r"[)\]]", unit))):
            return Column(header, _BEFORE_UNITS[name], "" if unit in NO_UNIT else unit)
    return Column(header)


@lru_cache(maxsize=1024)
def near_key(header: str, keys: tuple[str, ...] = tuple(COLUMNS)) -> str | None:
    """The one of these keys that a header is, or is nearly: misspelt, short of its unit, or given another."""
    name = re.sub(r"[\W_]+", "_", plain_key(header)).strip("_")
    if (same := _LABELS[name].key if name in _LABELS and name not in keys else name) in keys:
        return same
    if not 4 <= len(name) <= LONGEST_HEADER:
        return None
    words = set(name.split("_"))
    related = [key for key in keys if words <= set(key.split("_")) or name.startswith(key + "_")]
    if related:
        return min(related, key=len)
    return next(iter(difflib.get_close_matches(name, keys, n=1, cutoff=0.8)), None)


class ScenarioHeaders(Vocabulary):
    wanted = "keys, such as total_rate_mbps"

    def column(self, header: str) -> Column:
        own = OWN_DEFAULTS and plain_key(header) in OWN_DEFAULTS  # these may come after a header was cached
        return Column(header, NUMBERS[plain_key(header)]) if own else _column(header)

    def is_exact(self, header: str) -> bool:
        return plain_key(header) in COLUMNS

    def is_near(self, header: str) -> bool:
        return bool(re.search("[A-Za-z]{3}", header) and near_key(header, _FIRST_KEYS))

    def takes_only_exact(self, headers: list[str]) -> bool:
        """The first release accepted such a row and passed its labels through, and stored files count on that."""
        others = [header for header in headers if not self.is_exact(header)]
        return len(others) < len(headers) and not any(near_key(header, _FIRST_KEYS) for header in others)

    def settle(self, columns: list[Column], place: Callable[[int], str], plain: bool) -> tuple[list[Column], list[str]]:
        notes = []
        if plain and self.takes_only_exact([column.header for column in columns]):
            others = [column for column in columns if not self.is_exact(column.header)]
            if ignored := [each for each in others if each.parameter]:
                listed = ", ".join(f"{quoted(each.header)} to {each.name}" for each in ignored)
                notes.append(f"beside keys, some labels only pass through; for them to count, rename {listed}")
            columns = [Column(column.header) if column in others else column for column in columns]
        keys: dict[str, int] = {}
        for at, column in enumerate(columns):
            if not column.parameter and (guess := near_key(column.header, _FIRST_KEYS)):
                raise InputError(
                    f"{place(at)}: the header {quoted(column.header)} is not a key; did you mean {guess}? Another "
                    "unit may follow it in brackets. If the column is only a note, give it a name unlike any key"
                )
            if column.parameter and keys.setdefault(column.name, at) != at:
                raise InputError(f"{place(at)}: {column.name} is also at {place(keys[column.name])}; keep one")
        return columns, notes


SCENARIO_HEADERS = ScenarioHeaders()
