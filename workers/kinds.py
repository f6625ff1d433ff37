"""The kinds of job."""

from collections.abc import Callable
from dataclasses import dataclass

from gradebook.database import Database
from gradebook.grading import grade_pending
from gradebook.jobs import Backlog, grading_backlog, regrade_backlog
from gradebook.lti.deliveries import delivery_backlog
from gradebook.lti.passback import deliver_pending
from gradebook.lti.roster_sync import roster_backlog, sync_pending
from gradebook.regrading import regrade_pending
from gradebook.settings import Settings


@dataclass(frozen=True)
class JobKind:
    """`run` claims one batch of what is due, does it, and returns 0 if there was nothing.

    It is safe to run twice, and in many processes at once.
    """

    name: str
    run: Callable[[Database, Settings], int]
    backlog: Callable[[Database], Backlog]
    #: Students are waiting for it, so the other kinds give way.
    urgent: bool = False


def _grade(database: Database, settings: Settings) -> int:
    return grade_pending(database, lease_seconds=settings.lease_seconds)


def _regrade(database: Database, settings: Settings) -> int:
    return regrade_pending(database, lease_seconds=settings.lease_seconds)


KINDS = (
    JobKind("grade", _grade, grading_backlog, urgent=True),
    JobKind("regrade", _regrade, regrade_backlog),
    JobKind("passback", lambda database, _: deliver_pending(database), delivery_backlog),
    JobKind("roster", lambda database, _: sync_pending(database), roster_backlog),
)
