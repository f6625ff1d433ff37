"""The record of every change of score. `scoring` writes it."""

from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import select

from gradebook.actors import Actor
from gradebook.database import Database
from gradebook.lookups import assignment_row
from gradebook.roster import student_row
from gradebook.rows import paged, record
from gradebook.score_changes import Reason
from gradebook.tables import audit_records, grades, members


@dataclass(frozen=True, slots=True)
class AuditRecord:
    """`before` and `after` are the student's score for the whole assignment."""

    id: int
    at: datetime
    actor: str
    student: str
    problem_id: int | None
    reason: Reason
    detail: str
    before: float | None
    after: float | None


def list_audit(
    db: Database,
    actor: Actor,
    assignment_id: int,
    student: str | None = None,
    *,
    after: int = 0,
    limit: int | None = None,
) -> list[AuditRecord]:
    assignment = assignment_row(db, actor, assignment_id, "assistant")
    query = (
        select(audit_records, members.c.student)
        .select_from(audit_records.join(grades).join(members))
        .where(grades.c.assignment_id == assignment_id, ~members.c.is_trial)
    )
    if student is not None:
        member = student_row(db, actor, assignment.course_id, student)
        query = query.where(grades.c.member_id == member.id)
    with db.read() as connection:
        rows = connection.execute(paged(query, audit_records.c.id, after, limit))
        return [record(AuditRecord, row) for row in rows]
