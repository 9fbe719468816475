"""Tables as people lay them out, and scenario files as they type them."""

import json
from pathlib import Path

import pytest

from tests.core.files.samples import Shown, ods, rows_of, workbook

TABLES = Path(__file__).parents[2] / "data" / "tables"
HEADER = "name,total_rate_mbps,cancellation_db\n"
HALL, YARD = "hall,42.5,45\n", "yard,20,55\n"
CELLS = [HEADER.strip().split(","), ["hall", 42.5, 45], ["yard", 20, 55]]
KBPS = "name,Total rate,Cancellation\n,[kbit/s],[dB]\n"

LAYOUTS = {
    **{
        path.name: path.read_bytes()
        for path in sorted(TABLES.iterdir())
        if path.name != "typed.json"
    },
    "unit after a comma": (
        "name;Total rate, kbps;Cancellation in dB\nhall;42500;45\nyard;20000;55\n"
    ),
    "unit as the ending": "name,total_rate_gbps,cancellation_db\nhall,0.0425,45\nyard,20 Mbps,55\n",
    "unit beside a key": (
        "name,total_rate_mbps (kbps),cancellation_db\nhall,42500,45\nyard,20000,55\n"
    ),
    "unit in a workbook": workbook(
        [["Total rate / kbps", "cancellation_db"], [42500, 45], [20000, 55]]
    ),
    "labels below a title with a key": (
        "preset\nTotal rate (Mbps),Cancellation (dB)\n42.5,45\n20,55\n"
    ),
    "labels above keys": "Name,Total rate (Mbps),Cancellation (dB)\n" + HEADER + HALL + YARD,
    "joined with units": KBPS + "hall,42500,45\n\ufeff" + KBPS + "yard,20000,55\n",
    "comments": "# total_rate_mbps,cancellation_db\n"
    + HEADER
    + "#todo\n"
    + HALL
    + "####\n# yard, 20, or so\n"
    + YARD,
    "quoted behind #": '# "total_rate_mbps","cancellation_db"\n42.5,45\n20,55\n',
    "a row commented out": "# total_rate_mbps,cancellation_db\n42.5,45\n#30,50\n20,55\n",
    "down, without headings": "total_rate_mbps;42,5;20\ncancellation_db;45;55\n",
    "down, as in a paper": "Table 1\nParameter,Symbol,hall,yard,Unit,Source\nTraffic\n"
    "Total rate,R,42500,20000,kbps,[3]\n"
    "#frame_ms,T,1,2,ms\nPower limit of B,W,23,23,dBm\nRate split,-,1/2,,-\n"
    "Cancellation,α,45,55,dB\n",
    "down, with a total": workbook(
        [
            ["", "hall", "yard", "Total"],
            ["total_rate_mbps", 42.5, 20, 62.5],
            ["cancellation_db", 45, 55],
        ]
    ),
    "down, aligned": (
        "                 hall  yard\ntotal_rate_mbps  42.5  20\ncancellation_db  45    55\n"
    ),
    "aligned": "Sweep of total_rate_mbps and cancellation_db\n\n"
    "name       Total rate  frame_ms  Cancellation (dB)\n"
    "           kbps\n"
    "---------  ----------  --------  -----------------\n"
    "hall 2     42 500                45\n"
    "# 1 2 3 4\n"
    "back yard  0.02 Gbps   10        55\n",
    "single spaces": 'name total_rate_mbps Cancellation (dB)\n"main hall" 42.5 45\nyard 20 55\n',
    "numbered rows": "# total_rate_mbps cancellation_db\n1 42.5 45\n2 20 55\n",
    "units behind #": "# total_rate_mbps cancellation_db\n# kbps dB\n42500 45\n20000 55\n",
    "markdown": "# Plan\n\n| name | `total_rate_mbps` | **Cancellation (dB)** |\n|:--|--:|---|\n"
    "| a \\| b | 42.5 | 45 |\n| yard | 20 | 55 |\n\nThat is all.\n",
    "sum and mean": HEADER + HALL + YARD + "Sum,62.5,100\nAverage:,31.3,50\n",
    "total in a key's column": "total_rate_mbps,cancellation_db\n42.5,45\n20,55\nTOTAL,100\n",
    "total never calculated": workbook([*CELLS, ["Total", "=SUM(B2:B3)"]]),
    "ods with other sheets": ods(
        [["Read me"]], CELLS, [(3, [(1024, None)]), *CELLS, (10**6, [(16384, None)])], hidden=[1]
    ),
    "json in bytes a second": '[{"Total rate (MB/s)": 5.3125, "cancellation_db": 45},'
    '{"Total rate (MB/s)": 2.5, "Cancellation_dB": 55}]',
    "a unit after a comma, between tabs": "PA efficiency, %\tTotal rate, Mbps\tCancellation, dB\n"
    "35\t42,5\t45\n35\t20,0\t55\n",
    "decimal commas between spaces": (
        "Total rate, Mbps   Cancellation, dB\n42,5   45,0\n20,0   55,0\n"
    ),
    "semicolons in the notes": (
        "Total rate (Mbps),Cancellation (dB),notes\n42.5,45,see;1\n20,55,see;2\n"
    ),
    "fenced, from a chat": "```csv\n" + HEADER + HALL + YARD + "```\n",
    "json as typed": '// two\n[{"Total rate (kbps)": 42500, "cancellation_db": '
    '"45 dB", "frame_ms": null},\n'
    '{"version": 1, "Total rate (kbps)": "20 Mbps", "cancellation_db": 55, "notes": "a, ] // b"},]',
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_clean_result(batch, layout):
    status, out, err = batch(LAYOUTS[layout])
    found = [(row["row"], round(float(row["ee_mbit_per_j"]), 4)) for row in rows_of(out)[::3]]
    assert (status, found) == (0, [("1", 49.3148), ("2", 48.3210)]), err
    assert [float(row["total_rate_mbps"]) for row in rows_of(out)[::3]] == [42.5, 20]


@pytest.mark.parametrize("book", [workbook, ods])
def test_a_cell_shown_as_a_percentage_is_not_divided_again(batch, book):
    rows = rows_of(batch(book([["PA efficiency (%)"], [Shown(0.35)], [35]])).out)
    assert {row["pa_efficiency"] for row in rows} == {"0.35"}


@pytest.mark.parametrize(
    ("data", "names", "note"),
    [
        (HEADER + "#1,42.5,45\n#east,20,55\n", ["#1", "#east"], ""),
        (HEADER + "# old,42.5,45\n", ["# old"], "line 2: starts with #, but fits the header"),
        (HEADER + HALL + "east,,\n", ["hall", "east"], "row 2: no key is set"),
        (
            HEADER + HALL + YARD + "Total,60,\n",
            ["hall", "yard", "Total"],
            "'Total' does not sum up the others",
        ),
        (
            HEADER + HALL + YARD + "Mean,62.5,\n",
            ["hall", "yard", "Mean"],
            "'Mean' does not sum up the others",
        ),
        (HEADER + "Mean,,\n" + HALL, ["Mean", "hall"], "row 1: no key is set"),
        (HEADER + "Mean,42.5,45\n", ["Mean"], ""),
        (
            HEADER + HALL + "Total,,\n",
            ["hall"],
            "line 3, column 1: 'Total' sums up the others, and was left out",
        ),
        (
            "name,Bandwidth\nhall,20\n",
            ["hall"],
            "'Bandwidth' names no unit, so its numbers were read in MHz",
        ),
        ("name,Bandwidth\nhall,200 kHz\n", ["hall"], ""),
        ('# "frame_ms","name"\n5,hall\n', ["hall"], ""),
        (
            "frame_ms,5\n" + HEADER + HALL,
            ["hall"],
            "line 1: above the header, and so without effect",
        ),
        (
            "name,frame_ms\ncancellation_db,5\ntotal_rate_mbps,6\n",
            ["cancellation_db", "total_rate_mbps"],
            "",
        ),
        ("Parameter,Value\nframe_ms,5\n", ["Value"], "the parameters run down"),
    ],
)
def test_which_rows_are_scenarios_and_what_is_noted(batch, data, names, note):
    status, out, err = batch(data)
    assert (status, [row["name"] for row in rows_of(out)[::3]]) == (0, names)
    assert note in err and bool(err) == bool(note)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (
            "Total rate (MHz)\n5\n",
            "line 1, column 1: total_rate_mbps: 'MHz' is the unit of a frequency, not of a rate",
        ),
        ("Total rate (baud)\n5\n", "'baud' is not a known unit"),
        (HEADER + ",baud,dB\n" + HALL, "'baud' is not a known unit"),
        ("distance_ar_km\nm\n5\n", "the header says 'km', but its unit is 'm'"),
        (
            HEADER + HALL + ",kbps,dB\n" + YARD,
            "line 3, column 1: these units must stand directly below the header",
        ),
        (
            HEADER + HALL + "name,cancellation_db,total_rate_mbps\n" + YARD,
            "line 3, column 1: another header",
        ),
        (HEADER + HALL + KBPS + YARD, "another header, with other columns or units"),
        ("# frame_ms papr_db\n5 6\n# papr_db frame_ms\n6 5\n", "another header"),
        (HEADER + "#1,fast,\n", "'fast' is not a number"),
        ("frame_ms,name\n#DIV/0!,x\n", "'#DIV/0!' is not a number"),
        ("name  frame_ms  papr_db\nhall 5\n", "is not parted into the table's columns"),
        (
            "Parameter,hall\nframe_ms,5\npapr_db,soon\n",
            "row 1 (line 3, column 2): papr_db: 'soon' is not a number",
        ),
        ("Parameter,hall\nframe_ms,2,5\npapr_db,3\n", "line 2, column 3: '5' has no header"),
        (
            '[{"frame_ms": "soon"}]',
            "row 1 (item 1, key 'frame_ms'): frame_ms: 'soon' is not a number",
        ),
        ('[{"frame_ms": true}]', "'true' is not a number"),
        ('[{"frame_ms": 5}, {"frame_ms": [1, 2]}]', "item 2: 'frame_ms' holds several values"),
        ('[{"frame_ms": 5}, 7]', "item 2: a scenario is one JSON object"),
        ('[{"frame_ms": 5}', "not valid JSON at line 1"),
        ("5,frame_ms\n6,papr_db\n", "must stand to the right"),
        (
            "Case,the frame_ms and papr_db,x\na,5,6\nb,7,8\n",
            "no header found",
        ),  # and not parted at its spaces
        ("[]", "must hold objects that name keys"),
        (
            ods([["frame_ms", "name"], [b'<table:table-cell table:formula="of:=2+3"/>', "x"]]),
            "'=2+3' is not a number",
        ),
        (ods(CELLS, CELLS), "several sheets"),
    ],
    ids=lambda value: value[:40] if isinstance(value, str) else "bytes",
)
def test_what_is_ambiguous_is_refused_with_its_cause(batch, data, words):
    status, out, err = batch(data)
    assert (status, out) == (2, "")
    assert words in err


