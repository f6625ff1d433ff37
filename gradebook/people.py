"""People with a staff account. These take no actor: the accounts package guards them."""

from dataclasses import dataclass

from sqlalchemy import func, select

from gradebook.database import Database
from gradebook.errors import Conflict, NotFound
from gradebook.inputs import required_text
from gradebook.rows import record
from gradebook.tables import people


@dataclass(frozen=True, slots=True)
class Person:
    id: int
    name: str
    email: str
    is_admin: bool


def create_person(db: Database, name: str, email: str, *, is_admin: bool = False) -> Person:
    email = required_text(email, "email").lower()
    new = db.insert(people).values(name=required_text(name, "name"), email=email, is_admin=is_admin)
    with db.write() as connection:
        row = connection.execute(new.on_conflict_do_nothing().returning(people)).first()
    if row is None:
        raise Conflict(f"{email} already has an account.", code="email_taken")
    return record(Person, row)


def find_person(db: Database, email: str) -> Person | None:
    query = select(people).where(people.c.email == email.strip().lower())
    with db.read() as connection:
        row = connection.execute(query).first()
    return record(Person, row) if row else None


def get_person(db: Database, person_id: int) -> Person:
    with db.read() as connection:
        row = connection.execute(select(people).where(people.c.id == person_id)).first()
    if row is None:
        raise NotFound("There is no such account.")
    return record(Person, row)


def count_people(db: Database) -> int:
    with db.read() as connection:
        return connection.execute(select(func.count()).select_from(people)).scalar_one()
