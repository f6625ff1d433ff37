"""Stored submissions, with as much of each result as the actor may see."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any, Literal

from sqlalchemy import bindparam, select

from gradebook import clock
from gradebook.actors import Actor
from gradebook.database import Database
from gradebook.errors import GradebookError, NotFound
from gradebook.lookups import problem_row
from gradebook.results import overridden, without_key
from gradebook.roster import student_row
from gradebook.rows import IDS, Row, chunks
from gradebook.scoring import GRADE_IN_COURSE
from gradebook.tables import assignments, grades, members, submissions, variants
from gradebook.terms import RULE_COLUMNS, rules_of
from gradebook.work_rows import ATTEMPTS_GRADED

Status = Literal["pending", "graded", "parked"]

_SUBMISSIONS = select(
    *submissions.c["id", "number", "status", "uses_attempt", "received_at"],
    *submissions.c["answers", "overrides", "result"],
    *variants.c["problem_id", "grade_id"],
    *RULE_COLUMNS,
    assignments.c.course_id,
    grades.c.member_id,
    members.c.student,
    ATTEMPTS_GRADED,
).select_from(GRADE_IN_COURSE.join(variants, variants.c.grade_id == grades.c.id).join(submissions))
_BY_IDS = _SUBMISSIONS.where(submissions.c.id.in_(IDS)).order_by(submissions.c.id)
_BY_ID = _SUBMISSIONS.where(submissions.c.id == bindparam("id"))
_OF_PROBLEM = (
    select(submissions.c.id)
    .select_from(submissions.join(variants).join(grades).join(members))
    .where(variants.c.problem_id == bindparam("problem"), submissions.c.id > bindparam("after"))
    .order_by(submissions.c.id)
    .limit(bindparam("limit"))
)
_OF_CLASS = _OF_PROBLEM.where(~members.c.is_trial)
_OF_STUDENT = _OF_PROBLEM.where(
    grades.c.assignment_id == bindparam("assignment"), grades.c.member_id == bindparam("member")
)
_NO_LIMIT = 2**31 - 1


@dataclass(frozen=True, slots=True)
class Submission:
    id: int
    problem_id: int
    student: str
    number: int
    status: Status
    received_at: datetime
    answers: dict[str, str]
    uses_attempt: bool
    late: bool
    #: The share of the result's score that lateness costs.
    penalty: float
    #: None until it is graded and, for a student, until feedback is released.
    result: dict[str, Any] | None
    score: float | None


def submission_row(db: Database, actor: Actor, submission_id: int) -> Row:
    with db.read() as connection:
        return _reached(actor, connection.execute(_BY_ID, {"id": submission_id}).first())


def _reached(actor: Actor, row: Row | None) -> Row:
    if row is None:
        raise NotFound("There is no such submission.")
    actor.require_student(row.course_id, row.member_id, "submission")
    return row


def get_submission(db: Database, actor: Actor, submission_id: int) -> Submission:
    return _submission(actor, submission_row(db, actor, submission_id))


def get_submissions(
    db: Database, asked: Sequence[tuple[Actor, int]]
) -> list[Submission | GradebookError]:
    """What `get_submission` gives or raises for each actor and id, from one read."""
    with db.read() as connection:
        found = connection.execute(_BY_IDS, {"ids": [row_id for _, row_id in asked]}).all()
    rows = {row.id: row for row in found}
    outcomes: list[Submission | GradebookError] = []
    for actor, row_id in asked:
        try:
            outcomes.append(_submission(actor, _reached(actor, rows.get(row_id))))
        except GradebookError as refusal:
            outcomes.append(refusal)
    return outcomes


def list_submissions(
    db: Database,
    actor: Actor,
    problem_id: int,
    student: str | None = None,
    *,
    after: int = 0,
    limit: int | None = None,
) -> list[Submission]:
    """A student's submissions, oldest first. Staff who name no student get the whole class's."""
    with db.read() as connection:
        problem = problem_row(db, actor, problem_id, "student")
        if student is None and actor.is_staff_in(problem.course_id):
            query, member_id = _OF_CLASS, None
        else:
            query, member_id = _OF_STUDENT, student_row(db, actor, problem.course_id, student).id
        # The page is chosen from the indexes alone, before any result is read.
        wanted = {"problem": problem_id, "assignment": problem.assignment_id, "member": member_id}
        span = {"after": after, "limit": _NO_LIMIT if limit is None else limit}
        page = connection.scalars(query, wanted | span).all()
        rows = (row for some in chunks(page) for row in connection.execute(_BY_IDS, {"ids": some}))
        return [_submission(actor, row) for row in rows]


def _submission(actor: Actor, row: Row) -> Submission:
    now, rules, staff = clock.now(), rules_of(row), actor.is_staff_in(row.course_id)
    penalty = rules.penalty(row.received_at)
    result = None
    if row.result and (staff or rules.feedback_released(now)):
        result = {"student": row.student, **overridden(row.result, row.overrides)}
        if not (staff or rules.solution_released(now, row.attempts_graded)):
            result = without_key(result)
    return Submission(
        id=row.id,
        problem_id=row.problem_id,
        student=row.student,
        number=row.number,
        status=row.status,
        received_at=row.received_at,
        answers=row.answers,
        uses_attempt=row.uses_attempt,
        late=rules.is_late(row.received_at),
        penalty=penalty,
        result=result,
        score=round(result["score"] * (1 - penalty), 6) if result else None,
    )
