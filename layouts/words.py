"""Numbers and lists as a reader wants them."""

import math
from collections.abc import Sequence

from fdtwr_core.inputs.parameters import NUMBERS, PARAMETERS, Choice

NONE = "–"
_PREFIXES = (("k", 1e3), ("", 1.0), ("m", 1e-3), ("µ", 1e-6), ("n", 1e-9), ("p", 1e-12))


def number(value: float) -> str:
    """One decimal at the usual sizes, and three digits at the others."""
    if math.isnan(value):
        return NONE
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    text = f"{value:z.1f}" if 1 <= abs(value) < 1e6 or value == 0 else f"{value:.3g}"
    return "−" + text[1:] if text.startswith("-") else text


def rough(value: float) -> str:
    return exact(round(value) if abs(value) >= 10 else float(f"{value:.2g}"))


def exact(value: float) -> str:
    """A value that someone chose, without padding."""
    text = f"{value:.10g}"
    return "−" + text[1:] if text.startswith("-") else text


def percent(share: float, *, signed: bool = False) -> str:
    if math.isnan(share):
        return NONE
    size = abs(share) * 100
    if signed and size < 0.05:
        return "±0\u00a0%"
    text = "under 0.1" if 0 < size < 0.05 else f"{size:.1f}" if size < 9.95 else f"{size:.0f}"
    return ("+" if share > 0 else "−") * signed + f"{text}\u00a0%"


def watts(value: float) -> str:
    if not math.isfinite(value) or value == 0:
        return number(value) if value else "0 W"
    prefix, size = next((pair for pair in _PREFIXES if value >= pair[1]), _PREFIXES[-1])
    return f"{number(value / size)}\u00a0{prefix}W"


def hours(value: float) -> str:
    if not math.isfinite(value):
        return number(value)
    size, unit = (8766, "years") if value > 17532 else (24, "days") if value > 72 else (1, "h")
    return f"{number(value / size)}\u00a0{unit}"


def with_unit(key: str, text: str) -> str:
    return f"{text}\u00a0{NUMBERS[key].unit}".rstrip("\u00a0")


def setting(key: str, value: float | str) -> str:
    parameter = PARAMETERS[key]
    return parameter.options[str(value)] if isinstance(parameter, Choice) else with_unit(key, exact(float(value)))


def in_sentence(label: str) -> str:
    """Lower case at the start, except for an abbreviation."""
    return label if label[:2].isupper() else label[0].lower() + label[1:]


def listed(items: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))
