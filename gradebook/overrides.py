"""Points that staff give a step by hand. They outlast every regrade."""

from typing import Any

from gradebook.actors import Actor
from gradebook.database import Database
from gradebook.errors import Conflict, Invalid, NotFound
from gradebook.inputs import required_text
from gradebook.results import overridden
from gradebook.rows import Row
from gradebook.score_changes import Cause
from gradebook.scoring import lock_grades, rescore
from gradebook.submissions import Submission, get_submission, submission_row
from gradebook.tables import submissions

LONGEST_COMMENT = 2000


def set_override(
    db: Database, actor: Actor, submission_id: int, step_id: str, points: float, comment: str
) -> Submission:
    """Set a step's points. The student sees the comment with their marks."""
    with db.write():
        row, step = _locked_step(db, actor, submission_id, step_id)
        most = step["max_points"]
        if not 0 <= points <= most:
            why = f"The points for {step_id} must be from 0 to {most:g}."
            raise Invalid(why, fields={"points": why})
        comment = required_text(comment, "comment", LONGEST_COMMENT)
        override = {"points": points, "max_points": most, "comment": comment, "by": actor.name}
        detail = f"Attempt {row.number}, {step_id} set to {points:g} of {most:g}: {comment}"
        return _store(db, actor, row, {**(row.overrides or {}), step_id: override}, detail)


def clear_override(db: Database, actor: Actor, submission_id: int, step_id: str) -> Submission:
    with db.write():
        row, _ = _locked_step(db, actor, submission_id, step_id)
        kept = dict(row.overrides or {})
        if kept.pop(step_id, None) is None:
            return get_submission(db, actor, submission_id)
        return _store(db, actor, row, kept, f"Attempt {row.number}, {step_id}: override removed.")


def _locked_step(
    db: Database, actor: Actor, submission_id: int, step_id: str
) -> tuple[Row, dict[str, Any]]:
    row = submission_row(db, actor, submission_id)
    actor.require(row.course_id, "assistant")
    lock_grades(db, [row.grade_id])
    row = submission_row(db, actor, submission_id)  # It may have changed before the lock.
    if row.result is None:
        raise Conflict("This submission has not been graded yet.", code="not_graded")
    for step in row.result["steps"]:
        if step["id"] == step_id:
            return row, step
    raise NotFound(f"This submission has no step {step_id[:40]!r}.")


def _store(
    db: Database, actor: Actor, row: Row, overrides: dict[str, Any], detail: str
) -> Submission:
    score = overridden(row.result, overrides)["score"]
    with db.write() as connection:
        this = submissions.update().where(submissions.c.id == row.id)
        connection.execute(this.values(overrides=overrides or None, score=score))
        rescore(db, [row.grade_id], Cause(actor.signature, "override", detail, row.problem_id))
        return get_submission(db, actor, row.id)
