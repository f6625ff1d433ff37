"""What waits in the queue, and the submissions that could not be graded."""

from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import ColumnElement, Table, func, literal_column, select

from gradebook.actors import Actor
from gradebook.courses import course_row
from gradebook.database import Database
from gradebook.errors import Conflict
from gradebook.queue import requeue
from gradebook.rows import paged, record
from gradebook.submissions import submission_row
from gradebook.tables import grades, members, regrades, submissions, variants


@dataclass(frozen=True, slots=True)
class Backlog:
    pending: int
    oldest: datetime | None
    parked: int


@dataclass(frozen=True, slots=True)
class ParkedSubmission:
    id: int
    problem_id: int
    student: str
    received_at: datetime
    tries: int
    error: str


def grading_backlog(db: Database) -> Backlog:
    return _backlog(db, submissions, submissions.c.received_at)


def regrade_backlog(db: Database) -> Backlog:
    return _backlog(db, regrades, regrades.c.run_at)


def list_parked(
    db: Database, actor: Actor, course_id: int, *, after: int = 0, limit: int | None = None
) -> list[ParkedSubmission]:
    course_row(db, actor, course_id, "assistant")
    query = (
        select(submissions, variants.c.problem_id, *members.c["student", "course_id"])
        .select_from(submissions.join(variants).join(grades).join(members))
        .where(_is_parked(submissions))
    )
    with db.read() as connection:
        rows = connection.execute(paged(query, submissions.c.id, after, None))
        # Given the course, SQLite would walk all its submissions and not the few parked ones.
        return [record(ParkedSubmission, row) for row in rows if row.course_id == course_id][:limit]


def retry_submission(db: Database, actor: Actor, submission_id: int) -> None:
    """Queue a parked submission again. It keeps its receipt time, and still uses no attempt."""
    actor.require(submission_row(db, actor, submission_id).course_id, "assistant")
    if not requeue(db, submissions, submission_id, "pending"):
        raise Conflict("This submission is not parked.", code="not_parked")
    db.wake("grade")


def _is_parked(table: Table) -> ColumnElement[bool]:
    # Only a literal lets the planner use the partial index.
    return table.c.status == literal_column("'parked'")


def _backlog(db: Database, table: Table, since: ColumnElement[datetime]) -> Backlog:
    waiting = select(func.count(), func.min(since)).where(table.c.run_at.is_not(None))
    with db.read() as connection:
        pending, oldest = connection.execute(waiting).one()
        parked = connection.execute(select(func.count()).where(_is_parked(table))).scalar_one()
    return Backlog(pending, oldest, parked)
