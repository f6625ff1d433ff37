"""The member of a course that belongs to a user of an LMS."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, count

from sqlalchemy import delete, insert, select, update

from gradebook.database import Database
from gradebook.lti.courses import LMS
from gradebook.lti.tables import users
from gradebook.roster import Entry, Member, enrol, get_member
from gradebook.staff import StaffRole, add_staff
from gradebook.tables import members
from lms.lti.launch import Launch
from lms.lti.roles import Standing

_LONGEST_ID = 64
# Looking up more than this many users by name costs more than reading the whole course.
_FEW = 50


@dataclass(frozen=True)
class Student:
    sub: str
    name: str
    school_id: str
    is_test: bool


def member_of(db: Database, course_id: int, launch: Launch) -> Member | None:
    """The launch has the last word on someone's role. An observer is no member at all."""
    standing = launch.standing
    query = select(users.c.is_staff, users.c.member_id).filter_by(course_id=course_id)
    query = query.filter_by(sub=launch.user)
    with db.write() as connection:
        known = {row.is_staff: row.member_id for row in connection.execute(query)}
        is_staff = standing in (Standing.INSTRUCTOR, Standing.ASSISTANT)
        kept = None if standing is Standing.OBSERVER else known.get(is_staff)
        dismiss(db, [member_id for member_id in known.values() if member_id != kept])
        if standing is Standing.OBSERVER:
            return None
        if is_staff:
            role: StaffRole = "instructor" if standing is Standing.INSTRUCTOR else "assistant"
            return _staff(db, course_id, launch, role, kept)
        school_id, is_test = launch.records.person_sourcedid, standing is Standing.TEST_STUDENT
        enrol_students(db, course_id, [Student(launch.user, launch.full_name, school_id, is_test)])
        return get_member(db, LMS, connection.execute(query.filter_by(is_staff=False)).one()[1])


def enrol_students(db: Database, course_id: int, students: Sequence[Student]) -> None:
    """Add them, or bring them up to date. The caller holds the course."""
    query = select(users.c.sub, members).join_from(users, members)
    query = query.where(users.c.course_id == course_id, ~users.c.is_staff)
    if len(students) <= _FEW:
        query = query.where(users.c.sub.in_([one.sub for one in students]))
    with db.write() as connection:
        known = {row.sub: row for row in connection.execute(query)}
        entries = []
        for one in students:
            row = known.get(one.sub)
            # An LMS that stops sharing names does not erase those it gave.
            name = one.name or (row.name if row else "")
            if row and (row.active, row.name, row.is_test) != (True, name, one.is_test):
                entries.append(Entry(student=row.student, name=name, is_test=one.is_test))
        if entries:
            enrol(db, LMS, course_id, entries)
        if new := [one for one in students if one.sub not in known]:
            _add_students(db, course_id, new)


def dismiss(db: Database, member_ids: Sequence[int]) -> None:
    """They have left the course or this role. A student's work is kept, for their return."""
    with db.write() as connection:
        for member_id in member_ids:
            this = members.c.id == member_id
            connection.execute(update(members).where(this).values(active=False))
            connection.execute(delete(members).where(this, members.c.role != "student"))


def _add_students(db: Database, course_id: int, new: Sequence[Student]) -> None:
    roster = select(members.c.student, members.c.id).filter_by(course_id=course_id)
    with db.write() as connection:
        taken = set(connection.scalars(roster))
        ids = [_free_id(one, taken) for one in new]
        pairs = list(zip(ids, new, strict=True))
        entries = [Entry(student=id_, name=one.name, is_test=one.is_test) for id_, one in pairs]
        enrol(db, LMS, course_id, entries)
        if len(ids) <= _FEW:
            roster = roster.where(members.c.student.in_(ids))
        member_ids = {row.student: row.id for row in connection.execute(roster)}
        shared = {"course_id": course_id, "is_staff": False}
        rows = [{"member_id": member_ids[id_], "sub": one.sub, **shared} for id_, one in pairs]
        connection.execute(insert(users), rows)


def _free_id(student: Student, taken: set[str | None]) -> str:
    """The school's own id if it is free.

    Never that of an existing student: in Moodle, users may be allowed to edit their own.
    """
    plain = [_as_id(student.school_id), _as_id(student.sub)]
    numbered = (f"{plain[1] or 'student'}-{number}" for number in count(2))
    free = next(id_ for id_ in chain(plain, numbered) if id_ and id_ not in taken)
    taken.add(free)
    return free


def _as_id(text: str) -> str:
    """A student's id is part of addresses, so it keeps only the characters that suit one."""
    kept = "".join(c if c.isalnum() or c in "@._+-" else "-" for c in text)
    return kept[:_LONGEST_ID].strip(".")


def _staff(
    db: Database, course_id: int, launch: Launch, role: StaffRole, known: int | None
) -> Member:
    with db.write() as connection:
        if known is None:
            member = add_staff(db, LMS, course_id, role, name=launch.full_name or role.title())
            who = {"course_id": course_id, "sub": launch.user, "is_staff": True}
            connection.execute(insert(users).values(member_id=member.id, **who))
            return member
        name = launch.full_name or members.c.name
        this = update(members).where(members.c.id == known)
        connection.execute(this.values(role=role, name=name, active=True))
        return get_member(db, LMS, known)
