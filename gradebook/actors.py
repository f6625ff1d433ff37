"""Who is asking, and what they are in each course. Every gradebook function takes an actor."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from sqlalchemy import bindparam, select

from gradebook.database import Database
from gradebook.errors import Forbidden, Invalid, NotFound, Unauthenticated
from gradebook.rows import Row
from gradebook.tables import members, people

Role = Literal["instructor", "assistant", "student"]
_RANK = {"student": 0, "assistant": 1, "instructor": 2}
_WHO = {"assistant": "the course's staff", "instructor": "an instructor of the course"}

_MEMBER = select(members).where(members.c.id == bindparam("id"), members.c.active)
_PERSON = select(people).where(people.c.id == bindparam("id"))
_MEMBERSHIPS = select(members).where(members.c.person_id == bindparam("id"), members.c.active)


@dataclass(frozen=True, slots=True)
class Seat:
    """An actor's place in one course."""

    role: Role
    member_id: int | None = None
    student: str | None = None


@dataclass(frozen=True, slots=True)
class Actor:
    """Made afresh for each request, so that a change of role takes effect at once."""

    name: str
    identity: str
    is_admin: bool = False
    person_id: int | None = None
    seats: Mapping[int, Seat] = field(default_factory=dict)

    @property
    def may_create_courses(self) -> bool:
        teaches = any(seat.role == "instructor" for seat in self.seats.values())
        return self.is_admin or (teaches and self.person_id is not None)

    @property
    def is_staff(self) -> bool:
        return self.is_admin or any(map(self.is_staff_in, self.seats))

    @property
    def signature(self) -> str:
        """How the audit record names this actor. Names alone need not be unique."""
        return f"{self.name} ({self.identity})"

    def role_in(self, course_id: int) -> Role | None:
        if self.is_admin:
            return "instructor"
        seat = self.seats.get(course_id)
        return seat.role if seat else None

    def is_staff_in(self, course_id: int) -> bool:
        return self.role_in(course_id) in ("instructor", "assistant")

    def require(self, course_id: int, role: Role, what: str = "course") -> None:
        """Refuse unless the actor has this role or a higher one. An outsider learns nothing."""
        held = self.role_in(course_id)
        if held is None:
            raise NotFound(f"There is no such {what}.")
        if _RANK[held] < _RANK[role]:
            raise Forbidden(f"Only {_WHO[role]} may do this.")

    def reach(self, row: Row | None, role: Role, what: str) -> Row:
        """A looked-up row with a `course_id`, provided that it exists and the role is held."""
        if row is None:
            raise NotFound(f"There is no such {what}.")
        self.require(row.course_id, role, what)
        return row

    def require_student(self, course_id: int, member_id: int | None, what: str = "student") -> None:
        """Refuse unless the member exists, and the actor is that student or on the staff."""
        self.require(course_id, "student", what)
        if member_id is None or not (
            self.is_staff_in(course_id) or self.seats[course_id].member_id == member_id
        ):
            raise NotFound(f"There is no such {what}.")

    def student_meant(self, student: str | None) -> str:
        """The student named, or else the actor."""
        if student is not None:
            return student.strip()
        for seat in self.seats.values():
            if seat.student is not None:
                return seat.student
        raise Invalid("Say which student.", fields={"student": "Field required"})


def administrator(name: str) -> Actor:
    """The actor for the command line and for the service's own doings."""
    return Actor(name, "administrator", is_admin=True)


def person_actor(db: Database, person_id: int) -> Actor:
    """A staff account, in all its courses."""
    with db.read() as connection:
        person = connection.execute(_PERSON, {"id": person_id}).first()
        rows = connection.execute(_MEMBERSHIPS, {"id": person_id}).all()
    if person is None:
        raise Unauthenticated("This account no longer exists.")
    seats = {row.course_id: Seat(row.role, row.id) for row in rows}
    return Actor(person.name, f"person:{person.id}", person.is_admin, person.id, seats)


def member_actor(db: Database, member_id: int) -> Actor:
    """One member of one course."""
    with db.read() as connection:
        row = connection.execute(_MEMBER, {"id": member_id}).first()
    if row is None:
        raise Unauthenticated("You are no longer in this course. Ask its instructor.")
    seat = Seat(row.role, row.id, row.student)
    return Actor(row.name or row.student, f"member:{row.id}", seats={row.course_id: seat})
