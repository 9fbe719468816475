"""From bytes to text."""

import pytest

from fdtwr_core import InputError
from fdtwr_core.files.text import decode
from tests.core.files.generated import ENCODINGS
from tests.core.files.samples import rows_of

WESTERN = [
    "Guard time (µs)\n200\n",
    "Angle at the relay (°)\n90",
    "Distance A–R (m);x\n–3;1\n",
    "Éloïse\r\n",
    "Zoë\nJosé\n",
    "Åsa\r\n" * 40,
    "x²\n1 250\xa0m\n",
    "a\x01b,é\n",
    "é\x07,\x1b[0m5\n",
    '{"name": "€5", "guard_us": "9 µs"}',
    "# coding: latin-1\nname\tTemp (°C)\n“Müller”\t±3\n",
    "name,frame_ms\n" + "hall,5\n" * 2000 + "café – Œuvre,5\n",
]
OTHERS = [
    "name,frame_ms\n𠮷田,5\n葛\U000e0100城,6\n",
    "dBm;mA\n−10;5,6\n−5;7\n",
    "name\tTemp (°C)\n−174\t249\n",
    "name,frame_ms\nŁódź,5\n王伟,6\nДмитрий,7\n",
    "name,frame_ms\n" + "Дмитрий,5\nΕλένη,6\nสมชาย,7\n😀,8\n" * 10,
    *("name,frame_ms\n" + f"{name},5\n" * 10 for name in ("राम कुमार", "चंदा", "გიორგი", "สมชาย")),
]


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_short_files_are_read_as_they_were_written(encoding):
    for text in WESTERN if encoding == "cp1252" else WESTERN + OTHERS:
        found, notes = decode(text.encode(encoding))
        assert (found, bool(notes)) == (text, encoding == "cp1252")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "UTF-16LE", "windows-1250", "ISO-8859-2"])
def test_a_named_encoding_is_taken_without_a_note(encoding):
    assert decode("name\nŁódź\n".encode(encoding), encoding) == ("name\nŁódź\n", [])


@pytest.mark.parametrize("encoding", ["klingon", "utf-8"])
def test_a_wrong_name_is_refused(encoding):
    with pytest.raises(InputError, match=f"'{encoding}' is unknown or is not the file's"):
        decode("café".encode("cp1252"), encoding)


@pytest.mark.parametrize(
    "names",
    [
        "Źdźbło".encode("cp1250"),
        "田中、太郎".encode("shift_jis"),
        "Zoë ".encode() + "café".encode("cp1252"),
    ],
    ids=["cp1250", "shift_jis", "mixed"],
)
def test_any_other_code_page_gives_the_right_numbers_and_a_note(batch, names):
    status, out, err = batch(b"name,frame_ms\n" + names + b",5\n")
    assert (status, rows_of(out)[0]["frame_ms"], "if names look wrong" in err) == (0, "5", True)


def test_the_marks_of_a_files_start_and_end_are_no_part_of_its_cells(batch):
    data = "frame_ms,name,guard_us\n5,Zoë,9\n".encode("utf-8-sig") + "6,café,8".encode("cp1252")
    rows = rows_of(batch(data + b"\x1a").out)[::3]
    assert [(row["frame_ms"], row["guard_us"]) for row in rows] == [("5", "9"), ("6", "8")]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_padding_at_the_end_of_a_file_is_left_out(encoding):
    assert decode("name\nZoë\n\x1a\x1a\x1a".encode(encoding)) == ("name\nZoë\n", [])


def test_a_last_letter_keeps_the_byte_that_dos_ends_a_file_with():
    assert decode("\ufeffname\n王业".encode("utf-16-be")) == ("name\n王业", [])


@pytest.mark.parametrize("encoding", ["ascii", *ENCODINGS])
def test_any_control_character_is_text(encoding):
    name = "bell" if encoding == "ascii" else "café"
    for code in range(1, 32):
        text = f"name\n{name}{chr(code)}\n"
        found, notes = decode(text.encode(encoding))
        assert (found, bool(notes)) == (text, encoding == "cp1252")


@pytest.mark.parametrize("word", ["BM", "MZ", "ID3", "OTTO", "PAR1", "RIFF", "FORM", "BZh"])
def test_a_first_word_that_also_marks_a_binary_format_is_text(word):
    text = f"{word},frame_ms\nhall,5\n"
    assert decode(text.encode()) == (text, [])


@pytest.mark.parametrize("data", [b"%PDF-1.4\nname,frame_ms\n", b"name\n" * 50 + b"\0"])
def test_what_is_no_text_is_refused(data):
    with pytest.raises(InputError, match="not text"):
        decode(data)


LABELS = "name,Distance A–R (m),Guard time (µs),Angle at the relay (°)\n"


@pytest.mark.parametrize(
    "data",
    [
        LABELS.encode() + "café,20,100,90\n".encode("cp1252"),
        (LABELS.encode().decode("cp1252") + "hall,20,100,90\n").encode(),
    ],
    ids=["mixed encodings", "opened as Windows-1252, and saved as UTF-8"],
)
def test_a_label_counts_though_its_signs_are_garbled(batch, data):
    row = rows_of(batch(data).out)[0]
    assert (row["distance_ar_m"], row["guard_us"], row["relay_angle_deg"]) == ("20", "100", "90")


@pytest.mark.parametrize(
    ("units", "values"),
    [
        ("", "500 µs,−170,90°"),
        ("", "500\xa0µs,–170,90"),
        (",µs,–,°\n", "500,-170,90"),
    ],
    ids=["signs in cells", "a no-break space and a dash", "a row of units"],
)
def test_numbers_and_units_count_in_a_file_of_mixed_encodings(batch, units, values):
    keys = "name,frame_ms,noise_density_dbm_hz,relay_angle_deg\n"
    data = (keys + units).encode() + "café,".encode("cp1252") + values.encode()
    row = rows_of(batch(data).out)[0]
    found = row["name"], row["frame_ms"], row["noise_density_dbm_hz"], row["relay_angle_deg"]
    assert found == ("café", "0.5", "-170", "90")
