"""Numbers and lists as a reader wants them."""

import math
from collections.abc import Callable, Collection, Sequence
from decimal import Decimal

from fdtwr_core.drawing.units import suited
from fdtwr_core.errors import listed
from fdtwr_core.inputs.parameters import NUMBERS, Choice, Parameter
from fdtwr_core.physics.strategies import STRATEGIES

NONE = "–"
_MOST_DIGITS = 6
_MINUTE_MS, _HOUR_MS = 6e4, 3.6e6
_DAY_H, _YEAR_H = 24, 8766
_LONG_TIMES_MS = ((_HOUR_MS, "h"), (_MINUTE_MS, "min"))
_WRITTEN_OUT = range(-6, 9)  # powers of ten
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_BUILT_IN_NAMES = {
    *(strategy.name for strategy in STRATEGIES.values()),
    *(number.label for number in NUMBERS.values()),
}


def formatted(value: float, spec: str) -> str:
    """The value as `format` gives it, but with a true minus, and never with an "e".

    >>> formatted(-999.7, ".3g"), formatted(7.82e-5, ".3g"), formatted(1.5e-7, ".3g")
    ('−1000', '0.0000782', '1.5×10⁻⁷')
    """
    text = format(value, spec)
    digits, _, exponent = text.partition("e")
    if exponent and int(exponent) in _WRITTEN_OUT:
        text = f"{Decimal(text):f}"
    elif exponent:
        text = f"{digits}×10{str(int(exponent)).translate(_SUPERSCRIPTS)}"
    return text.replace("-", "−")


def number(value: float) -> str:
    """The value in three digits, and with a decimal up to 1000."""
    size = abs(value)
    if 9.995 <= size < 999.95:
        text = f"{size:.1f}"
    elif 0 < size < 10:
        text = formatted(size, "#.3g")
    elif size < 1e6:
        text = f"{size:.0f}"
    elif math.isnan(size):
        return NONE
    else:
        text = "∞" if math.isinf(size) else formatted(size, ".3g")
    return "−" + text if value < 0 else text


def apart(values: Sequence[float]) -> list[str]:
    """Texts of numbers that are compared: unequal ones that would read alike get more digits."""
    texts = [*map(number, values)]
    if len(set(texts)) == len(texts):
        return texts
    in_full = [f"{value:.{_MOST_DIGITS}g}" for value in values]
    for digits in range(4, _MOST_DIGITS + 1):
        # Equal values count once, so they stay short.
        readings = [text for text, _ in set(zip(texts, in_full, strict=True))]
        for index, text in enumerate(texts):
            if readings.count(text) > 1:
                texts[index] = formatted(values[index], f"#.{digits}g").rstrip(".")
    return texts


def decibels(value: float) -> str:
    """A level, with one decimal at any size."""
    return f"{value:z.1f}".replace("-", "−") if math.isfinite(value) else number(value)


def rough(value: float) -> str:
    """The value in two digits, or as a whole number from 10 on."""
    return exact(round(value) if abs(value) >= 10 else float(f"{value:.2g}"))


def exact(value: float) -> str:
    """A value that someone chose, without padding."""
    return formatted(value, ".10g")


def amount(value: float, unit: str, digits: Callable[[float], str] = number) -> str:
    """The value with the unit that suits its size: 0.02 Mbps is 20 kbit/s."""
    if unit == "ms" and digits is exact and value >= _MINUTE_MS:
        for size, name in _LONG_TIMES_MS:
            if value % size == 0:
                return f"{exact(value / size)}\u00a0{name}"
    if math.isnan(value):
        return NONE
    size, name = suited(value, unit)
    is_level = digits is number and unit.startswith("dB")
    text = decibels(value) if is_level else digits(value / size)
    return text + name if name in ("", "°") else f"{text}\u00a0{name}"


def amounts(values: Collection[float], unit: str) -> str:
    """A list in the unit of its largest: 0.950 and 5.12 ms."""
    size, name = suited(max(values), unit)
    return f"{listed([number(value / size) for value in values])}\u00a0{name}"


def stretch(low: float, high: float, unit: str) -> str:
    """A range, as “2.00 to 52.8 Mbit/J”. A unit that its ends share is written once."""
    shared = f"\u00a0{suited(high, unit)[1]}"
    return f"{amount(low, unit).removesuffix(shared)} to {amount(high, unit)}"


def percent(share: float, *, signed: bool = False) -> str:
    if math.isnan(share):
        return NONE
    size = abs(share) * 100
    if signed and size < 0.05:
        return "±0\u00a0%"
    if 0 < size < 0.05:
        text = "under 0.1"
    elif size < 9.95:
        text = f"{size:.1f}"
    else:
        text = f"{size:.0f}"
    if signed:
        text = f"+{text}" if share > 0 else f"−{text}"
    return f"{text}\u00a0%"


def watts(value: float) -> str:
    return amount(value, "W")


def hours(value: float) -> str:
    """A time in hours, written in hours, days or years."""
    if not math.isfinite(value):
        return number(value)
    if value > 2 * _YEAR_H:
        return f"{number(value / _YEAR_H)}\u00a0years"
    if value > 3 * _DAY_H:
        return f"{number(value / _DAY_H)}\u00a0days"
    return f"{number(value)}\u00a0h"


def duration(value_ms: float) -> str:
    """A rough time, in any unit from microseconds to years."""
    if value_ms < 2 * _MINUTE_MS:
        return amount(value_ms, "ms", rough)
    if value_ms < 2 * _HOUR_MS:
        return f"{rough(value_ms / _MINUTE_MS)}\u00a0min"
    return hours(value_ms / _HOUR_MS)


def setting(parameter: Parameter, value: float | str) -> str:
    if isinstance(parameter, Choice):
        return parameter.options[str(value)]
    return amount(float(value), parameter.unit, exact)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def in_sentence(label: str) -> str:
    """The label with a lower-case start, unless that is an abbreviation."""
    return label if label[:2].isupper() else label[0].lower() + label[1:]


def name_in_sentence(name: str) -> str:
    """A strategy's name or a key's label. A plugin's keeps its capital, as it may be a person's.

    >>> name_in_sentence("Half duplex"), name_in_sentence("Alamouti relay")
    ('half duplex', 'Alamouti relay')
    """
    return in_sentence(name) if name in _BUILT_IN_NAMES else name
