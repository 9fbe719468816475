"""Quizzes for course sites, read as their importers read them."""

import html
import io
import re
from xml.etree import ElementTree
from zipfile import ZipFile

import pytest
from text2qti.config import Config
from text2qti.qti import QTI
from text2qti.quiz import Quiz

from fdtwr_core import solve
from fdtwr_core.cli import main

ODD = "<b>A & B</b> ]]>"
LESSON = f"""
title = "{ODD}"
summary = "A try."
[[steps]]
setup = "{ODD} are {{distance_ar_m}} m away.\\u0007"
vary = {{ distance_ar_m = [30, 80] }}
question = "How efficient is half duplex?"
ask = "hd-2ts.ee"
figure = "slots"
explanation = "{ODD} get {{hd-2ts.ee}}."
[[steps]]
setup = "At {{total_rate_mbps}} Mbps."
vary = {{ total_rate_mbps = [5, 105] }}
question = "Who wins?"
choices = [
  {{ text = "{ODD}", when = "fd-1ts.ee > hd-2ts.ee" }},
  {{ text = "Half", when = "fd-1ts.ee < hd-2ts.ee" }},
]
answer = 1
figure = "slots"
explanation = "Full gets {{fd-1ts.ee}}. Half gets {{hd-2ts.ee}}."
"""
SAME_FOR_TEXT2QTI = """
GROUP
pick: 1
points per question: 1
1.  A number?
... Why.
=   40.5 +- 0.5
END_GROUP
GROUP
pick: 1
points per question: 1
2.  A choice?
... Why.
*a) One
b)  Two
END_GROUP
"""


@pytest.fixture
def quiz(tmp_path):
    def made(site, *options, lesson=LESSON):
        (tmp_path / "hop.toml").write_text(lesson, encoding="utf-8")
        file = tmp_path / {"moodle": "quiz.xml", "canvas": "quiz.zip"}[site]
        arguments = ["quiz", str(tmp_path / "hop.toml"), "--for", site, "-o", str(file)]
        assert main([*arguments, *options]) == 0
        return file.read_bytes()

    return made


def shown(markup):
    return html.unescape(re.sub("<[^>]*>", " ", markup))


def half_duplex_at(question):
    distance = float(re.search(r"are (\d+) m away", question)[1])
    return solve(distance_ar_m=distance, strategies=["hd-2ts"])["hd-2ts"].ee_mbit_per_j


def winner_at(question):
    results = solve(total_rate_mbps=float(re.search(r"At (\d+) Mbps", question)[1]))
    full_wins = not results["fd-1ts"].ee_mbit_per_j < results["hd-2ts"].ee_mbit_per_j
    return ODD if full_wins else "Half"


def assessment(package):
    """The questions' file that the manifest names, without namespaces."""

    def parsed(name):
        return ElementTree.fromstring(re.sub(rb' xmlns="[^"]*"', b"", archive.read(name)))

    with ZipFile(io.BytesIO(package)) as archive:
        manifest = parsed("imsmanifest.xml")
        assert all(parsed(file.get("href")) is not None for file in manifest.iter("file"))
        return parsed(manifest.find(".//resource[@type='imsqti_xmlv1p2']/file").get("href"))


def test_moodle_gets_a_category_of_variants_for_each_step(quiz):
    questions = ElementTree.fromstring(quiz("moodle", "--url", "https://example.org/a"))
    kinds = [each.get("type") for each in questions]
    assert kinds == ["category", *["numerical"] * 50, "category", *["multichoice"] * 21]
    assert questions[51].findtext("category/text") == "$course$/top/fdtwr/hop, step 2"
    assert len({each.findtext("answer/text") for each in questions[1:51]}) == 50
    for each in questions[1:51:7]:
        text = shown(each.findtext("questiontext/text"))
        right = half_duplex_at(text)
        assert float(each.findtext("answer[@fraction='100']/text")) == pytest.approx(right)
        assert float(each.findtext("answer/tolerance")) == pytest.approx(0.02 * right)
        assert ODD in text and "in Mbit/J" in text and f"{right:.1f}" not in text
        assert 'href="https://example.org/a/"' in each.findtext("questiontext/text")
        assert shown(each.findtext("generalfeedback/text")).endswith(f"{ODD} get {right:.1f}.")
    for each in questions[52:]:
        (right,) = each.findall("answer[@fraction='100']")
        assert shown(right.findtext("text")) == winner_at(each.findtext("questiontext/text"))
    feedback = [each.findtext("generalfeedback/text") for each in questions[52:]]
    assert {text.count("gets") for text in feedback} == {1, 2}, "half duplex ends at 85.6 Mbps"


