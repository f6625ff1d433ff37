"""Secret links: to set up the server, to choose a password, and to sign in."""

from dataclasses import dataclass
from datetime import timedelta
from typing import Literal

from sqlalchemy import delete, insert, select

from gradebook import clock
from gradebook.accounts.tables import links
from gradebook.accounts.tokens import digest, new_token
from gradebook.database import Database
from gradebook.errors import NotFound

Purpose = Literal["setup", "password", "enter"]

_DEAD: dict[Purpose, str] = {
    "setup": "This set-up link has been used or has expired. Until the first account exists, "
    "the server prints a new link each time it starts.",
    "password": "This password link has been used or has expired. Ask your instructor or "
    "administrator for a new one.",
    "enter": "This sign-in link is incomplete or has been revoked. Ask your instructor for a "
    "new one.",
}


@dataclass(frozen=True, slots=True)
class Link:
    id: int
    purpose: Purpose
    person_id: int | None
    member_id: int | None


def new_link(
    db: Database, purpose: Purpose, *, person_id: int | None = None, lifetime: timedelta
) -> str:
    token, expires_at = new_token(), clock.now() + lifetime
    with db.write() as connection:
        connection.execute(
            insert(links).values(
                digest=digest(token), purpose=purpose, person_id=person_id, expires_at=expires_at
            )
        )
    return token


def find_link(db: Database, purpose: Purpose, token: str) -> Link:
    query = select(links).where(
        links.c.digest == digest(token),
        links.c.purpose == purpose,
        links.c.expires_at.is_(None) | (links.c.expires_at > clock.now()),
    )
    with db.read() as connection:
        row = connection.execute(query).first()
    if row is None:
        raise NotFound(_DEAD[purpose])
    return Link(row.id, purpose, row.person_id, row.member_id)


def use_up(db: Database, link: Link) -> None:
    """Spend a one-time link. Of two requests that found it together, the second is refused."""
    with db.write() as connection:
        if not connection.execute(delete(links).where(links.c.id == link.id)).rowcount:
            raise NotFound(_DEAD[link.purpose])
