"""A course's staff, and the hidden student as whom each of them can try its assignments."""

from typing import Literal

from sqlalchemy import select

from gradebook.actors import Actor, Seat
from gradebook.courses import course_row
from gradebook.database import Database
from gradebook.errors import Conflict, Invalid, NotFound
from gradebook.inputs import required_text
from gradebook.people import find_person, get_person
from gradebook.roster import TRIAL_PREFIX, Member, get_member
from gradebook.rows import paged, record
from gradebook.tables import grades, members

StaffRole = Literal["instructor", "assistant"]


def add_staff(
    db: Database,
    actor: Actor,
    course_id: int,
    role: StaffRole,
    *,
    name: str,
    email: str | None = None,
    person_id: int | None = None,
) -> Member:
    """Add one of the staff, or change the role of a person who is on it already."""
    with db.write() as connection:
        course_row(db, actor, course_id, "instructor")
        if person_id is not None:
            person = get_person(db, person_id)
            email = email or person.email
            for member in list_staff(db, actor, course_id):
                if member.person_id == person_id:
                    return set_staff_role(db, actor, member.id, role)
        new = members.insert().values(
            course_id=course_id,
            person_id=person_id,
            role=_staff_role(role),
            name=required_text(name, "name"),
            email=email,
        )
        return record(Member, connection.execute(new.returning(members)).one())


def add_account(db: Database, actor: Actor, course_id: int, role: StaffRole, email: str) -> Member:
    """Add the person who already has an account with this email."""
    course_row(db, actor, course_id, "instructor")
    person = find_person(db, email)
    if person is None:
        raise NotFound("No account has this email.")
    return add_staff(db, actor, course_id, role, name=person.name, person_id=person.id)


def list_staff(
    db: Database, actor: Actor, course_id: int, *, after: int = 0, limit: int | None = None
) -> list[Member]:
    course_row(db, actor, course_id, "assistant")
    query = select(members).where(members.c.course_id == course_id, members.c.student.is_(None))
    with db.read() as connection:
        rows = connection.execute(paged(query, members.c.id, after, limit))
        return [record(Member, row) for row in rows]


def set_staff_role(db: Database, actor: Actor, member_id: int, role: StaffRole) -> Member:
    change = members.update().where(members.c.id == member_id).values(role=_staff_role(role))
    with db.write() as connection:
        _require_changeable(db, actor, member_id, stays_instructor=role == "instructor")
        return record(Member, connection.execute(change.returning(members)).one())


def remove_staff(db: Database, actor: Actor, member_id: int) -> None:
    with db.write() as connection:
        _require_changeable(db, actor, member_id, stays_instructor=False)
        connection.execute(members.delete().where(members.c.id == member_id))


def trial_actor(db: Database, actor: Actor, course_id: int) -> Actor:
    """One of the staff as a student, whose work is in no gradebook, statistic or LMS."""
    course_row(db, actor, course_id, "assistant")
    student = TRIAL_PREFIX + actor.identity
    own = {"course_id": course_id, "student": student}
    found = select(members.c.id).filter_by(**own)
    with db.read() as connection:
        if connection.scalar(found) is None:
            new = db.insert(members).values(
                **own, role="student", name=actor.name, is_test=True, is_trial=True
            )
            with db.write():
                connection.execute(new.on_conflict_do_nothing())
        seat = Seat("student", connection.scalar(found), student)
    return Actor(actor.name, actor.identity, seats={course_id: seat})


def reset_trial(db: Database, actor: Actor, course_id: int) -> None:
    """Discard the actor's trial work, so that they start again with new variants."""
    member_id = trial_actor(db, actor, course_id).seats[course_id].member_id
    with db.write() as connection:
        connection.execute(grades.delete().where(grades.c.member_id == member_id))


def _staff_role(role: str) -> str:
    if role not in ("instructor", "assistant"):
        raise Invalid("The role must be instructor or assistant.")
    return role


def _require_changeable(
    db: Database, actor: Actor, member_id: int, *, stays_instructor: bool
) -> None:
    member = get_member(db, actor, member_id)
    actor.require(member.course_id, "instructor")
    if member.role == "student":
        raise NotFound("There is no such member of staff.")
    instructors = [m.id for m in list_staff(db, actor, member.course_id) if m.role == "instructor"]
    is_actor = not actor.is_admin and actor.seats[member.course_id].member_id == member.id
    if is_actor and instructors == [member.id] and not stays_instructor:
        raise Conflict("A course needs an instructor. Add another first.", code="last_instructor")
