"""Workbooks are read as their author sees them."""

import io
import tracemalloc
import zipfile
from datetime import datetime, timedelta
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter

from fdtwr_core import InputError
from fdtwr_core.files.formats.empty_rows import ods_without_empty_rows, xlsx_without_empty_rows
from fdtwr_core.files.grid import Limits
from fdtwr_core.files.reading import read_table
from tests.core.files.samples import ods, rows_of, workbook

BOOKS = Path(__file__).parents[2] / "data" / "workbooks"  # the ods files were saved by LibreOffice


def written(fill):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        fill(book.add_worksheet(), book)
    return file.getvalue()


def edited(data, old, new):
    file, count = io.BytesIO(), 0
    with zipfile.ZipFile(io.BytesIO(data)) as before, zipfile.ZipFile(file, "w") as after:
        for name in before.namelist():
            count += before.read(name).count(old.encode())
            after.writestr(name, before.read(name).replace(old.encode(), new.encode()))
    assert count
    return file.getvalue()


def formatted(header, number, code):
    return written(
        lambda sheet, book: (
            sheet.write(0, 0, header),
            sheet.write(1, 0, number, book.add_format({"num_format": code})),
        )
    )


def merged(rows, *spans):
    def fill(sheet, _):
        for span in spans:
            sheet.merge_range(span, "")
        for line, row in enumerate(rows):
            sheet.write_row(line, 0, row)

    return written(fill)


def formula(text, *result):
    return written(
        lambda sheet, _: (
            sheet.write(0, 0, "cancellation_db"),
            sheet.write_formula(1, 0, text, None, *result),
        )
    )


def as_saved_by_excel(data):
    return edited(data, ' fullCalcOnLoad="1"', "")


def ods_cell(attributes, shown=None):
    content = f"<text:p>{shown}</text:p>" if shown else ""
    cell = f'<table:table-cell office:value-type="float" {attributes}>{content}</table:table-cell>'
    return ods([["cancellation_db"], [cell.encode()]])


def columns(run, *keys):
    assert run.status == 0, run.err
    return [tuple(row[key] for key in keys) for row in rows_of(run.out)[::3]]


@pytest.mark.parametrize("suffix", ["xlsx", "ods"])
@pytest.mark.parametrize("name", ["percent-format", "merged", "unit-format"])
def test_saved_workbooks_give_the_clean_result(batch, name, suffix):
    found = columns(batch((BOOKS / f"{name}.{suffix}").read_bytes()), "ee_mbit_per_j")
    assert [round(float(value), 4) for (value,) in found] == [48.1971, 55.8280]


@pytest.mark.parametrize(
    ("header", "number", "code", "expected"),
    [
        *(
            ("PA efficiency (%)", 0.35, code, "0.35")
            for code in ("0\\ %", "0.0\xa0%", "0\u202f%", '0" "%', "%0", "0_ %")
        ),
        *(("pa_efficiency", 35, code, "0.35") for code in ('0"%"', "0\\ \\%")),
        ("total_rate_mbps", 30_123, "#,##0\\ \\k\\b\\p\\s", "30.123"),
        ("total_rate_mbps", 30_000, '[Blue]General" kbit/s"_);[Red]\\-0;0;@', "30"),
        ("total_rate_mbps", 30_000, "0\\ [$kbps-407]", "30"),
        ("total_rate_mbps", 30_000, '"kbps "0', "30"),
        ("Total rate (kbps)", 30, '0" Mbps"', "30"),
        ("total_rate_mbps", 42_512_000, '0.0,," Mbps"', "42.512"),
        ("total_rate_mbps", 42_500, "0.0,", "42.5"),
        ("total_rate_mbps", 2500, '[>=1000]0.0," Mbps";0" kbps"', "2.5"),
        ("total_rate_mbps", 250, '[>=1000]0.0," Mbps";0" kbps"', "0.25"),
        ("total_rate_mbps", 1e-5, "0.00E+00", "1e-05"),
        ("total_rate_mbps", 30, '_(* #,##0.00_);_(* \\(#,##0.00\\);_(* "-"??_);_(@_)', "30"),
        ("total_rate_mbps", 30, '"about "0', "30"),
        ("total_rate_mbps", 30, "@", "30"),
        ("forward_share", 0.25, "# ?/4", "0.25"),
        ("max_power_dbm", -3, '0" W";\\-0" dBW"', "27"),
        ("noise_density_dbm_hz", 174, "\\-0", "-174"),
    ],
)
def test_a_number_format_counts(batch, header, number, code, expected):
    run = batch(formatted(header, number, code))
    assert (run.status, list(rows_of(run.out)[0].values())[1]) == (0, expected)


