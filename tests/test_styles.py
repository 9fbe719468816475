"""Faults in style sheets that no screenshot would show: needing a newer Safari than the docs name,
and being slow.
"""

import re

import pytest

from tests.harness import ROOT

SHEETS = sorted((ROOT / "assets" / "styles").glob("*.css"))


def nested_selectors(css):
    is_rule = []  # for each open block: a style rule, and not an at-rule
    for before, mark in re.findall(
        r"([^{};]*)([{};])", re.sub(r"/\*.*?\*/", "", css, flags=re.DOTALL)
    ):
        if mark == "}":
            is_rule.pop()
        elif mark == "{":
            if any(is_rule) and not before.strip().startswith("@"):
                yield from (each.strip() for each in re.sub(r"\(.*?\)+", "()", before).split(","))
            is_rule.append(not before.strip().startswith("@"))


def test_nested_selectors_are_found():
    css = "@media (a) { p { b: c; i, :is(u, s) { d: e } @media (f) { & q { g: h } } } }"
    assert list(nested_selectors(css)) == ["i", ":is()", "& q"]


@pytest.mark.parametrize("sheet", SHEETS, ids=lambda sheet: sheet.name)
def test_a_sheet_fits_the_oldest_safari(sheet):
    css = sheet.read_text(encoding="utf-8")
    assert [each for each in nested_selectors(css) if each[0].isalpha()] == [], (
        "before 17.2, it needs a leading &"
    )
    spoken = re.findall(r'(content: [^;]*; )?content: ([^;]*) / "', css)
    assert [shown for plain, shown in spoken if plain != f"content: {shown}; "] == [], (
        "before 17.4, give it plain too"
    )


@pytest.mark.parametrize("sheet", SHEETS, ids=lambda sheet: sheet.name)
def test_no_rule_with_has_ends_in_any_element(sheet):
    """With one such rule, Chromium restyles the whole overview whenever Plotly adds a shape to a
    chart.
    """
    assert re.findall(r":has\([^{]*\* *\{", sheet.read_text(encoding="utf-8")) == []
