"""Each student's own numbers: the key agrees with the solver, and the sheets give nothing away."""

import csv
import html
import re
import shutil

import openpyxl
import pytest

from fdtwr_core import solve
from fdtwr_core.cli import main
from fdtwr_core.lessons.class_list import read_students

LESSON = """
title = "Far <away>"
summary = "A try."
[[steps]]
setup = "The relay is {distance_ar_m} m from A."
question = "How efficient is half duplex?"
vary = { distance_ar_m = [30, 300], pa_efficiency = [0.2, 0.4] }
ask = "hd-2ts.ee"
tolerance_percent = 5
figure = "slots"
explanation = "A secret: {hd-2ts.ee}."
[[steps]]
setup = "At {total_rate_mbps} Mbps."
question = "Who wins?"
vary = { total_rate_mbps = [5, 75] }
choices = [
  { text = "Full", when = "fd-1ts.ee > hd-2ts.ee" },
  { text = "Half", when = "fd-1ts.ee < hd-2ts.ee" },
]
answer = 1
figure = "slots"
explanation = "A secret."
"""
CLASS = [f"Student {number}" for number in range(1, 25)]


@pytest.fixture
def homework(tmp_path):
    def made(names, *options, lesson=LESSON, status=0):
        (tmp_path / "far.toml").write_text(lesson, encoding="utf-8")
        (tmp_path / "class.csv").write_text("\n".join(["Name", *names]), encoding="utf-8")
        shutil.rmtree(tmp_path / "out", ignore_errors=True)
        paths = [str(tmp_path / name) for name in ("far.toml", "class.csv", "out")]
        assert (
            main(["homework", paths[0], "--students", paths[1], "-o", paths[2], *options]) == status
        )
        if status:
            assert not (tmp_path / "out").exists()
            return None
        with (tmp_path / "out" / "key.csv").open(encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file)), (tmp_path / "out" / "sheets.html").read_text(
                encoding="ascii"
            )

    return made


def test_the_key_has_the_solvers_answer_to_each_sheet(homework):
    key, sheets = homework(CLASS)
    varied = ["distance_ar_m", "pa_efficiency", "total_rate_mbps"]
    assert [*key[0]] == ["student", "lesson", "step", *varied, "answer", "tolerance"]
    pages = re.findall("<article>(.*?)</article>", sheets, re.DOTALL)
    assert "secret" not in sheets and "Far &lt;away&gt;" in sheets
    for name, page, asked, chosen in zip(CLASS, pages, key[::2], key[1::2], strict=True):
        distance, efficiency = float(asked["distance_ar_m"]), float(asked["pa_efficiency"])
        assert (
            distance % 10 == 0 and efficiency == round(efficiency, 2) and 0.2 <= efficiency <= 0.4
        )
        exact = solve(distance_ar_m=distance, pa_efficiency=efficiency)["hd-2ts"]
        assert exact.feasible, "most of this range is infeasible, so values are drawn again"
        assert float(asked["answer"]) == pytest.approx(exact.ee_mbit_per_j, rel=1e-6)
        assert float(asked["tolerance"]) == pytest.approx(exact.ee_mbit_per_j / 20, rel=1e-6)
        assert f"<h1>{name}</h1>" in page and f"is {distance:g} m from A" in page
        assert f"PA efficiency: {efficiency:g}." in page, "though the text does not quote it"
        assert f"{exact.ee_mbit_per_j:.1f}" not in page

        results = solve(total_rate_mbps=float(chosen["total_rate_mbps"]))
        assert chosen["answer"] == (
            "1" if results["fd-1ts"].ee_mbit_per_j > results["hd-2ts"].ee_mbit_per_j else "2"
        )
    assert {row["answer"] for row in key[1::2]} == {"1", "2"}
    assert len({row["answer"] for row in key[::2]}) > 18


def test_a_task_states_each_number_once(homework):
    (asked, _), sheets = homework(["A One"], "--url", "https://example.org/")
    task = re.sub("<[^>]*>", " ", re.search("<section>.*?</section>", sheets)[0])
    numbers = re.findall(r"\d+(?:\.\d+)?", html.unescape(task))
    assert [numbers.count(asked[key]) for key in ("distance_ar_m", "pa_efficiency")] == [1, 1]
    assert "“PA efficiency” as above" in html.unescape(task)


def test_values_depend_on_the_seed_and_the_name_alone(homework):
    first, _ = homework(CLASS[:5])
    later, _ = homework(["Student 0", *reversed(CLASS[:5])])
    assert all(row in later for row in first)
    assert [row["answer"] for row in homework(["student  1"])[0]] == [
        row["answer"] for row in first[:2]
    ]
    assert homework(CLASS[:5], "--seed", "1")[0] != first


def test_names_stay_text(homework):
    key, sheets = homework(["=1+1", "<b>Ü</b>"])
    assert [row["student"] for row in key[::2]] == ["'=1+1", "<b>Ü</b>"]
    assert [html.unescape(name) for name in re.findall("<h1>([^<]*)</h1>", sheets)] == [
        "=1+1",
        "<b>Ü</b>",
    ]


