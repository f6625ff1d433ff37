"""API keys. Only a digest of each is stored."""

import secrets
from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from sqlalchemy import bindparam, select

from gradebook import clock
from gradebook.accounts.tokens import digest
from gradebook.actors import Actor, Seat
from gradebook.courses import course_row
from gradebook.database import Database
from gradebook.errors import Forbidden, Invalid, Unauthenticated
from gradebook.inputs import required_text
from gradebook.roster import get_student
from gradebook.rows import paged, record
from gradebook.tables import api_keys, members

KeyRole = Literal["administrator", "instructor", "assistant", "student"]

_KEYS = select(api_keys, members.c.student).outerjoin(members, members.c.id == api_keys.c.member_id)
_LIVE_KEY = _KEYS.where(
    api_keys.c.digest == bindparam("digest"),
    api_keys.c.revoked_at.is_(None),
    members.c.active.is_not(False),
)


@dataclass(frozen=True)
class Key:
    id: int
    name: str
    role: KeyRole
    course_id: int | None
    student: str | None
    created_at: datetime
    revoked_at: datetime | None


@dataclass(frozen=True)
class NewKey(Key):
    """A key with its secret, which is shown this once."""

    secret: str


def create_key(
    db: Database,
    actor: Actor,
    name: str,
    *,
    course_id: int | None = None,
    role: KeyRole | None = None,
    student: str | None = None,
) -> NewKey:
    secret = "hg_" + secrets.token_urlsafe(32)
    if role is None and course_id is None:
        role = "administrator"
    role = role or ("instructor" if student is None else "student")
    with db.write() as connection:
        _require_keeper(db, actor, course_id)
        if (role == "administrator") != (course_id is None):
            raise Invalid("An administrator's key has no course, and every other key needs one.")
        if (role == "student") != (student is not None):
            raise Invalid("A student's key names its student, and no other key does.")
        member_id = None
        if course_id is not None and student is not None:
            member_id = get_student(db, actor, course_id, student).id
        new = api_keys.insert().values(
            name=required_text(name, "name"),
            digest=digest(secret),
            role=role,
            course_id=course_id,
            member_id=member_id,
            created_at=clock.now(),
        )
        row = connection.execute(new.returning(api_keys)).one()
    return record(NewKey, row, student=student, secret=secret)


def list_keys(
    db: Database,
    actor: Actor,
    course_id: int | None = None,
    *,
    after: int = 0,
    limit: int | None = None,
) -> list[Key]:
    _require_keeper(db, actor, course_id)
    query = _KEYS if course_id is None else _KEYS.where(api_keys.c.course_id == course_id)
    with db.read() as connection:
        rows = connection.execute(paged(query, api_keys.c.id, after, limit))
        return [record(Key, row) for row in rows]


def revoke_key(db: Database, actor: Actor, key_id: int) -> None:
    this = api_keys.c.id == key_id
    with db.write() as connection:
        row = actor.reach(connection.execute(_KEYS.where(this)).first(), "instructor", "key")
        if row.revoked_at is None:
            connection.execute(api_keys.update().where(this).values(revoked_at=clock.now()))


def key_actor(db: Database, secret: str) -> Actor:
    with db.read() as connection:
        row = connection.execute(_LIVE_KEY, {"digest": digest(secret)}).first()
    if row is None:
        raise Unauthenticated("The API key is unknown or revoked, or its student has dropped.")
    if row.role == "administrator":
        return Actor(row.name, f"key:{row.id}", is_admin=True)
    seat = Seat(row.role, row.member_id, row.student)
    return Actor(row.name, f"key:{row.id}", seats={row.course_id: seat})


def _require_keeper(db: Database, actor: Actor, course_id: int | None) -> None:
    if course_id is not None:
        course_row(db, actor, course_id, "instructor")
    elif not actor.is_admin:
        raise Forbidden("Only an administrator may do this outside a course.")
