"""The students on a class list, as course sites export it."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import islice, zip_longest
from typing import Any, NamedTuple

from ..errors import InputError, quoted
from ..files.cells import Cell
from ..files.formats.delimited import SEPARATORS, sample, separated
from ..files.formats.workbooks import is_workbook, read_sheet
from ..files.grid import ROWS_SEARCHED, UPLOAD_LIMITS, Row, note_on
from ..files.header.columns import Column
from ..files.header.vocabulary import Vocabulary
from ..files.text import decode
from ..inputs.parameters import Choice
from ..inputs.values import number_text

LIMITS = replace(UPLOAD_LIMITS, rows=2000)
_WHOLE = (
    "student",
    "students",
    "student name",
    "full name",
    "name",
    "names",
    "participant",
    "learner",
)
_FIRST = ("first name", "firstname", "given name", "forename", "vorname")
_LAST = ("last name", "lastname", "surname", "family name", "nachname")
_USUAL_COLUMNS: list[Any] = [[_FIRST, _LAST], [("name",), _LAST], [_FIRST, ("name",)], [_WHOLE]]
_NO_STUDENTS = ("points possible", "student, test", "test student")  # rows that Canvas adds
_OWNER = "(student|user|sis user|sis login|login|org ?defined|participant|candidate|roll|net)"
_NUMBER_HEADER = re.compile(
    rf"({_OWNER} ?)?(id|id ?number)|{_OWNER} ?(number|no|nr)\.?|matri[ck].*|identifier|user ?name"
)
_COUNT_HEADER = re.compile(r"(number|no|nr)\.?")  # these may only count the rows
_EMAIL_HEADER = re.compile(r"(student )?e?-?mail([ -]?add?resse?)?")
_EMAIL = re.compile(r"[^\s@]+@[^\s@]+\.\w+")
_NUMBER = re.compile(r"#?\w+([./-]\w+)*|[\d ]+")
_GROUPED = re.compile(r"\d{1,3}([,.\s]\d{3})+")
# An average, points, a date, or a word for a blank.
_NO_NUMBER = re.compile(r"\d+\.\d{1,2}|\d{1,4}([./-])\d\d?\1\d{1,4}|n/?a|none|tbd|0", re.IGNORECASE)

Line = tuple[int, list[str]]  # a row's number, and its cells as text


class Student(NamedTuple):
    name: str
    number: str = ""
    email: str = ""

    def identifiers(self) -> list[str]:
        """The number and the address, where given, without what spreadsheets change in them."""
        return [each for each in (self.number.lower().lstrip("#0"), self.email.lower()) if each]

    def spellings(self) -> list[str]:
        """The name as it is, without the number or address, and with either after it."""
        name, marks = same_name(self.name), [same_name(each) for each in self[1:] if each]
        bare = " ".join(word for word in name.split() if word not in marks) or name
        return [*dict.fromkeys([name, bare, *(f"{bare} {mark}" for mark in marks)])]

    def can_be_told_from(self, other: "Student") -> bool:
        """Whether both have a number, or both an address."""
        return bool(self.number and other.number) or bool(self.email and other.email)


class _NameHeaders(Vocabulary):
    """The headers by which the reader of workbooks finds the sheet."""

    wanted = "a column of names"

    def __init__(self, headers: Iterable[str]) -> None:
        self._headers = set(headers)

    def column(self, header: str) -> Column:
        is_known = _spelling(header) in self._headers
        return Column(header, Choice(_spelling(header), header, {}) if is_known else None)


def read_students(
    data: bytes, columns: Sequence[str] = (), encoding: str | None = None, sheet: str | None = None
) -> tuple[list[Student], list[str]]:
    """The students, and notes. A name is the cells under `columns`, or under the usual headers."""
    wanted = [*map(_spelling, columns)]
    headers = _NameHeaders(wanted or (*_WHOLE, *_FIRST, *_LAST))
    if is_workbook(data):
        text = ""
        rows, notes = read_sheet(data, LIMITS, sheet, headers)
    else:
        text, notes = decode(data, encoding)
        rows = _text_rows(text, headers)
    lines = [
        (line, [*map(_text, cells)]) for line, cells in rows if cells and not _is_remark(cells)
    ]
    if not lines:
        raise InputError("the class list is empty")
    start, places = _find_header(lines, wanted)
    LIMITS.check_size(len(lines) - start)
    if start == 0:
        notes.append("no header was found, so every line is taken as a name")
    header = lines[start - 1][1] if start else []
    notes += note_on(
        "line", [line for line, _ in lines[:start][:-1]], "above the header, and so left out"
    )
    _refuse_torn_names(header, lines[start:], places, text)

    entries = _entries(header, lines[start:], places)
    students, repeats = _each_once(entries)
    if not students:
        raise InputError("the class list names no student")
    skipped = [line for line, _ in lines[start:] if line not in entries]
    notes += note_on("line", skipped, "no name, or no number or address, and so left out")
    notes += note_on("line", repeats, "an earlier line's number or address, so the same student")
    return students, notes


def same_name(name: str) -> str:
    """The name, alike for spellings that differ only in capitals, spaces or accents' coding."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def _entries(header: list[str], lines: list[Line], places: list[int]) -> dict[int, Student]:
    """The lines that stand for a student.

    Where most have a number or an address, the others need both a first and a last name.
    """
    heading = [*map(_spelling, header)]
    body = [(line, cells) for line, cells in lines if not _repeats(header, cells, places)]
    names = [_name(cells, places) for _, cells in body]
    columns = [[*column] for column in zip_longest(*(cells for _, cells in body), fillvalue="")]
    headed = zip(heading, columns, strict=False)
    numbers = _telling(
        [cells for word, cells in headed if _are_numbers(word, cells)], _number, names
    )
    emails = _telling(columns if header else [], _email, names)

    if _ends_with_sum(numbers):
        numbers[-1] = ""

    entries = {}
    for (line, _), name, number, email in zip(body, names, numbers, emails, strict=True):
        if not name and not any(map(str.isdigit, number)):
            number = ""  # a word such as Total
        student = Student(name or number or email, number, email)
        if student.name and set(student.spellings()).isdisjoint(_NO_STUDENTS):
            entries[line] = student
    identified = {line for line, student in entries.items() if student.identifiers()}
    if 2 * len(identified) < len(entries):
        return entries
    kept = identified | {line for line, cells in body if _has_two_names(cells, places)}
    return {line: student for line, student in entries.items() if line in kept}


