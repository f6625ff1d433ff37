"""What the service's commands share: failures to start, told as plain errors."""

from collections.abc import Iterator
from contextlib import contextmanager

from heatgrade.messages import fail, failing_on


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
