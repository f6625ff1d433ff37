"""Staff passwords."""

import threading
import unicodedata
from functools import cache

from argon2 import PasswordHasher
from argon2.exceptions import VerificationError
from sqlalchemy import delete, insert, select

from gradebook.accounts.tables import links, passwords, sessions
from gradebook.accounts.throttle import counted_try
from gradebook.accounts.tokens import new_token
from gradebook.database import Database
from gradebook.errors import Invalid, Unauthenticated
from gradebook.people import Person, find_person

SHORTEST = 10
_LONGEST = 1000
# Argon2id with OWASP's settings. Only a few run at once, since each takes 19 MiB.
_HASHER = PasswordHasher(time_cost=2, memory_cost=19 * 1024, parallelism=1)
_AT_ONCE = threading.Semaphore(2)


def hashed(password: str) -> str:
    """The hash of a new password, which must be long enough."""
    if not SHORTEST <= len(password) <= _LONGEST:
        raise Invalid(f"A password needs from {SHORTEST} to {_LONGEST} characters.")
    with _AT_ONCE:
        return _HASHER.hash(_normalised(password))


def store_hash(db: Database, person_id: int, password_hash: str) -> None:
    """Replace a password, and end every way in that the old one may have opened."""
    with db.write() as connection:
        for table in (sessions, links, passwords):
            connection.execute(delete(table).where(table.c.person_id == person_id))
        connection.execute(insert(passwords).values(person_id=person_id, hash=password_hash))


def has_password(db: Database, person_id: int) -> bool:
    return _stored_hash(db, person_id) is not None


def verify(db: Database, email: str, password: str, address: str) -> Person:
    """The person with this email and password. Raises `Unauthenticated` or `Throttled`."""
    with counted_try(db, email, address):
        person = find_person(db, email.strip())
        stored = _stored_hash(db, person.id) if person else None
        # An unknown email takes as long as a wrong password, and gets the same words.
        if not _matches(stored or _decoy(), password) or person is None:
            raise Unauthenticated("The email or the password is wrong.")
        return person


def _stored_hash(db: Database, person_id: int) -> str | None:
    with db.read() as connection:
        query = select(passwords.c.hash).where(passwords.c.person_id == person_id)
        stored: str | None = connection.scalar(query)
    return stored


def _matches(stored: str, password: str) -> bool:
    try:
        with _AT_ONCE:
            return _HASHER.verify(stored, _normalised(password))
    except VerificationError:
        return False


def _normalised(password: str) -> bytes:
    # Keyboards differ in whether "é" is one character or two.
    return unicodedata.normalize("NFKC", password).encode(errors="replace")


@cache
def _decoy() -> str:
    return hashed(new_token())