def _repeats(header: list[str], cells: list[str], places: list[int]) -> bool:
    """Whether a row is the header again, as where two lists are joined."""
    compared = places or [0]
    return _spelling(_name(cells, compared)) == _spelling(_name(header, compared)) != ""


def _ends_with_sum(numbers: list[str]) -> bool:
    """Whether the last is the sum of the others, as in a row of totals. 1, 2, 3 is not that."""
    summed = [int(each) for each in numbers[:-1] if each.isdecimal() and len(each) < 20]
    return len(summed) > 1 and sum(summed) > 100 and numbers[-1] == str(sum(summed))


def _has_two_names(cells: list[str], places: list[int]) -> bool:
    parts = [_name(cells, [at]) for at in places]
    return sum(any(map(str.isalpha, part)) for part in parts) > 1


def _name(cells: list[str], places: list[int]) -> str:
    """The cells at these places, joined; empty if they hold only signs, as a ruled line does."""
    name = " ".join(word for at in places if at < len(cells) for word in cells[at].split())
    return name if any(map(str.isalnum, name)) else ""


def _are_numbers(header: str, cells: list[str]) -> bool:
    if _COUNT_HEADER.fullmatch(header):
        return "1" not in cells and "01" not in cells
    return _NUMBER_HEADER.fullmatch(header) is not None


def _number(cell: str) -> str:
    """The student's number in a cell, without a spreadsheet's formatting; empty if it has none."""
    if _GROUPED.fullmatch(cell):
        cell = re.sub(r"\D", "", cell)
    cell = cell.removesuffix(".0")
    return cell if _NUMBER.fullmatch(cell) and not _NO_NUMBER.fullmatch(cell) else ""


def _email(cell: str) -> str:
    return cell if _EMAIL.fullmatch(cell) else ""


def _telling(columns: list[list[str]], read: Callable[[str], str], names: list[str]) -> list[str]:
    """The column that tells most students apart. One that many share, as a tutor's, is none."""
    blank = [""] * len(names)
    candidates = [[*map(read, column)] for column in columns]
    best = max(candidates, key=lambda cells: len(set(cells) - {""}), default=blank)
    owners = {same_name(name) for name, cell in zip(names, best, strict=True) if cell}
    return best if 2 * len(set(best) - {""}) > len(owners - {""}) else blank


def _each_once(entries: dict[int, Student]) -> tuple[list[Student], list[int]]:
    """The students, and the lines that repeat one, such as second attempts."""
    students, repeats = [], []
    first_lines: dict[str, int] = {}
    for line, student in entries.items():
        marks = student.identifiers() or [f"name {same_name(student.name)}"]
        earlier = next((first_lines[mark] for mark in marks if mark in first_lines), None)
        if earlier and entries[earlier].number and student.number:  # these outrank an address
            earlier = first_lines.get(marks[0])
        for mark in marks:
            first_lines.setdefault(mark, line)
        if earlier is None:
            students.append(student)
        elif student.identifiers():
            repeats.append(line)
        else:
            advice = "add a column ID or Email that tells them apart"
            raise InputError(
                f"lines {earlier} and {line} both name {quoted(student.name)}; {advice}"
            )
    return students, repeats


