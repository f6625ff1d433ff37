"""What a student does before submitting: drafts, previews of how an answer reads, and hints."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import select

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
    draft = {"answers": typed, "saved_at": clock.now()}
    new = db.insert(drafts).values(variant_id=work.row.variant_id, **draft)
    saving = new.on_conflict_do_update(
        index_elements=["variant_id"], set_={n: new.excluded[n] for n in draft}
    )
    with db.write_one() as connection:
        return Draft(*connection.execute(saving.returning(*drafts.c["answers", "saved_at"])).one())


def get_draft(db: Database, actor: Actor, problem_id: int, student: str | None = None) -> Draft:
    """What the student last typed, whether they saved it or submitted it."""
    with db.read() as connection:
        row = load_work(db, actor, problem_id, student).row
        queries = (
            select(*drafts.c["answers", "saved_at"]).where(drafts.c.variant_id == row.variant_id),
            select(*submissions.c["answers", "received_at"]).where(submissions.c.id == row.last_id),
        )
        found = [each for query in queries for each in connection.execute(query)]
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
