"""Which headers count as a key, and which only pass through."""

import json

import pytest

from fdtwr_core import InputError
from fdtwr_core.files.batch import Batch
from fdtwr_core.files.grid import UPLOAD_LIMITS
from fdtwr_core.files.reading import read_table
from fdtwr_core.inputs.key_table import BUILT_IN_KEYS
from fdtwr_core.inputs.parameters import Choice, Number
from tests.core.files.samples import rows_of

COLUMNS = BUILT_IN_KEYS.columns
DEFAULT_EFFICIENCY = 52.7474889153


def counted(text, key_table=BUILT_IN_KEYS):
    """The first row's values by key, and the notes."""
    table = read_table(text.encode(), UPLOAD_LIMITS, key_table)
    values, faults = table.values(table.rows[0][1])
    assert faults == []
    return {column.name: values[at] for at, column in table.keys}, " ".join(
        Batch.check(table, None, key_table).notes
    )


@pytest.mark.parametrize("key", list(COLUMNS))
def test_every_label_counts_beside_keys_and_beside_labels(key):
    parameter = COLUMNS[key]
    if isinstance(parameter, Choice):
        value, cell = list(parameter.options.items())[-1]
        headers = {parameter.label}
    else:
        value = cell = parameter.span[1]
        headers = {parameter.label, parameter.title, parameter.title.replace("–", "-")}
    other = COLUMNS["bandwidth_mhz" if key == "total_rate_mbps" else "total_rate_mbps"]
    for header in headers:
        assert counted(f"{header}\n{cell}\n".replace(str(cell), f'"{cell}"'))[0] == {key: value}
        for beside in (other.key, other.title):
            down, across = f"{beside};{header}\n7;{cell}\n", f"{beside};7\n{header};{cell}\n"
            for table in (down, across, json.dumps([{beside: 7, header: cell}])):
                assert counted(table)[0] == {other.key: 7, key: value}, table


def test_labels_beside_a_key_change_the_result(batch):
    status, out, err = batch("total_rate_mbps,Frame length (ms),Guard time (µs)\n30,1,200\n")
    assert (status, err, round(float(rows_of(out)[0]["ee_mbit_per_j"]), 1)) == (0, "", 45.9)


def test_the_label_of_a_plugins_key_counts_too():
    table = "frame_ms,Pilot length (ms)\n5,2\n"
    assert counted(table)[0] == {"frame_ms": 5}
    with_it = BUILT_IN_KEYS.extended(
        [Number("pilot_us", "Pilot length", "", "µs", (0, 1e4), (0, 1e4), 1, "")]
    )
    assert counted(table, with_it)[0] == {"frame_ms": 5, "pilot_us": 2000}


@pytest.mark.parametrize(
    ("header", "cell", "key", "value", "note"),
    [
        ("guard_ms", 3, "guard_us", 3000, ""),
        ("Wake-up energy (mJ)", 3, "wake_energy_uj", 3000, ""),
        ("Relay angle (deg)", 3, "relay_angle_deg", 3, ""),
        ("Packet overhead", "17 bytes", "overhead_bits", 136, ""),
        ("max_payload_bytes", 127, "max_payload_bytes", 127, ""),
        ("Largest payload in bytes", 127, "max_payload_bytes", 127, ""),
        ("Rate split", "30:70", "forward_share", 0.3, ""),
        ("Power limit", "consumed", "power_limit", "consumed", ""),
        (
            "coding_gap",
            3,
            "coding_gap_db",
            3,
            "'coding_gap' names no unit, so its numbers were read in dB",
        ),
        (
            "max_power",
            20,
            "max_power_dbm",
            20,
            "'max_power' names no unit, so its numbers were read in dBm",
        ),
        (
            "cancelation_db",
            50,
            "cancellation_db",
            50,
            "'cancelation_db' was read as cancellation_db",
        ),
        ("gurd_us", 50, "guard_us", 50, "'gurd_us' was read as guard_us"),
        ("Bandwith (kHz)", 500, "bandwidth_mhz", 0.5, "'Bandwith (kHz)' was read as bandwidth_mhz"),
    ],
)
def test_other_spellings_count(header, cell, key, value, note):
    for table in (f"frame_ms,{header}\n5,{cell}\n", f"{header},{cell}\nframe_ms,5\n"):
        values, notes = counted(table)
        assert values == {"frame_ms": 5, key: value}
    assert counted(f"frame_ms,{header}\n5,{cell}\n")[1] == note
    assert note in notes


