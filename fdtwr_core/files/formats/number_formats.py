"""What a cell's number format adds to its meaning: a unit, a percent sign, a minus or a scale."""

import re
from decimal import Decimal
from functools import lru_cache
from operator import eq, ge, gt, le, lt, ne
from typing import NamedTuple

from ..cells import AROUND_UNITS, Formatted, Percentage, is_unit

# ECMA-376, 18.8.31
_TOKEN = re.compile(
    r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]'  # text in quotes, escaped, or as a currency
    r"|([_*].|\[[^\]]*\])"  # padding, a colour or a condition
    r"|(General|E[+-]|.)",  # the rest
    re.IGNORECASE | re.DOTALL,
)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) *(-?\d+(?:\.\d+)?(?:E[+-]?\d+)?)\]", re.IGNORECASE)
_COMPARISONS = {"<": lt, "<=": le, ">": gt, ">=": ge, "=": eq, "<>": ne}
_DIGIT = re.compile(r"(?i)[\d#?]|general")  # 1 to 9 stand in a fraction's denominator: # ?/4
_LONGEST_CODE = 1000  # Excel stops at 255


class _Token(NamedTuple):
    text: str  # as a cell shows it
    aside: str  # padding, a colour or a condition
    symbol: str  # what is neither that nor literal


class _Section(NamedTuple):
    condition: tuple[str, float] | None
    percent: bool
    thousands: int  # how often the number is divided by 1000
    minus: bool
    unit: str


def as_shown(number: float, code: str) -> float:
    """A number as its format shows it, but with all its digits.

    >>> str(as_shown(42_500_000, '0.0,," Mbps"'))
    '42.500000 Mbps'
    """
    sections = _sections(code[:_LONGEST_CODE])
    by_sign = [(">=", 0.0)] if len(sections) == 2 else [(">", 0.0), ("<", 0.0)]
    for at, section in enumerate(sections):
        how, bound = section.condition or by_sign[min(at, len(by_sign) - 1)]
        if _COMPARISONS[how](number, bound):
            break  # or else the last section applies
    if section.percent:
        return Percentage(number)
    negated = section.minus and number > 0
    if not (section.unit or section.thousands or negated):
        return float(number)
    sign = "-" if negated else ""
    scaled = Decimal(repr(number)).scaleb(-3 * section.thousands)
    cell = Formatted(number)
    cell.shown = f"{sign}{scaled} {section.unit}".strip()
    return cell


@lru_cache(maxsize=256)
def _sections(code: str) -> list[_Section]:
    """The sections that a format has for numbers: up to three, parted by semicolons."""
    parts: list[list[_Token]] = [[]]
    for *literal, aside, symbol in _TOKEN.findall(code):
        if symbol == ";":
            parts.append([])
        else:
            parts[-1].append(_Token("".join(literal) + symbol, aside, symbol))
    numeric = [tokens for tokens in parts[:3] if not any(token.symbol == "@" for token in tokens)]
    return [_section(tokens) for tokens in numeric or [[]]]


def _section(tokens: list[_Token]) -> _Section:
    condition = _CONDITION.search("".join(token.aside for token in tokens))
    texts = [token.text for token in tokens]
    symbols = [token.symbol for token in tokens]
    digits = [at for at, symbol in enumerate(symbols) if _DIGIT.fullmatch(symbol)] or [len(tokens)]
    start, end = digits[0], digits[-1] + 1
    before = "".join(texts[:start]).strip()
    after = "".join(texts[end:]).lstrip(".,").strip().strip(AROUND_UNITS)
    # Any word behind the number counts as it would if typed there, so an unknown unit is refused.
    has_word_behind = re.search(r"[^\W\d_]|[%°]", after)
    unit_before = before if is_unit(before) else ""
    symbols_after = "".join(symbol or " " for symbol in symbols[end:]).lstrip(".")
    return _Section(
        condition=(condition[1], float(condition[2])) if condition else None,
        percent="%" in symbols,  # one that is quoted or escaped multiplies nothing
        thousands=len(symbols_after) - len(symbols_after.lstrip(",")),
        minus=before in ("-", "−"),
        unit=after if has_word_behind else unit_before,
    )