def test_canvas_gets_a_group_for_each_step_that_picks_one(quiz):
    root = assessment(quiz("canvas", "--variants", "6"))
    assert root.find("assessment").get("title") == ODD
    numbers, choices = root.findall("assessment/section/section")
    for group in (numbers, choices):
        assert (group.findtext(".//selection_number"), len(group.findall("item"))) == ("1", 6)
    for item in numbers.iter("item"):
        right = half_duplex_at(item.findtext("presentation/material/mattext"))
        limits = [float(item.findtext(f".//{tag}")) for tag in ("vargte", "varequal", "varlte")]
        assert limits == pytest.approx([0.98 * right, right, 1.02 * right])
        assert item.findtext("itemfeedback//mattext").endswith(f"{ODD} get {right:.1f}.")
    for item in choices.iter("item"):
        label = item.find(f".//response_label[@ident='{item.findtext('.//varequal')}']")
        assert label.findtext(".//mattext") == winner_at(item.findtext(".//mattext"))


def test_canvas_gets_the_elements_that_text2qti_writes(quiz):
    def paths(element, above=""):
        here = f"{above}/{element.tag}{sorted(element.attrib)}"
        return {here}.union(*(paths(child, here) for child in element))

    theirs = assessment(QTI(Quiz(SAME_FOR_TEXT2QTI, config=Config())).zip_bytes())
    ours = assessment(quiz("canvas", "--variants", "1"))
    groups = [root.findall("assessment/section/section") for root in (ours, theirs)]
    assert len(groups[0]) == 2
    for our_group, their_group in zip(*groups, strict=True):
        assert paths(our_group) == paths(their_group)


@pytest.mark.parametrize(
    ("quantity", "unit", "size"),
    [("ee", "bit/J", 1e-6), ("radiated_percent", "millionths of 1 %", 1e-6)],
)
def test_canvas_is_asked_in_a_unit_that_survives_its_rounding(quiz, quantity, unit, size):
    lesson = LESSON.partition('[[steps]]\nsetup = "At')[0].replace("ts.ee", f"ts.{quantity}")
    lesson += "scenario = { total_rate_mbps = 1e-5 }"
    (item,) = assessment(quiz("canvas", "--variants", "1", lesson=lesson)).iter("item")
    question = item.findtext(".//mattext")
    distance = float(re.search(r"are (\d+) m away", question)[1])
    result = solve(total_rate_mbps=1e-5, distance_ar_m=distance)["hd-2ts"]
    radiated_mj = sum(node["radiated"] for node in result.energy_split_mj.values())
    right = result.ee_mbit_per_j if quantity == "ee" else 100 * radiated_mj / result.energy_mj
    assert right < 0.001 and f"in {unit}," in question
    low, high = (float(item.findtext(f".//{tag}")) for tag in ("vargte", "varlte"))
    assert low < round(0.981 * right / size, 4) < round(1.019 * right / size, 4) < high


def test_the_seed_decides_the_variants(quiz):
    assert quiz("moodle") == quiz("moodle", "--seed", "0") != quiz("moodle", "--seed", "1")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--variants 0 -o a.xml", "--variants: 0 is out of range"),
        ("-o a.zip", "Moodle needs a .xml file"),
        ("--url example.org -o a.xml", "is not a web address"),
        ("--url https://example.org/a/learn/?lesson=12 -o a.xml", "/learn looks like one of"),
        ("--url https://me:secret@example.org -o a.xml", "which students would see"),
    ],
)
def test_refusals(tmp_path, monkeypatch, capsys, options, words):
    monkeypatch.chdir(tmp_path)
    assert main(["quiz", "12", "--for", "moodle", *options.split()]) == 2
    assert words in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == []
