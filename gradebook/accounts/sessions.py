"""A browser that is signed in."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import timedelta

from sqlalchemy import bindparam, delete, insert, select, update

from gradebook import clock
from gradebook.accounts.tables import sessions
from gradebook.accounts.tokens import digest, new_token
from gradebook.actors import Actor, member_actor, person_actor
from gradebook.database import Database
from gradebook.tables import members, people

LIFETIME = timedelta(days=7)
# Nobody signs out of a frame, and opening it again from the LMS costs nothing.
FRAMED_LIFETIME = timedelta(hours=12)

_LIVE = (
    select(sessions, members.c.course_id, members.c.student)
    .add_columns(members.c.name.label("member_name"), people.c.name.label("person_name"))
    .outerjoin(members, members.c.id == sessions.c.member_id)
    .outerjoin(people, people.c.id == sessions.c.person_id)
    .where(sessions.c.digest.in_(bindparam("digests", expanding=True)))
    .where(sessions.c.expires_at > bindparam("now"))
    .order_by(sessions.c.id.desc())
)


@dataclass(frozen=True, slots=True)
class Session:
    id: int
    token: str = field(repr=False)
    name: str
    #: A staff account, or else one member of one course.
    person_id: int | None
    member_id: int | None
    course_id: int | None
    #: The origins that may frame its pages, separated by spaces.
    framed_by: str
    #: What its next page should say has been done.
    notice: str

    def actor(self, db: Database) -> Actor:
        if self.member_id is not None:
            return member_actor(db, self.member_id)
        assert self.person_id is not None
        return person_actor(db, self.person_id)


def start(
    db: Database,
    *,
    person_id: int | None = None,
    member_id: int | None = None,
    link_id: int | None = None,
    framed_by: str = "",
) -> str:
    """Sign in someone whom the caller has identified. Returns the token for their cookie."""
    token, now = new_token(), clock.now()
    with db.write() as connection:
        connection.execute(delete(sessions).where(sessions.c.expires_at < now))
        connection.execute(
            insert(sessions).values(
                digest=digest(token),
                person_id=person_id,
                member_id=member_id,
                link_id=link_id,
                framed_by=framed_by,
                notice="",
                expires_at=now + (FRAMED_LIFETIME if framed_by else LIFETIME),
            )
        )
    return token


def find(db: Database, tokens: Sequence[str]) -> Session | None:
    """The newest live session among a browser's tokens: whoever signed in last is there now."""
    if not tokens:
        return None
    by_digest = {digest(token): token for token in tokens}
    with db.read() as connection:
        row = connection.execute(_LIVE, {"digests": list(by_digest), "now": clock.now()}).first()
    if row is None:
        return None
    return Session(
        id=row.id,
        token=by_digest[row.digest],
        name=row.person_name or row.member_name or row.student or "",
        person_id=row.person_id,
        member_id=row.member_id,
        course_id=row.course_id,
        framed_by=row.framed_by,
        notice=row.notice,
    )


def set_notice(db: Database, session: Session, notice: str) -> None:
    with db.write() as connection:
        change = update(sessions).where(sessions.c.id == session.id)
        connection.execute(change.values(notice=notice))


def end(db: Database, tokens: Sequence[str]) -> None:
    with db.write() as connection:
        connection.execute(delete(sessions).where(sessions.c.digest.in_([*map(digest, tokens)])))
