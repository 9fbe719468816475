"""What a cell's number format adds to its meaning: a unit, a percent sign, a sign, or a division by thousands."""

import operator
import re
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from ..grid import AROUND_UNITS, Formatted, Percentage, is_unit

# ECMA-376, 18.8.31. In turn: text in quotes, escaped, or as a currency; padding, a colour or a condition; the rest.
_TOKEN = re.compile(r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|([_*].|\[[^\]]*\])|(General|E[+-]|.)', re.I | re.DOTALL)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) *(-?\d+(?:\.\d+)?(?:E[+-]?\d+)?)\]", re.IGNORECASE)
_COMPARISONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "=": operator.eq}
_LONGEST_CODE = 1000  # Excel stops at 255


class _Section(NamedTuple):
    condition: tuple[str, float] | None
    percent: bool
    thousands: int
    minus: bool
    unit: str


def as_shown(number: float, code: str) -> float:
    """With all its digits, whatever the format rounds away.

    >>> str(as_shown(42_500_000, '0.0,," Mbps"'))
    '42.500000 Mbps'
    """
    sections = _sections(code[:_LONGEST_CODE])
    by_sign = [(">=", 0.0)] if len(sections) == 2 else [(">", 0.0), ("<", 0.0)]
    for at, section in enumerate(sections):
        how, bound = section.condition or by_sign[min(at, len(by_sign) - 1)]
        if _COMPARISONS.get(how, operator.ne)(number, bound):
            break
    if section.percent:
        return Percentage(number)
    negated = section.minus and number > 0
    if not (section.unit or section.thousands or negated):
        return float(number)
    cell = Formatted(number)
    cell.shown = f"{'-' * negated}{Decimal(repr(number)).scaleb(-3 * section.thousands)} {section.unit}".strip()
    return cell


@lru_cache(maxsize=256)
def _sections(code: str) -> list[_Section]:
    """A format has up to three for numbers, parted by semicolons."""
    parts: list[list[tuple[str, ...]]] = [[]]
    for token in _TOKEN.findall(code):
        if token[-1] == ";":
            parts.append([])
        else:
            parts[-1].append(token)
    numeric = [tokens for tokens in parts[:3] if not any(token[-1] == "@" for token in tokens)]
    return [_section(tokens) for tokens in numeric or [[]]]


def _section(tokens: list[tuple[str, ...]]) -> _Section:
    condition = _CONDITION.search("".join(token[3] for token in tokens))
    digits = [at for at, token in enumerate(tokens) if token[-1].lower() in ("0", "#", "?", "general")] or [len(tokens)]
    before, after = (
        "".join("".join(token[:3]) + token[-1] for token in part)
        for part in (tokens[: digits[0]], tokens[digits[-1] + 1 :])
    )
    bare = "".join(token[-1] or " " for token in tokens[digits[-1] + 1 :]).lstrip(".")
    before, after = before.strip(), after.lstrip(".,").strip().strip(AROUND_UNITS)
    # Any word behind the number counts as it would if typed there, so an unknown unit is refused.
    unit = after if re.search(r"[^\W\d_]|[%°]", after) else before if is_unit(before) else ""
    return _Section(
        condition and (condition[1], float(condition[2])),
        any(token[-1] == "%" for token in tokens),  # one that is quoted or escaped multiplies nothing
        len(bare) - len(bare.lstrip(",")),
        before in ("-", "−"),
        unit,
    )
