"""A course's students. They join and drop, and their work is kept until it is erased."""

import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from pydantic import BaseModel, ConfigDict, Field, field_validator
from sqlalchemy import bindparam, select

from gradebook.actors import Actor, Role
from gradebook.courses import course_row
from gradebook.database import Database
from gradebook.errors import Invalid, NotFound
from gradebook.inputs import LONGEST_NAME
from gradebook.rows import Row, chunks, paged, record
from gradebook.tables import members

TRIAL_PREFIX = "trial:"
ON_ROSTER = (members.c.role == "student") & ~members.c.is_trial
_NAMED = select(members).where(
    members.c.course_id == bindparam("course"),
    members.c.student.in_(bindparam("students", expanding=True)),
)


class Entry(BaseModel):
    """One line of a roster."""

    model_config = ConfigDict(frozen=True, str_strip_whitespace=True, coerce_numbers_to_str=True)

    student: str = Field(min_length=1, max_length=LONGEST_NAME, description="The student's id.")
    name: str = Field(default="", max_length=LONGEST_NAME)
    email: str | None = Field(default=None, max_length=LONGEST_NAME)
    is_test: bool = Field(default=False, description="Leaves them out of statistics and exports.")

    @field_validator("student")
    @classmethod
    def _usable(cls, student: str) -> str:
        if any(unicodedata.category(character) == "Cc" for character in student):
            raise ValueError("a student's id cannot hold control characters")
        if student.startswith(TRIAL_PREFIX):
            raise ValueError(f"a student's id cannot start with {TRIAL_PREFIX!r}")
        return student


@dataclass(frozen=True, slots=True)
class Member:
    id: int
    course_id: int
    role: Role
    student: str | None
    name: str
    email: str | None
    person_id: int | None
    active: bool
    is_test: bool


@dataclass(frozen=True, slots=True)
class RosterChange:
    added: list[str]
    updated: list[str]
    dropped: list[str]


def enrol(
    db: Database,
    actor: Actor,
    course_id: int,
    entries: Iterable[Entry],
    *,
    drop_others: bool = False,
) -> RosterChange:
    """Add students, or update and bring back those whom the course already knows."""
    change = RosterChange([], [], [])
    with db.write() as connection:
        course_row(db, actor, course_id, "instructor")
        listed = _without_repeats(entries)
        known = _find(db, course_id, list(listed))
        rows = []
        for student, entry in listed.items():
            old = known.get(student)
            new = _details(entry, old)
            if old is None or any(getattr(old, name) != value for name, value in new.items()):
                (change.updated if old else change.added).append(student)
                rows.append(new | {"course_id": course_id, "student": student, "role": "student"})
        if rows:
            insert = db.insert(members)
            details = {
                name: insert.excluded[name] for name in ("name", "email", "is_test", "active")
            }
            connection.execute(
                insert.on_conflict_do_update(index_elements=["course_id", "student"], set_=details),
                rows,
            )
        if drop_others:
            enrolled = list_students(db, actor, course_id, include_dropped=False)
            leaving = [member for member in enrolled if member.student not in listed]
            _drop(db, leaving)
            change.dropped.extend(str(member.student) for member in leaving)
    return change


def list_students(
    db: Database,
    actor: Actor,
    course_id: int,
    *,
    include_dropped: bool = True,
    after: int = 0,
    limit: int | None = None,
) -> list[Member]:
    course_row(db, actor, course_id, "assistant")
    query = select(members).where(members.c.course_id == course_id, ON_ROSTER)
    if not include_dropped:
        query = query.where(members.c.active)
    with db.read() as connection:
        rows = connection.execute(paged(query, members.c.id, after, limit))
        return [record(Member, row) for row in rows]


def student_row(db: Database, actor: Actor, course_id: int, student: str | None) -> Row:
    student = actor.student_meant(student)
    row = _find(db, course_id, [student]).get(student)
    actor.require_student(course_id, row.id if row else None)
    return row


def student_ids(db: Database, course_id: int, students: Sequence[str]) -> list[int]:
    """The member id of each student, all of whom must be in the course."""
    students = list(dict.fromkeys(student.strip() for student in students))
    known = _find(db, course_id, students)
    if unknown := [student[:60] for student in students if student not in known]:
        raise NotFound(f"There is no such student: {', '.join(unknown[:20])}.")
    return [known[student].id for student in students]


def get_student(db: Database, actor: Actor, course_id: int, student: str) -> Member:
    return record(Member, student_row(db, actor, course_id, student))


def get_member(db: Database, actor: Actor, member_id: int) -> Member:
    with db.read() as connection:
        row = connection.execute(select(members).where(members.c.id == member_id)).first()
    member = record(Member, actor.reach(row, "student", "member"))
    actor.require_student(member.course_id, member.id, "member")
    return member


def drop_student(db: Database, actor: Actor, course_id: int, student: str) -> None:
    """End a student's access. Their work stays, and enrolling them again brings it back."""
    actor.require(course_id, "instructor")
    _drop(db, [get_student(db, actor, course_id, student)])


def erase_student(db: Database, actor: Actor, course_id: int, student: str) -> None:
    """Delete everything that the course holds about a student."""
    actor.require(course_id, "instructor")
    with db.write() as connection:
        member = get_student(db, actor, course_id, student)
        connection.execute(members.delete().where(members.c.id == member.id))


def _without_repeats(entries: Iterable[Entry]) -> dict[str, Entry]:
    listed: dict[str, Entry] = {}
    for entry in entries:
        if listed.setdefault(entry.student, entry).name != entry.name:
            raise Invalid(f"The id {entry.student} is listed twice, with different names.")
    return listed


def _details(entry: Entry, old: Row | None) -> dict[str, object]:
    """What to store for an entry. A roster that leaves a detail out does not wipe it."""
    keeps_test = old is not None and "is_test" not in entry.model_fields_set and old.is_test
    return {
        "name": entry.name or (old.name if old else ""),
        "email": entry.email or (old.email if old else None),
        "is_test": entry.is_test or keeps_test,
        "active": True,
    }


def _find(db: Database, course_id: int, students: Sequence[str]) -> dict[str, Row]:
    with db.read() as connection:
        return {
            row.student: row
            for some in chunks(students)
            for row in connection.execute(_NAMED, {"course": course_id, "students": some})
        }


def _drop(db: Database, leaving: Sequence[Member]) -> None:
    with db.write() as connection:
        for some in chunks([member.id for member in leaving]):
            connection.execute(members.update().where(members.c.id.in_(some)).values(active=False))
