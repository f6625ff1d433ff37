"""Accept a submission. It is on disk before it is acknowledged, and a worker grades it later."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import select
from sqlalchemy.dialects import postgresql, sqlite

from gradebook import clock
from gradebook.actors import Actor
from gradebook.answers import checked_answers
from gradebook.database import Database
from gradebook.errors import Conflict, Unreadable
from gradebook.queue import requeue
from gradebook.submissions import Status
from gradebook.tables import repeats, submissions
from gradebook.work import Work, load_work
from grader.json_answers import Answer
from grader.preview import unreadable_steps

_INSERT = {
    is_sqlite: insert.on_conflict_do_nothing().returning(submissions.c.id)
    for is_sqlite, insert in (
        (True, sqlite.insert(submissions)),
        (False, postgresql.insert(submissions)),
    )
}


@dataclass(frozen=True, slots=True)
class Receipt:
    """`repeated` is true if this is an earlier submission, sent again."""

    id: int
    status: Status
    repeated: bool


def submit(
    db: Database,
    actor: Actor,
    problem_id: int,
    answers: Mapping[str, Answer],
    *,
    student: str | None = None,
    idempotency_key: str | None = None,
    submit_anyway: bool = False,
    received_at: datetime | None = None,
) -> Receipt:
    """Store a student's answers, sent by them or by an instructor's integration."""
    received_at = received_at or clock.now()
    key = _digest(idempotency_key) if idempotency_key else None
    with db.read():
        # A turn is repeated only when a parallel submit has won, so some submit always gets on.
        while True:
            work = load_work(db, actor, problem_id, student, key)
            work.require_author(actor)
            typed = checked_answers(work.variant, answers, work.decimal_comma)
            digest = _digest({step: text.strip() for step, text in typed.items() if text.strip()})
            # Before any refusal: a double submit of the last attempt is still that attempt.
            if receipt := _repeat(db, work, digest, key):
                return receipt
            if refusal := work.refusal(received_at):
                raise refusal
            if not submit_anyway:
                _require_readable(work, typed)
            if submission_id := _store(db, work, typed, digest, key, received_at):
                break
    db.wake("grade")
    return Receipt(submission_id, "pending", repeated=False)


def _digest(value: object) -> str:
    return hashlib.blake2b(json.dumps(value, sort_keys=True).encode(), digest_size=16).hexdigest()


def _require_readable(work: Work, answers: Mapping[str, str]) -> None:
    steps = unreadable_steps(work.variant, answers, work.rubric, decimal_comma=work.decimal_comma)
    if steps:
        raise Unreadable(steps)


def _repeat(db: Database, work: Work, digest: str, key: str | None) -> Receipt | None:
    row = work.row
    if row.same_key_id is None and row.last_digest != digest:
        return None
    this = submissions.c.id == (row.same_key_id or row.last_id)
    query = select(submissions.c.id, submissions.c.status, submissions.c.digest).where(this)
    with db.read() as connection:
        earlier = connection.execute(query).one()
        if earlier.digest != digest:
            raise Conflict(
                "This idempotency key was used for other answers.", code="idempotency_key_reused"
            )
        if key and row.same_key_id is None:
            with db.write_one():
                repeat = {"submission_id": earlier.id, "idempotency_key": key}
                connection.execute(db.insert_new(repeats), repeat)
    if earlier.status == "parked":
        requeue(db, submissions, earlier.id, "pending")
        db.wake("grade")
        return Receipt(earlier.id, "pending", repeated=True)
    return Receipt(earlier.id, earlier.status, repeated=True)


def _store(
    db: Database,
    work: Work,
    answers: Mapping[str, str],
    digest: str,
    key: str | None,
    received_at: datetime,
) -> int | None:
    """The new submission's id, or None if a parallel submit took its number first."""
    columns = {
        "variant_id": work.row.variant_id,
        "number": (work.row.last_number or 0) + 1,
        "uses_attempt": True,
        "received_at": received_at,
        "digest": digest,
        "idempotency_key": key,
        "status": "pending",
        "run_at": min(received_at, clock.now()),
        "answers": dict(answers),
    }
    with db.write_one() as connection:
        new_id: int | None = connection.scalar(_INSERT[db.is_sqlite], columns)
    return new_id
