"""Give course staff an account, and a one-time link with which to choose its password."""

from datetime import timedelta

from sqlalchemy import delete

from gradebook.accounts.links import find_link, new_link, use_up
from gradebook.accounts.passwords import has_password, hashed, store_hash
from gradebook.accounts.tables import links
from gradebook.actors import Actor, person_actor
from gradebook.database import Database
from gradebook.errors import Forbidden
from gradebook.people import Person, create_person, find_person, get_person
from gradebook.staff import StaffRole, add_staff

LIFETIME = timedelta(days=7)


def invite(
    db: Database, actor: Actor, course_id: int, role: StaffRole, name: str, email: str
) -> tuple[Person, str | None]:
    """Add someone to a course's staff. There is a token if they still need a password."""
    actor.require(course_id, "instructor")
    if actor.person_id is None and not actor.is_admin:
        raise Forbidden("Only someone signed in with a password can give others an account.")
    with db.write():
        person = find_person(db, email) or create_person(db, name, email)
        add_staff(db, actor, course_id, role, name=person.name, person_id=person.id)
        if has_password(db, person.id) or not may_reset(db, actor, person.id):
            return person, None
        return person, new_password_token(db, actor, person.id)


def may_reset(db: Database, actor: Actor, person_id: int) -> bool:
    """Whoever holds the link can sign in as that person, so it must open nothing new to them."""
    if actor.is_admin:
        return True
    if actor.person_id in (None, person_id):
        return False
    other = person_actor(db, person_id)
    roles = {actor.role_in(course_id) for course_id in other.seats}
    return not other.is_admin and roles == {"instructor"}


def new_password_token(db: Database, actor: Actor, person_id: int) -> str:
    """The token for `/password/`. It replaces earlier ones, but not yet the password."""
    if not may_reset(db, actor, person_id):
        raise Forbidden(
            "You can reset a password only for staff who work in no course but yours. "
            "Ask the administrator."
        )
    with db.write() as connection:
        earlier = (links.c.person_id == person_id) & (links.c.purpose == "password")
        connection.execute(delete(links).where(earlier))
        return new_link(db, "password", person_id=person_id, lifetime=LIFETIME)


def invited_person(db: Database, token: str) -> Person:
    person_id = find_link(db, "password", token).person_id
    assert person_id is not None
    return get_person(db, person_id)


def choose_password(db: Database, token: str, password: str) -> Person:
    person, password_hash = invited_person(db, token), hashed(password)
    with db.write():
        use_up(db, find_link(db, "password", token))
        store_hash(db, person.id, password_hash)
    return person
