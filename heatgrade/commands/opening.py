"""What the service's commands share: the database, and failures to start told as plain errors."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from heatgrade.messages import fail, failing_on, say

if TYPE_CHECKING:
    from gradebook.actors import Actor
    from gradebook.database import Database


@contextmanager
def service_errors(*others: type[Exception]) -> Iterator[None]:
    """Stop with the cause on a bad setting, an unusable database, or one of `others`."""
    from sqlalchemy.exc import DBAPIError

    from gradebook.database import UnusableDatabase
    from gradebook.errors import GradebookError
    from gradebook.settings import SettingsError
    from workers.logs import cause_of

    try:
        with failing_on(SettingsError, UnusableDatabase, GradebookError, *others):
            yield
    except DBAPIError as error:
        fail(
            f"cannot use the database: {cause_of(error)}. "
            "Check HEATGRADE_DATABASE_URL and HEATGRADE_DATA_DIR"
        )


@contextmanager
def as_administrator() -> Iterator[tuple["Database", "Actor"]]:
    from gradebook.actors import administrator
    from gradebook.settings import load_settings
    from workers.opening import open_database

    with service_errors(), open_database(load_settings()) as database:
        yield database, administrator("command line")


def public_url() -> str:
    """For a link that a command prints. A command cannot tell where the server listens."""
    from gradebook.settings import load_settings

    settings = load_settings()
    if "public_url" not in settings.model_fields_set:
        say("If Heatgrade is reached at another address, set HEATGRADE_PUBLIC_URL to it.")
    return settings.public_url