@pytest.mark.parametrize("first", ["frame_ms", "Frame length (ms)"])
@pytest.mark.parametrize(
    ("header", "cell", "note"),
    [
        *(
            (each, "3", "did you mean")
            for each in ("angle", "loss_ab", "exponent", "max_bits", "guard", "overhead")
        ),
        *(
            (each, "3", "did you mean")
            for each in ("payload_bytes", "Payload (bytes)", "tx_antenna_gain_dbi")
        ),
        ("frame_bytes", "3", "passed through"),
        ("Antenna weight", "3", "passed through"),
        ("model", "tpa", "did you mean pa_model"),
        ("overhead (%)", "3", "overhead_bits takes a number"),
        ("Packet overhead", "3 %", "overhead_bits takes a number"),
        ("Guard time (symbols)", "3", "guard_us takes a number"),
        ("Carrier frequency", "868", "carrier_ghz takes a number"),
        ("Antenna height of B (m)", "1.2", "antenna_height_b_m takes a number"),
        ("Guard time", "short", "guard_us takes a number"),
        ("Largest payload", "as in the standard", "max_payload_bytes takes a number"),
        ("Path-loss model of A–R", "our own", "path_loss_model_ar takes one of"),
        ("Frame length (s)", "3", "frame_ms has another column"),
    ],
)
def test_a_column_of_notes_passes_through_whatever_its_header_resembles(
    batch, first, header, cell, note
):
    status, out, err = batch(f"{first},{header}\n10,{cell}\n" * 2)
    assert (status, rows_of(out)[0][header], rows_of(out)[0]["frame_ms"]) == (0, cell, "10")
    assert float(rows_of(out)[0]["ee_mbit_per_j"]) == pytest.approx(DEFAULT_EFFICIENCY)
    assert note in err


def test_a_key_wins_over_its_label_on_either_side():
    assert counted("Total rate (kbps),total_rate_mbps\n6,5\n")[0] == {"total_rate_mbps": 5}


@pytest.mark.parametrize(
    "last", ["Guard time (µs),short,long", "Guard time (µs),,", "Guard time (µs),short\nnotes,a,b"]
)
def test_a_row_of_notes_does_not_turn_a_table_that_runs_across(last):
    assert counted(f"Cancellation,45,55\n{last}\n")[0] == {"cancellation_db": 45}


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        (["200", "short"], "row 2 (line 3, column 2): guard_us: 'short' is not a number"),
        (["-5"], "'-5' is out of range"),
        (['"1,250"'], "could mean"),
        (["=2+3"], "never calculated"),
        (["#DIV/0!"], "'#DIV/0!' is not a number"),
    ],
)
def test_a_bad_value_under_a_label_is_refused_as_under_its_key(batch, cells, words):
    status, _, err = batch("frame_ms,Guard time (µs)\n" + "".join(f"5,{cell}\n" for cell in cells))
    assert (status, words in err) == (2, True)


def test_a_table_with_no_other_parameter_is_refused_for_its_label():
    with pytest.raises(InputError, match="'symbols' is not a known unit"):
        counted("name,Guard time (symbols)\nhall,3\n")


def test_a_carrier_out_of_range_is_refused_beside_a_model(batch):
    status, _, err = batch("Path-loss model,Carrier frequency\nFree space,868\n")
    assert status == 2 and "carrier_ghz: '868' is out of range" in err
