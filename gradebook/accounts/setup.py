"""The first account, made from a one-time link that the server prints."""

from datetime import timedelta

from sqlalchemy import delete

from gradebook.accounts.links import find_link, new_link, use_up
from gradebook.accounts.passwords import hashed, store_hash
from gradebook.accounts.tables import links
from gradebook.database import Database
from gradebook.people import Person, count_people, create_person

LIFETIME = timedelta(days=7)


def new_setup_token(db: Database) -> str | None:
    """The token for `/setup/`, or None once an account exists."""
    return None if count_people(db) else new_link(db, "setup", lifetime=LIFETIME)


def create_first_account(db: Database, token: str, name: str, email: str, password: str) -> Person:
    """Make the administrator."""
    link = find_link(db, "setup", token)
    password_hash = hashed(password)
    with db.write() as connection:
        use_up(db, link)
        # Each server, and each start of one, printed a link of its own.
        connection.execute(delete(links).where(links.c.purpose == "setup"))
        person = create_person(db, name, email, is_admin=True)
        store_hash(db, person.id, password_hash)
    return person
