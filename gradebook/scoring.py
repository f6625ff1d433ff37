"""From graded submissions to scores: the attempt that counts, its late penalty, and the total."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import Any, NamedTuple

from sqlalchemy import Connection, bindparam, func, select

from gradebook import clock
from gradebook.database import Database
from gradebook.lti.delivery_queue import queue_scores
from gradebook.results import scaled
from gradebook.rows import IDS, Row, chunks
from gradebook.score_changes import Cause, CurrentScore
from gradebook.tables import (
    assignments,
    audit_records,
    courses,
    grades,
    members,
    problems,
    submissions,
    variants,
)
from gradebook.terms import RULE_COLUMNS, Rules, rules_of

GRADE_IN_COURSE = (
    grades.join(assignments).join(courses).join(members, members.c.id == grades.c.member_id)
)

_max_score = select(func.coalesce(func.sum(problems.c.max_score), 0.0)).where(
    problems.c.assignment_id == grades.c.assignment_id
)
_STANDINGS = select(
    *grades.c["id", "assignment_id", "member_id", "score", "submitted_at"],
    *RULE_COLUMNS,
    _max_score.scalar_subquery().label("max_score"),
).select_from(GRADE_IN_COURSE)
_SOME_STANDINGS = _STANDINGS.where(grades.c.id.in_(IDS))
# In the order of their ids, so that two transactions cannot each wait for the other.
_LOCK = (
    select(grades.c.id).where(grades.c.id.in_(IDS)).order_by("id").with_for_update(key_share=True)
)
_ATTEMPTS = (
    select(
        *submissions.c["id", "variant_id", "received_at", "score", "max_score"],
        *variants.c["grade_id", "problem_id", "counted_id"],
        variants.c.score.label("old_score"),
        problems.c.max_score.label("worth"),
    )
    .select_from(variants.join(problems).join(submissions))
    .where(variants.c.grade_id.in_(IDS), submissions.c.score.is_not(None))
    .order_by(submissions.c.number)
)
_OF_MEMBERS = select(grades.c.member_id, grades.c.id).where(
    grades.c.assignment_id == bindparam("assignment_id"), grades.c.member_id.in_(IDS)
)
_SET_VARIANT = variants.update().where(variants.c.id == bindparam("row"))
_SET_GRADE = grades.update().where(grades.c.id == bindparam("row"))
_AUDIT = audit_records.insert()


class Attempt(NamedTuple):
    id: int
    received_at: datetime
    score: float
    max_score: float


def counted(attempts: Sequence[Attempt], rules: Rules, worth: float) -> tuple[Attempt, float]:
    """The attempt that counts among these, oldest first, and its score out of `worth`."""

    def value(attempt: Attempt) -> float:
        kept = 1 - rules.penalty(attempt.received_at)
        return round(scaled(attempt.score, attempt.max_score, worth) * kept, 6)

    chosen = attempts[-1] if rules.policy.scoring == "last" else max(attempts, key=value)
    return chosen, value(chosen)


def ensure_grades(db: Database, assignment_id: int, member_ids: Sequence[int]) -> list[int]:
    """The id of each member's grade, which is made if it is not there."""
    found: dict[int, int] = {}
    with db.write() as connection:
        for some in chunks(sorted(member_ids)):
            new = [{"assignment_id": assignment_id, "member_id": member} for member in some]
            connection.execute(db.insert_new(grades), new)
            rows = connection.execute(_OF_MEMBERS, {"assignment_id": assignment_id, "ids": some})
            found.update({row.member_id: row.id for row in rows})
    return [found[member] for member in member_ids]


def lock_grades(db: Database, grade_ids: Iterable[int]) -> None:
    """Call this first in any transaction that reads or writes what these grades are made of."""
    if not db.is_sqlite:  # There, a transaction is the only writer.
        with db.write() as connection:
            for some in chunks(sorted(set(grade_ids))):
                connection.execute(_LOCK, {"ids": some}).all()


