"""Read a class list: a plain one, or the gradebook export of an LMS."""

from dataclasses import dataclass, field

from lms.people import PeopleColumns, all_rows, id_fault, read_people
from lms.sheets import SheetError


@dataclass(frozen=True, slots=True)
class RosterEntry:
    student: str
    name: str = ""
    email: str = ""
    line: int = 0


@dataclass(slots=True)
class Roster:
    entries: list[RosterEntry] = field(default_factory=list)
    #: One for each row that is left out, with its line and the cause.
    faults: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def read_roster(data: bytes, filename: str = "roster") -> Roster:
    """The students in a CSV, TSV or xlsx file. Raises SheetError if it holds no class list."""
    table, *others = read_people(data, filename)
    roster = Roster(notes=[*table.notes, *(f"{other.source} was not read" for other in others)])
    people = PeopleColumns(table.header.cells)
    rows = [row for row in all_rows(table) if row.fault or people.is_student(row)]
    if not rows:
        raise SheetError(f"{table.place(table.header)}: there are no students below the header")
    columns = [index for index in people.ids if any(row.cells[index] for row in rows)]
    if not people.lms:
        # An LMS may know no number for a guest. In a list made by hand, a gap is a slip.
        columns = columns[:1]
    if people.lms or not columns or columns[0] != people.ids[0]:
        origin = f"the column {table.header.cells[columns[0]]!r}" if columns else "their names"
        roster.notes.append(f"{table.source}: students are identified by {origin}")

    seen: dict[str, int] = {}
    for row in rows:
        index = next((index for index in columns if people.id_in(row, index)), None)
        if index is None:
            student = cell = "" if columns else people.name(row)
        else:
            student, cell = people.id_in(row, index), row.cells[index]
        fault = row.fault or id_fault(cell) or ("" if student else "the student's id is missing")
        if not fault and student in seen:
            fault = f"{student!r} is already on line {seen[student]}"
        if fault:
            roster.faults.append(f"{table.place(row)}: {fault}")
        else:
            seen[student] = row.line
            entry = RosterEntry(student, people.name(row), people.email(row), row.line)
            roster.entries.append(entry)
    return roster
