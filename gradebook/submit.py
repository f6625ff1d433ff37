"""Accept a submission. It is on disk before it is acknowledged, and a worker grades it later."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from sqlalchemy import select
from sqlalchemy.dialects import postgresql, sqlite

from gradebook import clock
from gradebook.actors import Actor
from gradebook.answers import checked_answers
from gradebook.database import Database
from gradebook.errors import Conflict, GradebookError, Unreadable
from gradebook.queue import requeue
from gradebook.rows import Row
from gradebook.submissions import Status
from gradebook.tables import repeats, submissions
from gradebook.work import Work, load_works
from gradebook.work_rows import Wanted
from grader.json_answers import Answer
from grader.preview import unreadable_steps

_INSERT = {
    is_sqlite: insert.on_conflict_do_nothing().returning(*submissions.c["id", "variant_id"])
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


@dataclass(frozen=True, slots=True)
class Sheet:
    """A student's answers as they were sent."""

    problem_id: int
    answers: Mapping[str, Answer]
    student: str | None
    idempotency_key: str | None
    submit_anyway: bool
    received_at: datetime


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
    when = received_at or clock.now()
    sheet = Sheet(problem_id, answers, student, idempotency_key, submit_anyway, when)
    (outcome,) = submit_all(db, [(actor, sheet)])
    if isinstance(outcome, GradebookError):
        raise outcome
    return outcome


def submit_all(db: Database, sent: Sequence[tuple[Actor, Sheet]]) -> list[Receipt | GradebookError]:
    """Accept or refuse each sheet on its own, with one read and one commit for them all."""
    outcomes: dict[int, Receipt | GradebookError] = {}
    keys = [_digest(sheet.idempotency_key) if sheet.idempotency_key else None for _, sheet in sent]
    wanted = [
        (actor, Wanted(sheet.problem_id, sheet.student, key))
        for (actor, sheet), key in zip(sent, keys, strict=True)
    ]
    with db.read():
        # A sheet gets another turn only when a parallel submit has won, so some always get on.
        while places := [place for place in range(len(sent)) if place not in outcomes]:
            works, new = load_works(db, [wanted[place] for place in places]), {}
            for place, work in zip(places, works, strict=True):
                if isinstance(work, GradebookError):
                    outcomes[place] = work
                    continue
                actor, sheet = sent[place]
                try:
                    work.require_author(actor)
                    checked = _check(db, work, sheet, keys[place])
                except GradebookError as refusal:
                    outcomes[place] = refusal
                    continue
                if isinstance(checked, Receipt):
                    outcomes[place] = checked
                elif work.row.variant_id not in new:
                    new[work.row.variant_id] = place, checked
            # In order, so that two servers cannot each wait for a row of the other's.
            for stored in _store(db, [new[variant_id][1] for variant_id in sorted(new)]):
                outcomes[new[stored.variant_id][0]] = Receipt(stored.id, "pending", repeated=False)
    return [outcomes[place] for place in range(len(sent))]


def _check(db: Database, work: Work, sheet: Sheet, key: str | None) -> Receipt | dict[str, Any]:
    """The receipt of the submission that this repeats, or else the columns of a new one."""
    typed = checked_answers(work.variant, sheet.answers, work.decimal_comma)
    digest = _digest({step: text.strip() for step, text in typed.items() if text.strip()})
    # Before any refusal: a double submit of the last attempt is still that attempt.
    if receipt := _repeat(db, work, digest, key):
        return receipt
    if refusal := work.refusal(sheet.received_at):
        raise refusal
    if not sheet.submit_anyway:
        _require_readable(work, typed)
    return {
        "variant_id": work.row.variant_id,
        "number": (work.row.last_number or 0) + 1,
        "uses_attempt": True,
        "received_at": sheet.received_at,
        "digest": digest,
        "idempotency_key": key,
        "status": "pending",
        "run_at": min(sheet.received_at, clock.now()),
        "answers": typed,
    }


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


def _store(db: Database, new: Sequence[dict[str, Any]]) -> Sequence[Row]:
    """The rows that were stored, which leave out any whose number a parallel submit took first."""
    if not new:
        return []
    with db.write_one() as connection:
        stored = connection.execute(_INSERT[db.is_sqlite], new).all()
    db.wake("grade")
    return stored
