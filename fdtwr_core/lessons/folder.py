"""A folder of homework. What it holds has been handed out, so a later run only adds to it."""

import hashlib
import json
import re
import shutil
import tempfile
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import zip_longest
from pathlib import Path
from typing import Any

from ..errors import InputError, quoted
from ..files.formats.delimited import SEPARATORS, separated
from ..files.text import decode, read_bytes
from ..files.writing import table_bytes, whole_file
from ..inputs.presets import PRESETS
from ..inputs.scenario import MODEL_OF_LOSS, Scenario
from . import Lesson, find_lesson
from .class_list import Student
from .roll import enrolled
from .sheets import (
    Assigned,
    assign,
    key_row,
    lessons_words,
    read_sheets,
    sheet_html,
    sheets_file,
)

KEY, SHEETS = "key.csv", "sheets.html"
_MOST_BYTES = 500_000_000
_FIRST_COLUMNS, _LAST_COLUMNS = ("student", "lesson", "step"), ("answer", "tolerance")
_TEXT_COLUMNS = ("student", "lesson", "id", "email")
_NUMBER = re.compile(r"-?(0|[1-9]\d{0,14})(\.\d+)?([eE][+-]\d+)?")
_ROUNDED_NUMBER = re.compile(r"[\d.,]+E\+\d+")  # as Excel saves a student's long number
_NOT_HANDED_OUT = ("explanation", "figure", "against", "strategy", "schematic")  # a step's keys
_FORMULA_GUARD = re.compile(r"^'(?=[=+@-])")  # what a CSV file puts before such a name
_SAME_ANSWER = 0.05  # of the tolerance; a spreadsheet rounds, and the solver may be refined

Row = dict[str, Any]


class Folder:
    """The key and the sheets that a folder holds; none if it is new."""

    def __init__(self, path: Path) -> None:
        self.path, self.notes = path, list[str]()
        key, page = self._text(KEY), self._text(SHEETS)
        if page and not key:
            raise self._refusal(f"it has {SHEETS} but no {KEY}")
        sheets, self._fingerprint = read_sheets(page)
        self._sheets = dict(sheets)
        self._columns: list[str] = []
        self._rows: dict[str, list[Row]] = {}  # by student
        if key:
            self._read_key(key)

    def add(
        self, lessons: Sequence[Lesson], listed: Sequence[Student], seed: int, address: str | None
    ) -> list[str]:
        """Gives a sheet to each listed student who has none, and returns their names."""
        lessons = self._under_their_ids(lessons)
        present = [_student_of(rows[0]) for rows in self._rows.values()]
        students, notes = enrolled(present, listed)
        self.notes += notes
        homework = assign(lessons, [student.name for student in students], seed, address)
        for student in present:
            self._require_the_same(student.name, homework[student.name])
        fingerprint = _fingerprint(lessons)
        if self._fingerprint not in (None, fingerprint):
            raise self._refusal("a lesson has changed since")
        if address and any(address not in sheet for sheet in self._sheets.values()):
            self.notes.append("sheets that were there stay as they are, without this --url")

        for name, number, email in students:
            if name not in self._rows:
                self._rows[name] = [key_row(name, each) for each in homework[name]]
            if name not in self._sheets:
                self._sheets[name] = sheet_html(name, homework[name])
            for row in self._rows[name]:
                row.update(id=number, email=email)
        key = table_bytes(self._key_table(lessons, students))
        # Should the power fail between the two, the next run makes the sheets that the key lacks.
        self._write_together({KEY: key, SHEETS: sheets_file(self._sheets.values(), fingerprint)})
        return [student.name for student in students[len(present) :]]

    def _text(self, name: str) -> str:
        file = self.path / name
        if not file.is_file():
            return ""
        text, _ = decode(read_bytes(str(file), _MOST_BYTES))
        return text

    def _read_key(self, text: str) -> None:
        """Takes the key as a spreadsheet may have saved it, with any columns that were added."""
        try:
            self._columns, rows = _key_cells(text)
        except InputError as error:
            raise self._refusal(f"its {KEY} cannot be read: {error}") from None
        has_decimal_commas = any("," in row[key] for row in rows.values() for key in _LAST_COLUMNS)
        for line, cells in rows.items():
            row: Row = {key: _value(key, cell, has_decimal_commas) for key, cell in cells.items()}
            for key in ("step", *_LAST_COLUMNS):
                if isinstance(row[key], str):
                    fault = f"the {key} {quoted(row[key])} is no number"
                    raise self._refusal(f"in line {line} of its {KEY}, {fault}")
            self._rows.setdefault(row["student"], []).append(row)
        if strangers := self._sheets.keys() - self._rows.keys():
            raise self._refusal(f"{quoted(min(strangers))} has a sheet, but is not in its {KEY}")

    def _under_their_ids(self, lessons: Sequence[Lesson]) -> list[Lesson]:
        """The lessons with the ids that the key has for them, such as `02-hop` for `hop`."""
        by_id = {lesson.id: lesson for lesson in lessons}
        stored = {row["lesson"] for rows in self._rows.values() for row in rows}
        ids = {find_lesson(id, by_id): id for id in stored}
        return [replace(lesson, id=ids.get(lesson.id, lesson.id)) for lesson in lessons]

    def _require_the_same(self, name: str, tasks: Sequence[Assigned]) -> None:
        """Refuses a seed or lessons that would give this student something else."""
        rows = {(row["lesson"], row["step"]): row for row in self._rows[name]}
        if rows.keys() != {(each.lesson.id, each.number) for each in tasks}:
            ids = ", ".join(dict.fromkeys(id for id, _ in rows))
            raise self._refusal(f"it has other lessons or steps: {len(rows)} steps of {ids}")
        for each in tasks:
            row, due = rows[each.lesson.id, each.number], key_row(name, each)
            task = f"{quoted(name)} in step {each.number} of {each.lesson.id}"
            if any(row.get(key) != due[key] for key in each.step.vary):
                raise self._refusal(
                    f"{task} has other numbers, so the --seed or the lesson differs"
                )
            if abs(row["answer"] - due["answer"]) <= _SAME_ANSWER * due["tolerance"]:
                continue
            answers = f"{task} has the answer {row['answer']:g}, and now {due['answer']:g}"
            if self._fingerprint or not _leaves_out_extra_loss(each.task.scenario):
                raise self._refusal(f"a lesson has changed since: {answers}")
            self.notes.append(f"the key was wrong, and is corrected: {answers}, as on the page")
            row.update(due)
        sheet = self._sheets.get(name)
        if sheet and lessons_words(sheet) != lessons_words(sheet_html(name, tasks)):
            raise self._refusal("a lesson's text or tolerance has changed since")

    def _key_table(self, lessons: Sequence[Lesson], students: Sequence[Student]) -> list[list[Any]]:
        varied = [key for lesson in lessons for step in lesson.steps for key in step.vary]
        columns = [*self._columns, *_FIRST_COLUMNS, *varied, *_LAST_COLUMNS]
        if any(student.number for student in students):
            columns.append("id")
        if any(student.email for student in students):
            columns.append("email")
        header = [*dict.fromkeys(columns)]
        rows = (row for own in self._rows.values() for row in own)
        return [header, *([row.get(column, "") for column in header] for row in rows)]

    def _write_together(self, contents: Mapping[str, bytes]) -> None:
        """Replaces all of the files or, if one fails, puts the others back."""
        try:
            self.path.mkdir(parents=True, exist_ok=True)
            with tempfile.TemporaryDirectory(prefix=".homework.", dir=self.path) as scratch:
                files = [self.path / name for name in contents]
                new = [file for file in files if not file.exists()]
                copies = {file: shutil.copy2(file, scratch) for file in files if file.is_file()}
                try:
                    for file in files:
                        with whole_file(file) as (draft, _):
                            draft.write(contents[file.name])
                except BaseException:
                    _restore(copies, new)
                    raise
        except OSError as error:
            raise InputError(f"cannot write to the folder {self.path}: {error.strerror}") from None

    def _refusal(self, fault: str) -> InputError:
        advice = "To add students, run as before; for other homework, name a new folder"
        return InputError(f"{self.path} holds homework already, and {fault}. {advice}")