def test_an_ods_format_may_come_from_the_column_and_depend_on_the_value(batch):
    styles = """<r xmlns:number="urn:oasis:names:tc:opendocument:xmlns:datastyle:1.0">
        <number:number-style style:name="big"><number:number number:display-factor="1000"/>
            <number:text> Mbps</number:text></number:number-style>
        <number:number-style style:name="any"><number:number/><number:text> kbps</number:text>
            <style:map style:condition="value()&gt;=1000" style:apply-style-name="big"/>
                </number:number-style>
        <style:style style:name="parent" style:data-style-name="any"/>
        <style:style style:name="rate" style:parent-style-name="parent"/></r>"""
    column = '<table:table-column table:default-cell-style-name="rate"/>'
    start = '<table:table table:name="Sheet1" table:style-name="False">'
    data = edited(ods([["total_rate_mbps"], [2500], [250]]), start, styles + start + column)
    assert columns(batch(data), "total_rate_mbps") == [("2.5",), ("0.25",)]


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        (
            merged(
                [["name", "pa_model", "frame_ms"], ["a", "tpa", 5], [None, None, 6]],
                "A2:A3",
                "B2:B3",
            ),
            "a tpa 5,a tpa 6",
        ),
        (
            merged([["Study"], ["name", "frame_ms", "papr_db"], ["a", 5, 9]], "A1:C1", "B3:C3"),
            "a 5 5",
        ),
        (
            merged([["", "a", "b"], ["pa_model", "tpa"], ["frame_ms", 5]], "B2:C2", "B3:C3"),
            "a tpa 5,b tpa 5",
        ),
        (
            merged(
                [["name", "Distance A–R", "Distance R–B"], [None, "km"], ["a", 0.1, 0.2]],
                "A1:A2",
                "B2:C2",
            ),
            "a 100 200",
        ),
        (merged([["name", "frame_ms"], ["a", 5]], "B1:C1", "A2:A3", "B2:C3"), "a 5"),
    ],
    ids=[
        "text down",
        "over a hidden value",
        "across scenarios",
        "a header and a unit",
        "only for the looks",
    ],
)
def test_a_merged_value_reaches_its_cells_and_a_header_counts_once(batch, data, expected):
    run = batch(data)
    keys = list(rows_of(run.out)[0])
    assert ",".join(map(" ".join, columns(run, *keys[1 : keys.index("strategy")]))) == expected


def test_merges_are_counted_against_the_limit():
    data = merged([["frame_ms"], *[[5]] * 50], "B2:Z40")
    with pytest.raises(InputError, match="more merged cells than the limit of 150"):
        read_table(data, Limits(file_bytes=50_000, unpacked_bytes=1_000_000, rows=100, cells=150))


def array_formula(sheet, _):
    sheet.write(0, 0, "cancellation_db")
    sheet.write_column(0, 1, ["frame_ms", 5, 6])
    sheet.write_array_formula("A2:A3", "{=ROW(A45:A46)}")