@pytest.mark.parametrize(
    ("command", "table", "torn"),
    [
        ("batch", "name,{},cancellation_db\na,30000,45\nb,20000,50\n", "Total rate, kbps"),
        (
            "fit",
            "Output (dBm),{},Draw (mW),V\n-12,25,36,3\n-5,25,43,3\n0,26,53,3\n4,27,69,3\n",
            "Temp, C",
        ),
    ],
)
def test_a_header_that_its_own_comma_tears_is_refused(fdtwr, command, table, torn):
    Path("in.csv").write_text(table.format(torn))
    run = fdtwr(command, "in.csv")
    assert (run.status, f"if '{torn}' is one, put it in quotes" in run.err) == (2, True)
    Path("in.csv").write_text(table.format(f'"{torn}"'))
    assert fdtwr(command, "in.csv").status == 0


def test_a_scenario_file_as_typed(fdtwr):
    document = json.loads(fdtwr("solve", TABLES / "typed.json", "--json").out)
    assert document["scenario"] == {
        "preset": "paper",
        "total_rate_mbps": 42.5,
        "cancellation_db": 45,
    }
    assert round(document["results"]["fd-1ts"]["ee_mbit_per_j"], 4) == 49.3148


def test_a_scenario_file_in_a_code_page_is_noted(fdtwr):
    Path("s.json").write_bytes(
        '{/* "x", */ "name": "café // \\" ,}", "preset": null, # so\n}'.encode("cp1252")
    )
    _, out, err = fdtwr("solve", "s.json", "--json")
    assert json.loads(out)["scenario"]["name"] == 'café // " ,}'
    assert "read as Windows-1252" in err


def test_a_list_is_sent_to_batch(fdtwr):
    assert "fdtwr batch" in fdtwr("solve", TABLES / "list.json").err
