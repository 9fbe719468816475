"""What was handed out stays: running `fdtwr homework` again into a folder."""

import csv
import re
import shutil
from pathlib import Path

import pytest

from fdtwr_core import solve
from fdtwr_core.cli import main

RELEASED = Path(__file__).parents[2] / "data" / "released-homework"
LESSON = (RELEASED / "02 Hop.toml").read_text(encoding="utf-8")
FIRST = "Name,ID\nA One,011\nB Twö,012\n=C,013\n"
LATER = "Name,ID\nD Late,15\nA One,14\nA One,11\nB Married,12\n"


class Course:
    def __init__(self, folder):
        self.folder, self.out = folder, folder / "out"

    def run(self, students, *options, lesson=LESSON):
        paths = self.folder / "02 Hop.toml", self.folder / "class.csv"
        for path, text in zip(paths, (lesson, students), strict=True):
            path.write_text(text, encoding="utf-8")
        arguments = [paths[0], "--students", paths[1], "-o", self.out, "--seed", 7, *options]
        return main(["homework", *map(str, arguments)])

    def files(self):
        return {path.name: path.read_bytes() for path in self.out.iterdir()}

    def key(self):
        with (self.out / "key.csv").open(encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file))

    def sheets(self):
        return re.findall("<article>.*?</article>", (self.out / "sheets.html").read_text(), re.S)


@pytest.fixture
def course(tmp_path):
    return Course(tmp_path)


def test_late_students_are_added_and_nobody_changes(course):
    assert course.run(FIRST, "--url", "https://example.org") == 0
    key, sheets = course.key(), course.sheets()
    assert course.run(LATER) == 0
    assert (course.key()[:6], course.sheets()[:3]) == (key, sheets)
    late = [(row["student"], row["id"]) for row in course.key()[6::2]]
    assert late == [("D Late", "15"), ("A One 14", "14")]
    assert len(course.sheets()) == 5
    files = course.files()
    for options in ([], ["--column", "Name", "--column", "ID"]):
        assert course.run(LATER, *options) == 0
        assert course.files() == files


@pytest.mark.parametrize(
    ("students", "options", "old", "new", "words"),
    [
        (LATER, ["--seed", 8], "", "", "the --seed or the lesson differs"),
        (LATER, [], 'ask = "hd-2ts.ee"', 'ask = "fd-2ts.ee"', "has the answer"),
        (LATER, [], "How efficient is half", "How good is half", "text or tolerance has changed"),
        (LATER, [], '"umi-los"', '"umi-los", wall_ab_db = 3', "a lesson has changed"),
        (LATER, [], LESSON[LESSON.rindex("[[steps]]") :], "", "other lessons or steps"),
        ("Name,ID\nD Late,11\nA One,12\n", [], "", "", "has the list been numbered anew?"),
    ],
)
def test_what_would_change_it_is_refused(course, capsys, students, options, old, new, words):
    assert course.run(FIRST) == 0
    files = course.files()
    assert course.run(students, *options, lesson=LESSON.replace(old, new)) == 2
    assert words in capsys.readouterr().err
    assert course.files() == files


@pytest.mark.parametrize("failing", ["key.csv", "sheets.html"])
def test_the_files_change_together_or_not_at_all(course, failing):
    assert course.run(FIRST) == 0
    files = course.files()
    (course.out / failing).chmod(0o444)
    assert course.run(LATER) == 2
    assert course.files() == files


def test_a_first_run_that_fails_leaves_no_key(course):
    (course.out / "sheets.html").mkdir(parents=True)
    assert course.run(FIRST) == 2
    assert [path.name for path in course.out.iterdir()] == ["sheets.html"]


def test_a_sorted_key_keeps_its_marks_and_lost_sheets_come_back(course):
    assert course.run(FIRST) == 0
    sheets, key = course.sheets(), course.out / "key.csv"
    header, *rows = key.read_text(encoding="utf-8-sig").splitlines()
    key.write_text("\n".join([f"{header},mark", *(f"{row},1" for row in rows[::-1])]), "utf-8")
    (course.out / "sheets.html").unlink()
    assert course.run(LATER) == 0
    assert [row["mark"] for row in course.key()] == ["1"] * 6 + [""] * 4
    assert course.sheets()[:3] == sheets[::-1]


@pytest.mark.parametrize(
    ("separator", "mark", "encoding"),
    [(";", ",", "cp1252"), (";", ".", "utf-8-sig"), ("\t", ",", "utf-16"), (",", ",", "utf-8")],
)
def test_a_key_saved_by_a_spreadsheet_is_as_good_as_a_clean_one(course, separator, mark, encoding):
    def after_saving(separator, mark, encoding):
        shutil.rmtree(course.out, ignore_errors=True)
        assert course.run(FIRST) == 0
        key = course.key()
        with (course.out / "key.csv").open("w", encoding=encoding, newline="") as file:
            writer = csv.writer(file, delimiter=separator)
            writer.writerow([*key[0], "mark", "mark", "", ""])
            for row in key:
                cells = [cell.replace(".", mark) for cell in [*row.values(), "-1.5"]]
                writer.writerow([*cells, "007", "late, again", "seen"])
        assert course.run(LATER) == 0
        return course.files()

    assert after_saving(separator, mark, encoding) == after_saving(",", ".", "utf-8")
    assert [*course.key()[0].values()][-4:] == ["-1.5", "007", "late, again", "seen"]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [("answer", "result", "no column 'answer'"), (",2,", ",two,", "line 3 of its key.csv, the")],
)
def test_a_damaged_key_is_refused_with_its_cause(course, capsys, old, new, words):
    assert course.run(FIRST) == 0
    key = course.out / "key.csv"
    key.write_text(key.read_text("utf-8").replace(old, new), "utf-8")
    assert course.run(LATER) == 2
    assert words in capsys.readouterr().err


def test_a_number_that_excel_has_rounded_makes_no_second_student(course):
    students = "Name,ID\nA One,202612345678\n"
    assert course.run(students) == 0
    files = course.files()
    rounded = files["key.csv"].replace(b"202612345678", b"2.02612E+11")
    (course.out / "key.csv").write_bytes(rounded)
    assert course.run(students) == 0
    assert course.files() == files


def test_a_released_folder_is_taken_up(course, capsys):
    shutil.copytree(RELEASED, course.out)
    key, sheets = course.key(), course.sheets()
    students = "Name,ID\nA One,11\nB Twö,12\nA One,14\n"
    assert course.run(students, "--seed", 8) == 2
    assert course.run(students, lesson=LESSON.replace('ask = "hd-2ts', 'ask = "fd-2ts')) == 2
    assert course.run(students) == 0
    now = course.key()
    assert course.sheets()[:2] == sheets
    assert now[:4:2] == [key[0] | {"id": "11"}, key[2] | {"id": "12"}]
    assert (now[4]["student"], now[4]["lesson"]) == ("A One 14", "02-hop")
    # That key kept the preset's extra loss in the street, and the page does not.
    rate = float(key[1]["total_rate_mbps"])
    right = solve(path_loss_model="umi-los", extra_loss_db=0, total_rate_mbps=rate)["fd-1ts"]
    assert float(now[1]["answer"]) == pytest.approx(right.ee_mbit_per_j)
    assert "the key was wrong, and is corrected" in capsys.readouterr().err
