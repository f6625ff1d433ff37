"""Courses."""

from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import bindparam, select

from gradebook import clock
from gradebook.actors import Actor, Role
from gradebook.database import Database
from gradebook.errors import Forbidden, Invalid
from gradebook.inputs import required_text
from gradebook.people import get_person
from gradebook.rows import Row, paged, record
from gradebook.tables import courses, members

_BY_ID = select(courses, courses.c.id.label("course_id")).where(courses.c.id == bindparam("id"))


@dataclass(frozen=True, slots=True)
class Course:
    id: int
    title: str
    time_zone: str
    decimal_comma: bool
    created_at: datetime


def course_row(db: Database, actor: Actor, course_id: int, role: Role) -> Row:
    with db.read() as connection:
        return actor.reach(connection.execute(_BY_ID, {"id": course_id}).first(), role, "course")


def create_course(
    db: Database, actor: Actor, title: str, *, time_zone: str = "UTC", decimal_comma: bool = False
) -> Course:
    """A new course. If a person creates it, they become its instructor."""
    if not actor.may_create_courses:
        raise Forbidden("Only an administrator or an instructor's account may create a course.")
    new = courses.insert().values(
        title=required_text(title, "title"),
        time_zone=_known_zone(time_zone),
        decimal_comma=decimal_comma,
        created_at=clock.now(),
    )
    with db.write() as connection:
        course = record(Course, connection.execute(new.returning(courses)).one())
        if actor.person_id is not None:
            person = get_person(db, actor.person_id)
            seat = {"course_id": course.id, "person_id": person.id, "role": "instructor"}
            connection.execute(
                members.insert(), seat | {"name": person.name, "email": person.email}
            )
    return course


def get_course(db: Database, actor: Actor, course_id: int) -> Course:
    return record(Course, course_row(db, actor, course_id, "student"))


def list_courses(
    db: Database, actor: Actor, *, after: int = 0, limit: int | None = None
) -> list[Course]:
    query = select(courses)
    if not actor.is_admin:
        query = query.where(courses.c.id.in_(list(actor.seats)))
    with db.read() as connection:
        rows = connection.execute(paged(query, courses.c.id, after, limit))
        return [record(Course, row) for row in rows]


def update_course(
    db: Database,
    actor: Actor,
    course_id: int,
    *,
    title: str | None = None,
    time_zone: str | None = None,
    decimal_comma: bool | None = None,
) -> Course:
    """Change a course. Times that are already set keep their instant under a new zone."""
    with db.write() as connection:
        old = course_row(db, actor, course_id, "instructor")
        change = courses.update().where(courses.c.id == course_id)
        change = change.values(
            title=old.title if title is None else required_text(title, "title"),
            time_zone=old.time_zone if time_zone is None else _known_zone(time_zone),
            decimal_comma=old.decimal_comma if decimal_comma is None else decimal_comma,
        )
        return record(Course, connection.execute(change.returning(courses)).one())


def delete_course(db: Database, actor: Actor, course_id: int) -> None:
    """Delete a course with its roster, assignments, work, scores and keys."""
    with db.write() as connection:
        course_row(db, actor, course_id, "instructor")
        connection.execute(courses.delete().where(courses.c.id == course_id))


def _known_zone(name: str) -> str:
    if name not in clock.zone_names():
        why = f"{name[:60]!r} is not a time zone. Use a name such as America/Chicago."
        raise Invalid(why, fields={"time_zone": why})
    return name
