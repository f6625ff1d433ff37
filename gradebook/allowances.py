"""What one student is allowed beyond the policy: more time, more attempts, or an excusal."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from sqlalchemy import or_, select

from gradebook import clock
from gradebook.actors import Actor
from gradebook.database import Database
from gradebook.errors import Invalid
from gradebook.lookups import assignment_row
from gradebook.policy import MOST_ATTEMPTS, stored_policy
from gradebook.roster import student_ids
from gradebook.rows import Row, chunks, paged, record
from gradebook.score_changes import Cause
from gradebook.scoring import ensure_grades, lock_grades, rescore
from gradebook.tables import grades, members

MOST_DAYS = 366
_ALLOWANCES = select(grades, members.c.student).join(members)


@dataclass(frozen=True, slots=True)
class Allowance:
    id: int
    student: str
    due: datetime | None
    extra_attempts: int
    excused: bool


def extend(
    db: Database,
    actor: Actor,
    assignment_id: int,
    students: Sequence[str],
    *,
    due: datetime | None = None,
    days: int | None = None,
) -> list[Allowance]:
    """Give students their own due time, or one `days` after the class's. Neither takes it away."""
    assignment = assignment_row(db, actor, assignment_id, "instructor")
    if due is None and days is None:
        return _grant(db, actor, assignment, students, {"due": None}, "Extension removed.")
    new_due = _extended_due(assignment, due, days)
    detail = f"Extended to {clock.in_zone(new_due, assignment.time_zone):%Y-%m-%d %H:%M %Z}."
    return _grant(db, actor, assignment, students, {"due": new_due}, detail)


def set_allowance(
    db: Database,
    actor: Actor,
    assignment_id: int,
    student: str,
    *,
    extra_attempts: int | None = None,
    excused: bool | None = None,
) -> Allowance:
    """Set a student's extra attempts at each problem, or whether they are excused."""
    assignment = assignment_row(db, actor, assignment_id, "instructor")
    values: dict[str, Any] = {}
    details = []
    if extra_attempts is not None:
        if not 0 <= extra_attempts <= MOST_ATTEMPTS:
            raise Invalid(f"Extra attempts must be from 0 to {MOST_ATTEMPTS:,}.")
        values["extra_attempts"] = extra_attempts
        details.append(f"Extra attempts: {extra_attempts}.")
    if excused is not None:
        values["excused"] = excused
        details.append("Excused." if excused else "Not excused.")
    if not values:
        raise Invalid("Say what to change: the extra attempts or the excusal.")
    return _grant(db, actor, assignment, [student], values, " ".join(details))[0]


def list_allowances(
    db: Database, actor: Actor, assignment_id: int, *, after: int = 0, limit: int | None = None
) -> list[Allowance]:
    assignment_row(db, actor, assignment_id, "assistant")
    granted = grades.c.due.is_not(None) | (grades.c.extra_attempts > 0) | grades.c.excused
    query = _ALLOWANCES.where(grades.c.assignment_id == assignment_id, granted)
    with db.read() as connection:
        rows = connection.execute(paged(query, grades.c.id, after, limit))
        return [record(Allowance, row) for row in rows]


def _extended_due(assignment: Row, due: datetime | None, days: int | None) -> datetime:
    policy = stored_policy(assignment.policy)
    class_due = policy.due or policy.closes
    if class_due is None:
        raise Invalid("This assignment has no due time to extend.")
    if due is None:
        if days is None or not 1 <= days <= MOST_DAYS:
            raise Invalid(f"An extension must be from 1 to {MOST_DAYS} days.")
        return clock.days_later(class_due, days, assignment.time_zone)
    if days is not None:
        raise Invalid("Give either a due time or a number of days.")
    due = clock.to_utc(due, assignment.time_zone)
    if due < class_due:
        raise Invalid("An extension cannot be earlier than the class's due time.")
    return due


def _grant(
    db: Database,
    actor: Actor,
    assignment: Row,
    students: Sequence[str],
    values: dict[str, Any],
    detail: str,
) -> list[Allowance]:
    granted: list[Allowance] = []
    with db.write() as connection:
        grade_ids = ensure_grades(
            db, assignment.id, student_ids(db, assignment.course_id, students)
        )
        lock_grades(db, grade_ids)
        differs = or_(*(grades.c[name].is_distinct_from(value) for name, value in values.items()))
        for some in chunks(grade_ids):
            change = grades.update().where(grades.c.id.in_(some), differs).values(values)
            changed = connection.scalars(change.returning(grades.c.id)).all()
            rescore(db, changed, Cause(actor.signature, "allowance", detail))
            rows = connection.execute(
                _ALLOWANCES.where(grades.c.id.in_(some)).order_by(grades.c.id)
            )
            granted.extend(record(Allowance, row) for row in rows)
    return granted
