"""The grading job: take pending submissions, mark them, and store a batch in one transaction."""

from collections import defaultdict
from collections.abc import Sequence

from sqlalchemy import bindparam, select

from gradebook.database import Database
from gradebook.marking import mark_submission
from gradebook.materials import MARKING_COLUMNS, PROBLEM_IN_COURSE, stored_template, stored_variant
from gradebook.queue import FINISHED, LEASE_SECONDS, Claim, claims, failures_retried
from gradebook.results import ResultJson
from gradebook.rows import IDS, Row
from gradebook.score_changes import Cause
from gradebook.scoring import lock_grades, rescore
from gradebook.tables import assignments, submissions, variants

BATCH = 64
_CAUSE = Cause("Heatgrade", "graded")

_PENDING = (
    select(
        *submissions.c["id", "variant_id", "number", "answers"],
        *variants.c["grade_id", "stored"],
        *MARKING_COLUMNS,
        assignments.c.policy,
    )
    .select_from(PROBLEM_IN_COURSE.join(variants).join(submissions))
    .where(submissions.c.id.in_(IDS))
)
_HISTORY = (
    select(*submissions.c["variant_id", "number", "status", "answers"])
    .where(submissions.c.variant_id.in_(IDS))
    .order_by(submissions.c.number)
)
_STILL_OURS = (
    select(submissions.c.id)
    .where(submissions.c.id.in_(IDS), submissions.c.claim == bindparam("token"))
    .with_for_update(key_share=True)
)
_STORE = (
    submissions.update()
    .where(submissions.c.id == bindparam("row"))
    .values(status="graded", **FINISHED)
)


def grade_pending(db: Database, *, lease_seconds: float = LEASE_SECONDS) -> int:
    """Grade a batch of what is due, and say how much that was. Any number may run at once."""
    taken = 0
    with db.read():
        for claim in claims(db, submissions, BATCH, lease_seconds):
            taken += len(claim.tries) or 1
            with failures_retried(db, claim, list(claim.tries)):
                _store(db, claim, _marked(db, claim))
    return taken


def _marked(db: Database, claim: Claim) -> list[tuple[Row, ResultJson]]:
    history: dict[int, list[Row]] = defaultdict(list)
    with db.read() as connection:
        rows = connection.execute(_PENDING, {"ids": list(claim.tries)}).all()
        if again := [row.variant_id for row in rows if row.number > 1]:
            for earlier in connection.execute(_HISTORY, {"ids": again}):
                history[earlier.variant_id].append(earlier)
    marked = []
    for row in rows:
        with failures_retried(db, claim, [row.id]):
            variant = stored_variant(stored_template(db, row.template_hash), row.stored)
            marked.append((row, mark_submission(variant, row, row, history[row.variant_id])))
    return marked


def _store(db: Database, claim: Claim, marked: Sequence[tuple[Row, ResultJson]]) -> None:
    if not marked:
        return
    with db.write() as connection:
        lock_grades(db, [row.grade_id for row, _ in marked])
        ours = set(
            connection.scalars(_STILL_OURS, {"ids": list(claim.tries), "token": claim.token})
        )
        outcomes = [
            {"row": row.id, "result": new, "score": new["score"], "max_score": new["max_score"]}
            for row, new in marked
            if row.id in ours
        ]
        if outcomes:
            connection.execute(_STORE, outcomes)
            rescore(db, [row.grade_id for row, _ in marked if row.id in ours], _CAUSE)