REFUSED = {
    "never calculated": (
        (BOOKS / "uncalculated.xlsx").read_bytes(),
        "'=C2' is not a number, but a formula that was never",
    ),
    "an array's second cell": (
        written(array_formula),
        "row 2 (line 3, column 1): cancellation_db: '=ROW(A45:A46)'",
    ),
    "never calculated, in ods": (
        ods_cell('table:formula="of:=40+5" office:value="0"'),
        "never calculated",
    ),
    "error as 0": (
        edited(formula("=1/0", "#DIV/0!"), "<v>#DIV/0!", "<v>0"),
        "'#VALUE!' is not a number",
    ),
    "lost reference as 0": (as_saved_by_excel(formula("=#REF!+1")), "'#REF!' is not a number"),
    "error as 0, in ods": (
        ods_cell('table:formula="of:=1/0" office:value="0"', "#DIV/0!"),
        "'#DIV/0!' is not a",
    ),
    "error in German": (ods_cell('office:value="0"', "Fehler:502"), "'Fehler:502' is not a number"),
    "unknown unit": (formatted("total_rate_mbps", 30, '0" kbaud"'), "'kbaud' is not a known unit"),
    "wrong unit": (ods_cell('office:value="45"', "45 MHz"), "'MHz' is the unit of a frequency"),
    "strict": (
        edited(
            workbook([["frame_ms"], [5]]),
            "schemas.openxmlformats.org/officeDocument/2006",
            "purl.oclc.org/ooxml/officeDocument",
        ),
        "Strict Open XML",
    ),
}


@pytest.mark.parametrize("case", REFUSED)
def test_what_shows_no_number_is_refused(batch, case):
    data, words = REFUSED[case]
    status, out, err = batch(data)
    assert (status, [row["name"] for row in rows_of(out)[::3]]) == (
        2,
        ["first"] * (case == "never calculated"),
    )
    assert words in err


def test_a_calculated_formula_counts_even_if_it_is_0(batch):
    assert columns(batch(formula("=40+5", 45)), "cancellation_db") == [("45",)]
    assert columns(batch(as_saved_by_excel(formula("=5-5"))), "cancellation_db") == [("0",)]
    assert columns(
        batch(ods_cell('table:formula="of:=5-5" office:value="0"', "0")), "cancellation_db"
    ) == [("0",)]


def test_escapes_are_decoded_once(batch):
    names = ["a\rb", "a_x000D_b", "x005F_", "😀"]
    data = edited(
        merged([["name", "frame_ms"], *([name, 5] for name in names)]), "😀", "_xD83D__xDE00_"
    )
    batch(edited(data, "frame_ms", "frame_x005F_ms"), "-o", "out.xlsx")
    assert openpyxl.load_workbook("out.xlsx").active["C1"].value == "frame_ms"
    assert [
        cells[1] for _, cells in read_table("out.xlsx", Limits(10**6, 10**6, 99, 9999)).rows[::3]
    ] == names


LONG = "x" * 30_000


@pytest.mark.parametrize(
    "book",
    [
        lambda count: merged([["frame_ms", "notes"], *[[5, LONG]] * count]),
        lambda count: merged(
            [["frame_ms", "notes"], [5, LONG], *[[5]] * (count - 1)], f"B2:B{count + 1}"
        ),
        lambda count: ods([["frame_ms", "notes"], (count, [5, LONG])]),
    ],
    ids=["shared", "merged", "repeated"],
)
def test_a_text_counts_against_the_limit_in_every_cell_that_shows_it(book):
    limits = Limits(file_bytes=50_000, unpacked_bytes=33 * 30_000 + 1000, rows=100, cells=150)
    assert len(read_table(book(33), limits).rows) == 33
    with pytest.raises(InputError, match="unpacks to more than the limit of 991 kB"):
        read_table(book(34), limits)


