"""Students' personal sign-in links, which work until they are revoked."""

from collections.abc import Sequence

from sqlalchemy import ColumnElement, delete, insert, select

from gradebook.accounts import sessions
from gradebook.accounts.links import find_link
from gradebook.accounts.tables import links
from gradebook.accounts.tokens import digest, new_token
from gradebook.actors import Actor, member_actor
from gradebook.database import Database
from gradebook.roster import Member, get_student, list_students
from gradebook.tables import members


def issue_links(
    db: Database, actor: Actor, course_id: int, students: Sequence[str] | None = None
) -> list[tuple[Member, str]]:
    """A token for `/enter/` for each of `students`, or for the whole class.

    No token is stored, so asking again gives new ones. The earlier ones still work.
    """
    actor.require(course_id, "instructor")
    if students is None:
        chosen = list_students(db, actor, course_id, include_dropped=False)
    else:
        chosen = [get_student(db, actor, course_id, student) for student in students]
    issued = [(member, new_token()) for member in chosen]
    rows = [{"digest": digest(token), "member_id": member.id} for member, token in issued]
    if rows:
        with db.write() as connection:
            connection.execute(insert(links).values(purpose="enter"), rows)
    return issued


def revoke_links(db: Database, actor: Actor, course_id: int, student: str | None = None) -> None:
    """Stop one student's links, or the whole class's, and sign out whoever used them."""
    actor.require(course_id, "instructor")
    whose = _in_course(course_id)
    if student is not None:
        whose = links.c.member_id == get_student(db, actor, course_id, student).id
    with db.write() as connection:
        connection.execute(delete(links).where(whose))


def members_with_links(db: Database, actor: Actor, course_id: int) -> set[int]:
    actor.require(course_id, "assistant")
    with db.read() as connection:
        return set(connection.scalars(select(links.c.member_id).where(_in_course(course_id))))


def enter(db: Database, token: str) -> str:
    """Start a session from a sign-in link. Returns the session's token."""
    link = find_link(db, "enter", token)
    if link.member_id is not None:
        member_actor(db, link.member_id)  # Refuses a student who has been dropped.
    return sessions.start(db, person_id=link.person_id, member_id=link.member_id, link_id=link.id)


def _in_course(course_id: int) -> ColumnElement[bool]:
    return links.c.member_id.in_(select(members.c.id).where(members.c.course_id == course_id))
