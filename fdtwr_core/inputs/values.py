"""Turn a value as someone wrote it into a checked number or choice."""

import difflib
import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal
from typing import Any

import numpy as np

from ..errors import InputError, quoted
from .parameters import CHOICES, NUMBERS, Choice, Number, Parameter
from .units import SHARE, Unit, find_value_unit

MAX_NUMBER_CHARACTERS = 100
_DASHES = str.maketrans(dict.fromkeys("−‐‑‒–—", "-"))
FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
# Not Unicode's own normal form, which would turn 10² into 102 and 1½ into 11/2.
_FRACTIONS = {
    ord(sign): " " + unicodedata.normalize("NFKC", sign).replace("⁄", "/") for sign in "½⅓⅔¼¾"
}
_PLAINER = _DASHES | FULL_WIDTH | _FRACTIONS | {ord("⁄"): "/"}
_UNIT_START = re.compile(r"(?!e[+-]?\d)[^\W\d_]|[%°]", re.IGNORECASE)
_DECIMAL = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,4})?", re.ASCII)
# "1,234" and "1.234": a decimal mark, or a mark between thousands.
MARK_MAY_GROUP = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
# "1 234", "1,234.5" and "1.234.567" can only be thousands.
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([.,'’\s])\d{3}(\1\d{3})*((?!\1)[.,]\d*)?")
_AMOUNT = r"(?<![\d.])([1-9]\d{0,2}(?: \d{3})+|\d+(?:[.,]\d+)?)\s*"
_CHARGE, _VOLTS = (
    re.compile(_AMOUNT + r"(m?)A\s?h\b", re.IGNORECASE),
    re.compile(_AMOUNT + r"V\b", re.IGNORECASE),
)
_BETWEEN = re.compile(r"\s*(at|[@,;x×*/]|\(\))?\s*", re.IGNORECASE)


def plain(text: str) -> str:
    """Text without stray spaces, capitals or typographic dashes."""
    return text.strip().lower().translate(_DASHES)


def plain_key(text: str) -> str:
    """`Total rate-Mbps ` as `total_rate_mbps`."""
    return re.sub(r"[\s_-]+", "_", plain(text.replace("\ufeff", "").replace("\u200b", "")))


def ungarbled(text: str) -> str:
    """Text as it was before its UTF-8 was taken for Windows-1252. Other text stays as it is.

    >>> ungarbled("(Âµs)"), ungarbled("(µs)")
    ('(µs)', '(µs)')
    """
    try:
        return text.encode("cp1252").decode("utf-8")
    except UnicodeError:
        return text


def number_text(value: float) -> str:
    """The shortest text that reads back as exactly this number."""
    return repr(float(value) + 0.0).removesuffix(".0")


def refusal(parameter: Parameter, value: object, fault: str = "is not accepted") -> InputError:
    return InputError(
        f"{parameter.key}: {quoted(value)} {fault}; give {parameter.accepts}", (parameter.key,)
    )


def unknown_key(key: str, known: Iterable[str]) -> InputError:
    if key in CHOICES:  # so `known` holds only numbers
        return InputError(f"{key} is a choice, and only the key of a number will do here", (key,))
    return InputError(f"unknown key {quoted(key)}; {_advice(str(key), known)}", (key,))


def _advice(key: str, known: Iterable[str]) -> str:
    matches = difflib.get_close_matches(plain(key)[:80], list(known), n=1, cutoff=0.7)
    if matches:
        return f"did you mean {matches[0]}?"
    return "the parameter reference lists every key, but for those of plugins"


def number_and_unit(text: str) -> tuple[str, str]:
    """`２５０ kbps` as `250` and `kbps`. Neither is checked."""
    plainer = text if text.isascii() else ungarbled(text).translate(_PLAINER)
    unit_start = _UNIT_START.search(plainer)
    at = unit_start.start() if unit_start else len(plainer)
    return plainer[:at].strip().lower(), plainer[at:].strip()


def is_number(text: str) -> bool:
    """Whether it is a number or a fraction, with no unit."""
    if len(text) > MAX_NUMBER_CHARACTERS:
        return False
    parts = [part.strip() for part in plain(text).split("/", 1)]
    return all(
        _GROUPED.fullmatch(part) or _DECIMAL.fullmatch(part.replace(",", ".")) for part in parts
    )


def conversion(parameter: Number, unit: str) -> tuple[Unit, Unit] | None:
    """The given unit and the parameter's own; None if they are equal. Another kind is refused."""
    if unit.lower() in ("", parameter.unit.lower()):
        return None
    given = find_value_unit(unit)
    own = SHARE if parameter.fraction else find_value_unit(parameter.unit)
    if given is None:
        raise refusal(parameter, unit, "is not a known unit")
    if own is None:
        raise refusal(parameter, unit, f"is the unit of {given.kind}")
    if given.kind != own.kind:
        raise refusal(parameter, unit, f"is the unit of {given.kind}, not of {own.kind}")
    return None if given == own else (given, own)


def parse_number(parameter: Number, text: str, decimal_mark: str | None, unit: str = "") -> float:
    """The number in `0.35`, `0,35`, `35%`, `3.5e-1`, `1/3` or `200 mW`, in the parameter's unit.

    The range is not checked. A number such as `1,234` is read only if its mark is known to be the
    `decimal_mark`. `unit` is that of a number which has none.
    """
    if parameter.key == "forward_share" and ":" in text.translate(FULL_WIDTH):
        return _split(parameter, text, decimal_mark)
    if parameter.unit == "Wh" and _CHARGE.search(text[:MAX_NUMBER_CHARACTERS]):
        return _battery_wh(parameter, text, decimal_mark)
    digits, own_unit = number_and_unit(text)
    if not is_number(digits):
        raise refusal(parameter, text, "is not a number")
    if parameter.whole and own_unit.lower() == parameter.label.lower():  # as in "20,000 frames"
        own_unit = ""
    if parameter.whole and MARK_MAY_GROUP.fullmatch(digits):
        digits = digits.replace(",", "")
    units = conversion(parameter, own_unit or unit)
    above, *below = (
        _with_point(parameter, text, part.strip(), decimal_mark) for part in digits.split("/")
    )
    if not units and not below:
        return float(above)
    if below and not Decimal(below[0]):
        raise refusal(parameter, text, "divides by zero")
    number = Decimal(above) / Decimal(below[0] if below else 1)
    return units[0].convert(number, units[1]) if units else float(number)


def _split(parameter: Number, text: str, decimal_mark: str | None) -> float:
    """The share that a ratio means: `30:70` is 30 parts from A to B, and 70 back."""
    parts = [part.strip() for part in text.translate(_PLAINER).split(":")]
    if len(parts) != 2 or not all(map(is_number, parts)):
        raise refusal(parameter, text, "is not a number")
    forward, reverse = (parse_number(parameter, part, decimal_mark) for part in parts)
    if min(forward, reverse) < 0 or forward + reverse == 0:
        raise refusal(parameter, text, "is out of range")
    return forward / (forward + reverse)


def _battery_wh(parameter: Number, text: str, decimal_mark: str | None) -> float:
    """The energy in `2000 mAh at 3.7 V`, in either order."""
    charge, volts = (pattern.search(text[:MAX_NUMBER_CHARACTERS]) for pattern in (_CHARGE, _VOLTS))
    if not (
        charge
        and volts
        and _BETWEEN.fullmatch(text.replace(charge[0], "", 1).replace(volts[0], "", 1))
    ):
        raise InputError(
            f"{parameter.key}: {quoted(text)} needs a voltage; write 2000 mAh at 3.7 V",
            (parameter.key,),
        )
    digits, is_milli = charge[1], bool(charge[2])
    # No battery has 2.400 mAh, so that comma is between thousands.
    if is_milli and MARK_MAY_GROUP.fullmatch(digits):
        digits = digits.replace(",", "")
    amount = Decimal(_with_point(parameter, text, digits, decimal_mark))
    voltage = Decimal(_with_point(parameter, text, volts[1], decimal_mark))
    return float(amount * voltage / (1000 if is_milli else 1))


def _with_point(parameter: Number, text: str, digits: str, decimal_mark: str | None) -> str:
    """The digits with a decimal point, and no marks between thousands."""
    if doubtful := MARK_MAY_GROUP.fullmatch(digits):
        if (mark := doubtful[1]) != decimal_mark:
            whole, decimal = digits.replace(mark, ""), digits.rstrip("0").rstrip(mark)
            if decimal == digits:  # three decimals, which need the right mark or a fourth
                decimal = digits.replace(mark, decimal_mark) if decimal_mark else f"{digits}0"
            message = (
                f"could mean {whole} or {digits.replace(',', '.')}; write {whole} or {decimal}"
            )
            raise InputError(f"{parameter.key}: {quoted(text)} {message}", (parameter.key,))
    elif grouped := _GROUPED.fullmatch(digits):
        digits = digits.replace(grouped[1], "")
    return digits.replace(",", ".")


def checked_number(
    parameter: Number, value: Any, decimal_mark: str | None = ".", unit: str = ""
) -> Any:
    """A float, or a read-only array of floats, inside the accepted range."""
    low, high = parameter.accepted
    number = parse_number(parameter, value, decimal_mark, unit) if isinstance(value, str) else value
    if type(number) in (int, float):
        if not low <= number <= high:
            raise refusal(parameter, value, "is out of range")
        return float(number)
    try:
        array = np.asarray(number)
    except ValueError:
        raise refusal(parameter, value, "is not a number") from None
    if array.dtype.kind not in "iuf":
        raise refusal(parameter, value, "is not a number")
    array = array.astype(float)
    if array.size and not (low <= array.min() and array.max() <= high):
        outside = array[~((low <= array) & (array <= high))]
        raise refusal(parameter, float(outside.flat[0]), "is out of range")
    array.flags.writeable = False
    return array if array.ndim else float(array)


def checked_choice(parameter: Choice, value: object) -> str:
    if isinstance(value, str) and plain(value) in parameter.options:
        return plain(value)
    if parameter.options.keys() >= NUMBERS.keys():  # an axis: too many to list
        advice = _advice(str(value), parameter.options)
        raise InputError(
            f"{parameter.key}: {quoted(value)} is not accepted; {advice}", (parameter.key,)
        )
    raise refusal(parameter, value)


def checked(parameter: Parameter, value: object) -> Any:
    if isinstance(parameter, Choice):
        return checked_choice(parameter, value)
    return checked_number(parameter, value)
