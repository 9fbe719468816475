"""Tables are written a column at a time, and hold what the standard writers and readers expect."""

import csv
import io
import math

import numpy as np
import openpyxl

from fdtwr_core.files.writing import table_bytes

ODD_NUMBERS = [0.0, -0.0, 10.0, 1e-4, 9.9e-5, 1e15, 1e16, 5e-324, math.inf, -math.inf, math.nan]
WORDS = ["plain", "a, b", 'a "b"', "two\nlines", "a\rb", ""]


def rows():
    """Several blocks of a column of each kind, and of one that mixes them."""
    random = np.random.default_rng(0)
    drawn = random.normal(size=1500) * 10.0 ** random.integers(-8, 20, 1500)
    mixed = [1, 1.0, True, "1", np.float64(0.5)]
    return [
        [number, at, at % 2 == 0, WORDS[at % len(WORDS)], mixed[at % len(mixed)]]
        for at, number in enumerate([*ODD_NUMBERS, *drawn.tolist()])
    ]


def test_csv_is_what_the_csv_module_writes():
    def text(cell):
        if isinstance(cell, float):
            return str(cell).removesuffix(".0").replace("nan", "")
        return str(cell).lower()

    expected = io.StringIO()
    csv.writer(expected).writerows([map(text, row) for row in rows()])
    assert table_bytes(rows()) == expected.getvalue().encode()


def test_a_workbook_has_each_cell_in_its_place():
    given = [[number, at, is_even, mixed] for number, at, is_even, _, mixed in rows()]
    sheet = openpyxl.load_workbook(io.BytesIO(table_bytes(given, ".xlsx"))).active
    expected = [(first if math.isfinite(first) else None, *rest) for first, *rest in given]
    assert list(sheet.values) == expected
