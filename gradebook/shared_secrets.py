"""Random secrets on which every server and worker of one database agrees."""

import secrets

from sqlalchemy import select

from gradebook.database import Database
from gradebook.tables import shared_secrets


def secret(db: Database, name: str) -> str:
    """The secret of this name, which is made on first use."""
    stored = select(shared_secrets.c.value).where(shared_secrets.c.name == name)
    with db.read() as connection:
        if connection.scalar(stored) is None:
            new = db.insert(shared_secrets).values(name=name, value=secrets.token_urlsafe(48))
            with db.write():
                connection.execute(new.on_conflict_do_nothing())
        return str(connection.scalar(stored))
