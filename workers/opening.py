"""Opens the database that the settings name, ready for use."""

import os
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from sqlalchemy import exc

from gradebook.database import Database
from gradebook.settings import Settings

# A lost connection, a locked or full disk, or no free connection in time.
DATABASE_DOWN = (exc.OperationalError, exc.InterfaceError, exc.TimeoutError)


@contextmanager
def open_database(settings: Settings) -> Iterator[Database]:
    """Create the database or bring it up to date, as needed."""
    if file := settings.database_file:
        create_private(file)
    with closing(Database(settings.database)) as database:
        database.migrate()
        yield database


def create_private(file: Path) -> None:
    """Make sure the file exists. If it is new, only its owner can read it and its journals."""
    file.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    # Never opened if it exists: closing any handle would drop this process's SQLite locks on it.
    if not file.exists():
        os.close(os.open(file, os.O_CREAT | os.O_WRONLY, 0o600))