def _text_rows(text: str, headers: Vocabulary) -> list[Row]:
    text = re.sub(r'\A"?sep=.+', "", text)  # Excel's hint
    rows_wanted = ROWS_SEARCHED + LIMITS.rows + 1
    return list(islice(separated(text, _separator(text, headers)), rows_wanted))


def _separator(text: str, headers: Vocabulary) -> str:
    """The sign that gives the best header, or else the commonest in the first line."""

    def fit(separator: str) -> tuple[int, int]:
        top = islice(sample(text[:100_000], separator), ROWS_SEARCHED)
        fits = [(headers.score(cells).known, len(cells)) for _, cells in top]
        return max((each for each in fits if each[0]), default=(0, 0))

    best = max(SEPARATORS, key=fit)
    if fit(best) != (0, 0):
        return best
    first = text.lstrip().partition("\n")[0]
    counts = {separator: first.count(separator) for separator in SEPARATORS}
    if ", " in first:  # that comma may stand inside a name
        counts[","] -= 1
    return max(counts, key=counts.__getitem__)


def _is_remark(cells: list[Cell]) -> bool:
    """Whether a row is a comment, or the fence around a pasted table."""
    return len(cells) == 1 and str(cells[0]).startswith(("#", "```"))


def _find_header(lines: list[Line], wanted: list[str]) -> tuple[int, list[int]]:
    """The index of the first line below the header, and those of the names' columns.

    Of the lines that could be the header, the one with most known words is; a title has fewer.
    """
    top = lines[:ROWS_SEARCHED]
    widest = max(len(cells) for _, cells in top)
    ranked = []
    for index, (line, cells) in enumerate(top):
        words = [*map(_spelling, cells)]
        places = _name_places(words, wanted)
        is_title = len(cells) == 1 and widest > 1 and index > 0
        if places is None or is_title or any(map(_email, cells)):
            continue
        known = len({word for word in words if _is_header(word)})
        follows_gap = index == 0 or line > top[index - 1][0] + 1
        ranked.append(((known, follows_gap, -index), index + 1, places))
    if ranked:
        _, start, places = max(ranked)
        return start, places
    if widest == 1 and not wanted:
        _refuse_unread_header(top)
        return 0, [0]
    likeliest = next(cells for _, cells in top if len(cells) == widest)
    listed = ", ".join(map(quoted, likeliest[:12]))
    fault = "no column of names was found"
    if wanted:
        fault = f"there is no column {' and '.join(map(quoted, wanted))}"
    raise InputError(f"{fault}; give --column with one of {listed}")


def _name_places(words: list[str], wanted: list[str]) -> list[int] | None:
    """The columns that make up a name, if these words are a header; or else None."""
    for way in [[(each,) for each in wanted]] if wanted else _USUAL_COLUMNS:
        found = [[words.index(each) for each in part if each in words] for part in way]
        if all(found):
            return [places[0] for places in found]
    has_no_names = not wanted and all(map(_is_identifiers_header, words))
    return [] if has_no_names else None


def _is_identifiers_header(word: str) -> bool:
    return bool(_NUMBER_HEADER.fullmatch(word) or _EMAIL_HEADER.fullmatch(word))


def _is_header(word: str) -> bool:
    return word in (*_WHOLE, *_FIRST, *_LAST) or _is_identifiers_header(word)


def _refuse_unread_header(top: list[Line]) -> None:
    """Refuses a list of one column whose first line is unlike a name."""
    (line, (first,)), others = top[0], [cells[0] for _, cells in top[1:]]
    words = re.findall(r"[^\W\d]+", _spelling(first))
    if sum(map(_is_header, words)) > 1:
        advice = "part its columns with commas, semicolons or tabs"
        raise InputError(f"line {line}: {quoted(first)} looks like a header; {advice}")
    if first.isalpha() and others and not any(map(str.isalpha, others)):
        advice = f"give --column {first} if it is a header, or else put the line Name above it"
        raise InputError(f"line {line}: {quoted(first)} is unlike the other names; {advice}")


def _refuse_torn_names(header: list[str], lines: list[Line], places: list[int], text: str) -> None:
    """Refuses `One, A` without quotes, which moves the later cells off their columns."""
    for line, cells in lines:
        if not header or len(cells) <= len(header):
            continue
        for at in places:
            name = ", ".join(cells[at : at + 2])
            if name in text:
                fault = f"line {line} has more cells than the header"
                raise InputError(f"{fault}; if {quoted(name)} is one name, put it in quotes")


def _spelling(header: str) -> str:
    return " ".join(same_name(header).replace("_", " ").split())


def _text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else number_text(cell)
