"""Turn a value as someone wrote it into a checked number or choice."""

import difflib
import re
from collections.abc import Iterable
from decimal import Decimal
from typing import Any

import numpy as np

from ..errors import InputError, quoted
from .parameters import NUMBERS, Choice, Number, Parameter

MAX_NUMBER_CHARACTERS = 100
_DASHES = str.maketrans(dict.fromkeys("−‐‑‒–—", "-"))
_DECIMAL = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,4})?", re.ASCII)
# "1,234" and "1.234": a decimal mark, or a mark between thousands.
MARK_MAY_GROUP = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
# "1 234", "1,234.5" and "1.234.567" can only be thousands.
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([.,'’\s])\d{3}(\1\d{3})*((?!\1)[.,]\d*)?")


def plain(text: str) -> str:
    """Text without stray spaces, capitals or typographic dashes."""
    return text.strip().lower().translate(_DASHES)


def plain_key(text: str) -> str:
    """`Total rate-Mbps ` as `total_rate_mbps`."""
    return re.sub(r"[\s_-]+", "_", plain(text.replace("\ufeff", "").replace("\u200b", "")))


def number_text(value: float) -> str:
    """The shortest text that reads back as exactly this number."""
    return repr(float(value) + 0.0).removesuffix(".0")


def refusal(parameter: Parameter, value: object, fault: str = "is not accepted") -> InputError:
    return InputError(f"{parameter.key}: {quoted(value)} {fault}; give {parameter.accepts}", (parameter.key,))


def unknown_key(key: str, known: Iterable[str]) -> InputError:
    return InputError(f"unknown key {quoted(key)}; {_advice(key, known)}", (key,))


def _advice(key: str, known: Iterable[str]) -> str:
    matches = difflib.get_close_matches(plain(key)[:80], list(known), n=1, cutoff=0.7)
    return f"did you mean {matches[0]}?" if matches else "the parameter reference lists every key"


def without_unit(parameter: Number, text: str) -> str:
    return plain(text).removesuffix(parameter.unit.lower()).rstrip()


def is_number(text: str) -> bool:
    digits = plain(text)
    return bool(_GROUPED.fullmatch(digits) or _DECIMAL.fullmatch(digits.replace(",", ".")))


def parse_number(parameter: Number, text: str, decimal_mark: str | None) -> float:
    """Read `0.35`, `0,35`, `35%`, `3.5e-1` or `50 dB`; the range is not checked here.

    A number such as `1,234` is read only if its mark is known to be the `decimal_mark`.
    """
    digits = without_unit(parameter, text)
    percent = parameter.fraction and digits.endswith("%")
    if percent:
        digits = digits[:-1].rstrip()
    if doubtful := MARK_MAY_GROUP.fullmatch(digits):
        if (mark := doubtful[1]) != decimal_mark:
            whole, decimal = digits.replace(mark, ""), digits.rstrip("0").rstrip(mark)
            if decimal == digits:  # three decimals, which need the right mark or a fourth
                decimal = digits.replace(mark, decimal_mark) if decimal_mark else f"{digits}0"
            message = f"could mean {whole} or {digits.replace(',', '.')}; write {whole} or {decimal}"
            raise InputError(f"{parameter.key}: {quoted(text)} {message}", (parameter.key,))
    elif grouped := _GROUPED.fullmatch(digits):
        digits = digits.replace(grouped[1], "")
    digits = digits.replace(",", ".")
    if len(digits) > MAX_NUMBER_CHARACTERS or not _DECIMAL.fullmatch(digits):
        raise refusal(parameter, text, "is not a number")
    # Decimal makes 35% the very same float as 0.35.
    return float(Decimal(digits).scaleb(-2)) if percent else float(digits)


def checked_number(parameter: Number, value: Any, decimal_mark: str | None = ".") -> Any:
    """A float, or a read-only array of floats, inside the accepted range."""
    low, high = parameter.accepted
    number = parse_number(parameter, value, decimal_mark) if isinstance(value, str) else value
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
    if parameter.options.keys() == NUMBERS.keys():  # an axis: too many to list
        advice = _advice(str(value), parameter.options)
        raise InputError(f"{parameter.key}: {quoted(value)} is not accepted; {advice}", (parameter.key,))
    raise refusal(parameter, value)


def checked(parameter: Parameter, value: object, decimal_mark: str | None = ".") -> Any:
    if isinstance(parameter, Choice):
        return checked_choice(parameter, value)
    return checked_number(parameter, value, decimal_mark)
