"""Who on a class list has homework already, and under which name the others get theirs."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from ..errors import InputError, quoted
from .class_list import Student, same_name


def enrolled(
    present: Sequence[Student], listed: Sequence[Student]
) -> tuple[list[Student], list[str]]:
    """The present students, then the new ones; and notes. No two have the same name.

    A new student who shares a name gets their number or address after it.
    """
    students, notes = list(present), []
    places = _places(present, listed)
    new = []
    for student in listed:
        if student not in places:
            new.append(student)
            continue
        name, number, email = students[places[student]]
        students[places[student]] = Student(name, number or student.number, email or student.email)

    uses = Counter(name for each in (*students, *new) for name in each.spellings())
    for student, at in places.items():
        if uses[same_name(student.name)] > 1 and not present[at].identifiers():
            owner = f"{student.number or student.email}, the first of that name on the list"
            notes.append(f"the sheet of {quoted(present[at].name)} is taken to be for {owner}")
    taken = {same_name(student.name) for student in students}
    for student in new:
        name = student.name
        if uses[same_name(name)] > 1:
            name = f"{name} {student.number or student.email}".strip()
            notes.append(f"{quoted(student.name)} has a namesake, and is {quoted(name)} here")
        if same_name(name) in taken:
            advice = "give a class list with numbers or e-mail addresses"
            raise InputError(f"{quoted(name)} could be more than one student; {advice}")
        taken.add(same_name(name))
        students.append(student._replace(name=name))
    return students, notes


def _places(present: Sequence[Student], listed: Sequence[Student]) -> dict[Student, int]:
    """The index in `present` of each listed student who is there."""
    by_identifier = {
        each: at for at, student in enumerate(present) for each in student.identifiers()
    }
    by_name = defaultdict(list)
    for at, student in enumerate(present):
        for name in student.spellings():
            by_name[name].append(at)

    places: dict[Student, int] = {}
    claimed = set()
    for choice in (0, -1):  # by number, and then by address
        for student in (each for each in listed if each.identifiers() and each not in places):
            found = by_identifier.get(student.identifiers()[choice])
            if found is not None and found not in claimed:
                places[student] = found
                claimed.add(found)
    _refuse_renumbering(present, listed, places)

    # A name decides only where numbers and addresses cannot. Of namesakes, the first listed has it.
    for student in (each for each in listed if each not in places):
        named = [at for name in student.spellings() for at in by_name[name]]
        free = [at for at in dict.fromkeys(named) if at not in claimed]
        possible = [at for at in free if not present[at].can_be_told_from(student)]
        if len(possible) > 1 and same_name(present[possible[0]].name) != same_name(student.name):
            advice = "give a class list with the numbers or e-mail addresses that the key has"
            raise InputError(f"{quoted(student.name)} could be more than one student; {advice}")
        if possible:
            places[student] = possible[0]
            claimed.add(possible[0])
    return places


def _refuse_renumbering(
    present: Sequence[Student], listed: Sequence[Student], places: dict[Student, int]
) -> None:
    """A student may change their name, but not while someone else on the list has the old one."""
    names = {name for student in listed for name in student.spellings()}
    for student, at in places.items():
        earlier = set(present[at].spellings())
        if earlier.isdisjoint(student.spellings()) and earlier & names:
            clash = (
                f"{quoted(student.name)} has the number or address of {quoted(present[at].name)}"
            )
            raise InputError(f"{clash} in the key; has the list been numbered anew?")
