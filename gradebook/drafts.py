"""What a student does before submitting: drafts, previews of how an answer reads, and hints."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache

from sqlalchemy import Executable, bindparam, select, union_all

from gradebook import clock
from gradebook.actors import Actor
from gradebook.answers import checked_answers
from gradebook.database import Database
from gradebook.errors import Forbidden, NotFound
from gradebook.tables import drafts, submissions
from gradebook.work import Work, load_work
from grader.json_answers import Answer
from grader.preview import Preview, preview
from problem_bank.steps import Step

_LAST_TYPED = union_all(
    select(*drafts.c["answers", "saved_at"]).where(drafts.c.variant_id == bindparam("variant")),
    select(*submissions.c["answers", "received_at"]).where(
        submissions.c.id == bindparam("submission")
    ),
)


@dataclass(frozen=True, slots=True)
class Draft:
    answers: dict[str, str]
    saved_at: datetime | None


def save_draft(
    db: Database,
    actor: Actor,
    problem_id: int,
    answers: Mapping[str, Answer],
    student: str | None = None,
) -> Draft:
    work = load_work(db, actor, problem_id, student)
    work.require_author(actor)
    typed = checked_answers(work.variant, answers, work.decimal_comma)
    draft = {"variant_id": work.row.variant_id, "answers": typed, "saved_at": clock.now()}
    with db.write_one() as connection:
        return Draft(*connection.execute(_saving(db), draft).one())


@lru_cache(maxsize=2)
def _saving(db: Database) -> Executable:
    """Built once, since every pause in typing runs it."""
    new = db.insert(drafts)
    renewed = {name: new.excluded[name] for name in ("answers", "saved_at")}
    saving = new.on_conflict_do_update(index_elements=["variant_id"], set_=renewed)
    return saving.returning(*drafts.c["answers", "saved_at"])


def get_draft(db: Database, actor: Actor, problem_id: int, student: str | None = None) -> Draft:
    """What the student last typed, whether they saved it or submitted it."""
    with db.read() as connection:
        row = load_work(db, actor, problem_id, student).row
        latest = {"variant": row.variant_id, "submission": row.last_id}
        found = connection.execute(_LAST_TYPED, latest).all()
    return Draft(*max(found, key=lambda each: each[1])) if found else Draft({}, None)


def preview_answer(
    db: Database, actor: Actor, problem_id: int, step_id: str, text: str, student: str | None = None
) -> Preview:
    """How an answer is read, or why it cannot be. It never tells whether the answer is right."""
    work = load_work(db, actor, problem_id, student)
    step = _asked_step(work, step_id)
    return preview(work.variant, step.id, text, work.rubric, decimal_comma=work.decimal_comma)


def get_hint(
    db: Database, actor: Actor, problem_id: int, step_id: str, student: str | None = None
) -> str:
    work = load_work(db, actor, problem_id, student)
    if not (work.rules.policy.hints or actor.is_staff_in(work.row.course_id)):
        raise Forbidden("This assignment gives no hints.", code="no_hints")
    return _asked_step(work, step_id).hint


def _asked_step(work: Work, step_id: str) -> Step:
    for step, _ in work.rubric.asked(work.variant):
        if step.id == step_id:
            return step
    raise NotFound(f"There is no step {step_id[:40]!r}.")
