"""Limits on guessing passwords. They are kept in the database, so every server shares them."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta

from sqlalchemy import delete, insert, select

from gradebook import clock
from gradebook.accounts.tables import sign_in_tries as tries
from gradebook.accounts.tokens import digest
from gradebook.database import Database
from gradebook.errors import GradebookError

WINDOW_MINUTES = 15
# The tight limit is for one account from one address, so that a student who fails on purpose
# does not lock the instructor out from everywhere.
FOR_ACCOUNT_AT_ADDRESS = 5
FOR_ACCOUNT = 50
FOR_ADDRESS = 100


class Throttled(GradebookError):
    """Too many wrong passwords."""

    status = 429
    code = "throttled"


@contextmanager
def counted_try(db: Database, email: str, address: str) -> Iterator[None]:
    """Guard the check of a password. The try counts as failed unless the block ends normally."""
    account, now = digest(email.strip().casefold()), clock.now()
    # The try is stored before it is judged, so that guesses sent together see one another.
    with db.write() as connection:
        connection.execute(
            delete(tries).where(tries.c.at < now - timedelta(minutes=WINDOW_MINUTES))
        )
        this = connection.scalar(
            insert(tries).values(account=account, address=address, at=now).returning(tries.c.id)
        )
    same_account, same_address = tries.c.account == account, tries.c.address == address
    with db.read() as connection:
        query = select(same_account, same_address).where(same_account | same_address)
        recent = connection.execute(query).all()
    if (
        sum(all(row) for row in recent) > FOR_ACCOUNT_AT_ADDRESS
        or sum(row[0] for row in recent) > FOR_ACCOUNT
        or sum(row[1] for row in recent) > FOR_ADDRESS
    ):
        # A refused try tested no password, and must not put off the end of the wait.
        with db.write() as connection:
            connection.execute(delete(tries).where(tries.c.id == this))
        raise Throttled(f"Too many wrong passwords. Try again in {WINDOW_MINUTES} minutes.")
    yield
    with db.write() as connection:
        connection.execute(delete(tries).where(same_account, same_address))