def rescore(db: Database, grade_ids: Iterable[int], cause: Cause) -> None:
    """Work out locked grades afresh, then record each change and queue it for the LMS."""
    with db.write() as connection:
        for some in chunks(sorted(set(grade_ids))):
            attempts: dict[int, dict[int, list[Row]]] = defaultdict(lambda: defaultdict(list))
            for row in connection.execute(_ATTEMPTS, {"ids": some}):
                attempts[row.grade_id][row.variant_id].append(row)
            writes = _Writes([], [], [], [])
            for grade in connection.execute(_SOME_STANDINGS, {"ids": some}).all():
                _rescore_grade(grade, attempts[grade.id].values(), cause, writes)
            for statement, rows in (
                (_SET_VARIANT, writes.variants),
                (_SET_GRADE, writes.grades),
                (_AUDIT, writes.audit),
            ):
                if rows:
                    connection.execute(statement, rows)
            # Inside the transaction that makes the changes, so that none can be lost.
            queue_scores(db, writes.changed)


def rescore_assignment(db: Database, assignment_id: int, cause: Cause) -> None:
    with db.write() as connection:
        every = select(grades.c.id).where(grades.c.assignment_id == assignment_id)
        grade_ids = connection.scalars(every).all()
        lock_grades(db, grade_ids)
        rescore(db, grade_ids, cause)


def current_scores(
    connection: Connection, assignment_id: int, member_ids: Sequence[int] | None = None
) -> list[CurrentScore]:
    query = _STANDINGS.where(grades.c.assignment_id == assignment_id, ~members.c.is_trial)
    queries = [query]
    if member_ids is not None:
        queries = [query.where(grades.c.member_id.in_(some)) for some in chunks(member_ids)]
    rows = (row for query in queries for row in connection.execute(query))
    return [
        CurrentScore(
            member_id=row.member_id,
            score=row.score,
            max_score=round(row.max_score, 6),
            excused=row.excused,
            submitted_at=row.submitted_at,
            visible_from=rules_of(row).feedback_from,
        )
        for row in rows
    ]


class _Writes(NamedTuple):
    variants: list[dict[str, Any]]
    grades: list[dict[str, Any]]
    audit: list[dict[str, Any]]
    #: Assignment and member ids.
    changed: list[tuple[int, int]]


def _rescore_grade(
    grade: Row, by_variant: Iterable[Sequence[Row]], cause: Cause, writes: _Writes
) -> None:
    rules = rules_of(grade)
    scores, receipts, moved = [], [], []
    for rows in by_variant:
        variant = rows[0]
        attempts = [Attempt(row.id, row.received_at, row.score, row.max_score) for row in rows]
        chosen, score = counted(attempts, rules, variant.worth)
        scores.append(score)
        receipts.append(chosen.received_at)
        if score != variant.old_score:
            moved.append(variant.problem_id)
        if (score, chosen.id) != (variant.old_score, variant.counted_id):
            writes.variants.append(
                {"row": variant.variant_id, "score": score, "counted_id": chosen.id}
            )
    total, submitted_at = round(sum(scores), 6) if scores else None, max(receipts, default=None)
    if (total, submitted_at) != (grade.score, grade.submitted_at):
        writes.grades.append({"row": grade.id, "score": total, "submitted_at": submitted_at})
    # What staff do for one student is recorded even if it leaves the total as it was.
    if moved or total != grade.score or cause.reason in ("override", "allowance"):
        writes.audit.append(
            {
                "grade_id": grade.id,
                "problem_id": moved[0] if len(moved) == 1 else cause.problem_id,
                "at": clock.now(),
                "actor": cause.actor,
                "reason": cause.reason,
                "detail": cause.detail,
                "before": grade.score,
                "after": total,
            }
        )
    # These two can also change the maximum, an excusal or when the score may be seen.
    if (total != grade.score or cause.reason in ("allowance", "assignment")) and not grade.is_trial:
        writes.changed.append((grade.assignment_id, grade.member_id))