def _restore(copies: Mapping[Path, Any], new: Sequence[Path]) -> None:
    for file in new:
        file.unlink(missing_ok=True)
    for file, copy in copies.items():
        with suppress(OSError):  # a file that is locked has not been replaced either
            Path(copy).replace(file.resolve())


def _key_cells(text: str) -> tuple[list[str], dict[int, dict[str, str]]]:
    """A key's columns, and the cells of each line by column. Each column gets a name of its own."""
    first_line, _, _ = text.partition("\n")
    separator = max(SEPARATORS, key=first_line.count)
    lines = {line: [*map(str, cells)] for line, cells in separated(text, separator)}
    width = max(map(len, lines.values()), default=0)
    header = lines.pop(min(lines)) if lines else []
    if missing := [each for each in (*_FIRST_COLUMNS, *_LAST_COLUMNS) if each not in header]:
        raise InputError(f"it has no column {quoted(missing[0])}")
    columns: list[str] = []
    for number, name in enumerate(header + [""] * (width - len(header)), 1):
        if not name or name in columns:
            name = f"{name} column {number}".strip()
        columns.append(name)
    rows = {line: dict(zip_longest(columns, cells, fillvalue="")) for line, cells in lines.items()}
    return columns, rows


def _value(column: str, cell: str, has_decimal_commas: bool) -> str | float:
    """What a cell of the key stands for. Text that only resembles a number, as 007 does, stays."""
    if column in _TEXT_COLUMNS:
        return _FORMULA_GUARD.sub("", cell)
    with_point = cell.replace(",", ".") if has_decimal_commas else cell
    return float(with_point) if _NUMBER.fullmatch(with_point) else cell


def _student_of(row: Row) -> Student:
    number = row.get("id", "")
    if _ROUNDED_NUMBER.fullmatch(number):
        number = ""  # the class list gives it again
    return Student(row["student"], number, row.get("email", ""))


def _fingerprint(lessons: Sequence[Lesson]) -> str:
    """A hash of all in the lessons that decides a sheet or an answer."""
    tables = [table for lesson in lessons for table in lesson.to_dict()["steps"]]
    deciding = [{key: each[key] for key in each if key not in _NOT_HANDED_OUT} for each in tables]
    texts = sorted(json.dumps(each, sort_keys=True) for each in deciding)
    return hashlib.sha256("\n".join(texts).encode()).hexdigest()[:16]


def _leaves_out_extra_loss(scenario: Scenario) -> bool:
    """Whether a link has a model not its preset's. There, keys with no fingerprint are wrong."""
    preset = PRESETS[scenario.preset].values
    return any(scenario[model] != preset[model] for model in MODEL_OF_LOSS.values())