@pytest.mark.parametrize(
    ("names", "old", "new", "words"),
    [
        (["Student É", "Student 2", "student  E\u0301"], "", "", "lines 2 and 4 both name"),
        ([], "", "", "names no student"),
        (
            CLASS,
            "[30, 300], pa_efficiency = [0.2, 0.4]",
            "[900, 990]",
            "no draw of distance_ar_m from 900 to 990",
        ),
        (CLASS, "is {distance_ar_m}", "is {hd-2ts.ee}", "gives the answer away"),
        (CLASS, "percent = 5", "percent = 0", "tolerance_percent: 0 is not accepted"),
    ],
)
def test_refusals(homework, capsys, names, old, new, words):
    homework(names, lesson=LESSON.replace(old, new), status=2)
    assert words in capsys.readouterr().err


def test_the_built_in_homework_can_be_set(tmp_path):
    (tmp_path / "class.txt").write_text("Student 1\nStudent 2\n")
    assert (
        main(["homework", "12", "--students", str(tmp_path / "class.txt"), "-o", str(tmp_path)])
        == 0
    )
    assert (tmp_path / "key.csv").read_text().count("your-own-numbers") == 8


@pytest.mark.parametrize(
    ("data", "columns", "names"),
    [
        (
            b'Student,ID,Section\n,,Manual Posting\n    Points Possible,,\n"One, A",1,x\n'
            b'"Two, B",2,x\n"Student, Test",3,x',
            [],
            ["One, A", "Two, B"],
        ),
        (b'"First name";Surname;"ID number"\nA;One;1\nB;Two;2\n', [], ["A One", "B Two"]),
        (
            '"Last Name"\t"First Name"\t"Username"\n"Öne"\t"A"\t"a1"\n'.encode("utf-16"),
            [],
            ["A Öne"],
        ),
        (b"Radio 101, autumn\n\nID,Full name\n1,A One\n", [], ["A One"]),
        (b"Name;Vorname\nOne;A\n", [], ["A One"]),
        (b"One, A\nTwo, B\n", [], ["One, A", "Two, B"]),
        (b"Name\nOne, A\nTwo, B\n", [], ["One, A", "Two, B"]),
        (b"sep=;\nWho;ID\nA One;007\nA One;008\n", ["who", "ID"], ["A One 007", "A One 008"]),
    ],
)
def test_class_lists(data, columns, names):
    assert [student.name for student in read_students(data, columns)[0]] == names


def test_a_workbook_and_an_unknown_header(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    for row in (["Number", "Who"], [1001, "A One"]):
        (book["Class"] if "Class" in book else book.create_sheet("Class")).append(row)
    book.save(path := tmp_path / "class.xlsx")
    assert read_students(path.read_bytes(), ["Who", "Number"])[0] == [("A One 1001", "1001", "")]
    with pytest.raises(ValueError, match="give --column with one of 'Number', 'Who'"):
        read_students(b"Number,Who\n1,A One\n")


ONE, TWO = ("A One", "", "a@x.invalid"), ("B Two", "", "b@x.invalid")
MOODLE = "Last name,First name,Email address,Grade\n"
ROWS = "One,A,a@x.invalid,5\nTwo,B,b@x.invalid,7\n"


@pytest.mark.parametrize(
    ("text", "students"),
    [
        (f"Course,Radio\nName,A Lecturer\n\n{MOODLE}{ROWS}", [ONE, TWO]),
        (f"{MOODLE}{ROWS}One,A,A@x.invalid,9\nMoyenne globale,,,6.00\n", [ONE, TWO]),
        (f"```csv\n# A list\n{MOODLE}{ROWS}{MOODLE}```\n", [ONE, TWO]),
        (f"{MOODLE}{ROWS},,c@x.invalid,1\n", [ONE, TWO, ("c@x.invalid", "", "c@x.invalid")]),
        (f"{MOODLE}{ROWS}Three,C,,1\n", [ONE, TWO, ("C Three", "", "")]),
        ("No,Student,Email\n1,A One,a@x.invalid\n2,B Two,b@x.invalid\n", [ONE, TWO]),
        ("Name,Tutor\nA,t@x.invalid\nB,t@x.invalid\n", [("A", "", ""), ("B", "", "")]),
        ("Name,ID\nA One,11,late\n", [("A One", "11", "")]),
        ("Name,Role\nA One,Student\n", [("A One", "", "")]),
        ("Name,ID\nA,\nB,\nC,7\n", [("A", "", ""), ("B", "", ""), ("C", "7", "")]),
        (
            "ID,Name\n11,A\n12,A\n13,\n2026-10-01,Due\n6.50,Mean\nTotal,\n",
            [("A", "11", ""), ("A", "12", ""), ("13", "13", "")],
        ),
        ('Name,ID\nA,1001.0\nB,"1,002"\nTotal,2003\n', [("A", "1001", ""), ("B", "1002", "")]),
        ("| Name | ID |\n|---|---|\n| A | 11 |\n", [("A", "11", "")]),
        ("E-mail\na@x.invalid\n", [("a@x.invalid", "", "a@x.invalid")]),
    ],
)
def test_a_number_or_an_address_tells_who_is_who(text, students):
    assert read_students(text.encode())[0] == students


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("# A list\nsurname:name:id\nOne:A:1\n", "line 2: 'surname:name:id' looks like a header"),
        ("Teilnehmer\nA One\nB Two\n", "give --column Teilnehmer if it is a header"),
        ("Name,ID\nOne, A,11\nTwo, A,12\n", "line 2 has more cells .* if 'One, A' is one name"),
    ],
)
def test_what_is_unclear_gets_no_sheet(text, words):
    with pytest.raises(ValueError, match=words):
        read_students(text.encode())
