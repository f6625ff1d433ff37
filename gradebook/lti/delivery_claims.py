"""Taking deliveries, and writing down how they went. One sender at a time holds each."""

import secrets
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from sqlalchemy import bindparam, case, delete, false, or_, select, update

from gradebook import clock
from gradebook.columns import CleanText, Moment
from gradebook.database import Database
from gradebook.lti.delivery_queue import State
from gradebook.lti.services import not_paused
from gradebook.lti.tables import contexts, deliveries, links, platforms, users

BATCH = 50
# Outlasts a batch's last call with its time-outs, yet frees a dead worker's rows within a minute.
LEASE = timedelta(seconds=45)
# Moodle compares whole seconds, and with the time at which it wrote the last score.
SPACING = timedelta(seconds=1.05)

_row = deliveries.c


@dataclass(frozen=True)
class Sent:
    score: float | None
    max_score: float | None
    submitted_at: datetime | None


@dataclass(frozen=True)
class Job:
    id: int
    claim: str
    version: int
    tries: int
    in_doubt: bool
    last: Sent
    link_id: int
    member_id: int
    user: str


@dataclass(frozen=True)
class Outcome:
    job: Job
    #: None if there is nothing to deliver and nothing ever was.
    state: State | None
    run_at: datetime | None = None
    error: str | None = None
    #: When the LMS was last called for this job, and what it accepted.
    called_at: datetime | None = None
    sent: Sent | None = None


def claim_jobs(db: Database) -> list[Job]:
    now, claim = clock.now(), secrets.token_hex(12)
    free = (_row.run_at <= now, or_(_row.busy_until.is_(None), _row.busy_until <= now))
    paused = select(links.c.id).select_from(links.join(contexts).join(platforms))
    paused = paused.where(~not_paused(now))
    due = select(_row.id).where(*free, _row.link_id.not_in(paused)).order_by(_row.run_at)
    with db.read() as connection:
        if connection.scalar(due.limit(1)) is None:
            return []
    batch = due.limit(BATCH).with_for_update(skip_locked=True)
    with db.write() as connection:
        take = update(deliveries).where(_row.id.in_(connection.scalars(batch).all()))
        # A sender that died holding the row may have sent something first.
        doubt = or_(_row.in_doubt, _row.claim.is_not(None))
        take = take.values(claim=claim, busy_until=now + LEASE, in_doubt=doubt)
        rows = connection.execute(take.returning(deliveries)).all()
        named = select(users).where(users.c.member_id.in_([row.member_id for row in rows]))
        subs = {user.member_id: user.sub for user in connection.execute(named)}
    return [
        Job(
            id=row.id,
            claim=claim,
            version=row.version,
            tries=row.tries,
            in_doubt=row.in_doubt,
            last=Sent(row.sent_score, row.sent_max_score, row.sent_submitted_at),
            link_id=row.link_id,
            member_id=row.member_id,
            user=subs[row.member_id],
        )
        for row in sorted(rows, key=lambda row: (row.run_at, row.id))
    ]


_HELD = (_row.id == bindparam("job"), _row.claim == bindparam("held"))
# A score that changed while it was being sent stays due.
_NEWEST = _row.version == bindparam("read")
_FINISH = (
    update(deliveries)
    .where(*_HELD)
    .values(
        claim=None,
        busy_until=bindparam("rests_until", type_=Moment),
        state=case((_NEWEST, bindparam("new_state")), else_=_row.state),
        run_at=case((_NEWEST, bindparam("again_at", type_=Moment)), else_=_row.run_at),
        tries=case((_NEWEST, bindparam("tried")), else_=_row.tries),
        error=bindparam("why", type_=CleanText),
    )
)
_FINISH_SENT = _FINISH.values(
    in_doubt=case((_NEWEST, false()), else_=_row.in_doubt),
    sent_score=bindparam("score"),
    sent_max_score=bindparam("max_score"),
    sent_submitted_at=bindparam("submitted_at", type_=Moment),
    sent_at=bindparam("called_at", type_=Moment),
)
# A call that failed, by a time-out say, may still have changed the LMS's score.
_FINISH_FAILED = _FINISH.values(in_doubt=True)
_FORGET = delete(deliveries).where(*_HELD, _NEWEST)
_RELEASE = update(deliveries).where(*_HELD).values(claim=None, busy_until=None)


def settle(db: Database, jobs: Sequence[Job], outcomes: Sequence[Outcome]) -> None:
    """Store the outcomes, and let go of the jobs that have none."""
    by_id = {outcome.job.id: outcome for outcome in outcomes}
    # SQLite wants one commit for all. On PostgreSQL that could deadlock with grading's.
    with db.write() if db.is_sqlite else db.read() as connection:
        for job in jobs:
            held, outcome = {"job": job.id, "held": job.claim}, by_id.get(job.id)
            if outcome is None or outcome.state is None:
                if outcome:
                    connection.execute(_FORGET, held | {"read": job.version})
                connection.execute(_RELEASE, held)
                continue
            values = held | {
                "read": job.version,
                "rests_until": outcome.called_at and outcome.called_at + SPACING,
                "new_state": outcome.state.value,
                "again_at": outcome.run_at,
                "tried": job.tries + 1 if outcome.error else 0,
                "why": outcome.error,
            }
            statement = _FINISH_FAILED if outcome.error else _FINISH
            if outcome.sent:
                statement = _FINISH_SENT
                values |= vars(outcome.sent) | {"called_at": outcome.called_at}
            if not connection.execute(statement, values).rowcount and outcome.called_at:
                # The lease ran out, so this score may have landed on top of a newer one.
                late = update(deliveries).filter_by(id=job.id).values(state=State.WAITING.value)
                connection.execute(
                    late.values(version=_row.version + 1, run_at=clock.now(), in_doubt=True)
                )