@pytest.mark.parametrize(
    "book",
    [
        lambda text: edited(merged([["short"] * 200]), "short", text),
        lambda text: ods([[(200, text)]]),
    ],
    ids=["xlsx", "ods"],
)
def test_one_row_is_refused_before_its_text_is_copied(book):
    data = book(" " + "x" * 500_000)  # 200 copies would take 100 MB
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="unpacks to more than the limit of 1 MB"):
            read_table(data, Limits(file_bytes=10**6, unpacked_bytes=10**6, rows=100, cells=1000))
        assert tracemalloc.get_traced_memory()[1] < 30e6
    finally:
        tracemalloc.stop()


EMPTY_XLSX_ROWS = [
    '<row r="{0}" s="0" customFormat="1"/>',
    '<row r="{0}" hidden="1"><c r="A{0}" s="0"/><c r="XFD{0}" s="0"/></row>',
    '<row r="{0}">\n <c r="A{0}" s="0" t="n"></c>\n <c r="B{0}" s="0"><v/></c>\n</row>',
    '<row r="{0}"><c r="A{0}" s="0" t="n"></c></row>',
    '<row><c s="0"/></row>',
]


@pytest.mark.parametrize("empty", EMPTY_XLSX_ROWS)
@pytest.mark.parametrize("numbered", [True, False])
def test_empty_formatted_rows_of_xlsx_hide_no_value_and_move_no_line(empty, numbered):
    def gap(first):
        return "".join(empty.format(line) for line in range(first, first + 300))

    def row(line, cell):
        number = f' r="{line}"' if numbered else ""
        return f'<row{number}><c s="0"/>{cell}<c s="0"/></row>'

    rows = gap(2) + row(302, "<c><v>0</v></c>")
    rows += gap(303) + row(603, '<c t="inlineStr"><is><t>45 dB</t></is></c>')
    rows += gap(604) + row(904, "<c><f>40+5</f></c>") + gap(905)
    book = edited(workbook([["name", "cancellation_db"]]), "</sheetData>", f"{rows}</sheetData>")
    table = read_table(book, Limits(10**6, 10**6, rows=3, cells=6))
    assert table.rows == [(302, ["", 0]), (603, ["", "45 dB"]), (904, ["", "=40+5"])]
    assert table.notes == []


def test_empty_formatted_rows_of_ods_hide_no_value_and_move_no_line():
    coloured = b'<table:table-cell table:style-name="red"><text:p/></table:table-cell>'
    gap = [[*[coloured] * 5, (1000, None)]] * 200 + [(100, [None])]  # over several pieces of XML
    formula = b'<table:table-cell table:formula="of:=40+5"/>'
    rows = [*gap, [None, 0], *gap, [None, "45 dB"], *gap, [None, formula], *gap]
    table = read_table(ods([["name", "cancellation_db"], *rows]), Limits(10**6, 10**6, 3, 6))
    assert table.rows == [(302, ["", 0]), (603, ["", "45 dB"]), (904, ["", "=40+5"])]


def test_empty_formatted_rows_never_reach_the_parser():
    kept = '<row r="9"><c r="A9"><v>5</v></c></row>'
    empty = "".join(row.format(1) for row in EMPTY_XLSX_ROWS)
    sheet = f"<sheetData>{empty}{kept}{empty}</sheetData>"
    assert xlsx_without_empty_rows(sheet.encode()).decode() == f"<sheetData>{kept}</sheetData>"
    row = b'<table:table-row><table:table-cell table:style-name="red"/></table:table-row>'
    assert ods_without_empty_rows(row * 50) == b'<table:table-row table:number-rows-repeated="50"/>'


def test_a_malformed_row_is_left_to_the_parser():
    sheet = b'<sheetData><row r="2"><c></row></sheetData>'
    assert xlsx_without_empty_rows(sheet) == sheet


@pytest.mark.parametrize(
    ("value", "text"),
    [(datetime(2024, 3, 1), "2024-03-01"), (timedelta(hours=30), "1 day, 6:00:00")],
)
def test_a_date_passes_through_as_text(batch, value, text):
    assert columns(batch(workbook([["frame_ms", "notes"], [5, value]])), "notes") == [(text,)]
