"""The job that sends each student's newest score to the LMS."""

import logging
import time
from collections.abc import Iterator, Sequence

from sqlalchemy import select, update
from sqlalchemy.exc import SQLAlchemyError

from gradebook import clock
from gradebook.database import Database
from gradebook.lti.delivery_claims import Job, Outcome, Sent, claim_jobs, settle
from gradebook.lti.delivery_queue import State
from gradebook.lti.platforms import load_platform
from gradebook.lti.services import back_off, note_recovery, open_service, pause
from gradebook.lti.tables import contexts, links
from gradebook.rows import Row
from gradebook.score_changes import CurrentScore
from gradebook.scoring import current_scores
from lms.lti.errors import CallFailed, Refused, TryLater, Unavailable
from lms.lti.names import LINE_ITEM_SCOPE, READ_LINE_ITEM_SCOPE
from lms.lti.scores import Score, create_line_item, find_line_item, send_score

log = logging.getLogger(__name__)

# With the back-off's doubling up to an hour, this is about a day of trying.
MAX_TRIES = 36
# No call starts later than this into a batch, so that the batch ends within its lease.
_BATCH_SECONDS = 3.0
_NOTHING = Sent(None, None, None)


def deliver_pending(db: Database) -> int:
    """Send one batch of what is due, one call at a time. Returns 0 if nothing is."""
    jobs = claim_jobs(db)
    if not jobs:
        return 0
    outcomes: list[Outcome] = []
    stop = time.monotonic() + _BATCH_SECONDS
    try:
        for outcome in _deliver(db, jobs):
            outcomes.append(outcome)
            if time.monotonic() > stop:
                break
    finally:
        settle(db, jobs, outcomes)
    return len(jobs)


def _deliver(db: Database, jobs: Sequence[Job]) -> Iterator[Outcome]:
    paused: set[int] = set()
    for link_id in dict.fromkeys(job.link_id for job in jobs):
        own = [job for job in jobs if job.link_id == link_id]
        query = select(links, contexts.c.platform_id).join_from(links, contexts)
        with db.read() as connection:
            link = connection.execute(query.where(links.c.id == link_id)).first()
            if link is None or link.platform_id in paused:
                continue
            scores = current_scores(connection, link.assignment_id, [job.member_id for job in own])
        by_member = {score.member_id: score for score in scores}
        column, answered = _Column(db, link), False
        for job in own:
            try:
                outcome = column.deliver(job, by_member.get(job.member_id))
            except Unavailable as outage:
                pause(db, link.platform_id, outage)
                paused.add(link.platform_id)
                yield _failed(job, outage)
                break
            except CallFailed as error:
                outcome = _failed(job, error)
            except SQLAlchemyError:
                raise
            except Exception:
                log.exception("score not sent", extra={"delivery": job.id})
                outcome = _failed(job, TryLater("Heatgrade failed. Its log has the cause."))
            if outcome.sent and not answered:
                answered = True
                note_recovery(db, link.platform_id)
            yield outcome


def _failed(job: Job, error: CallFailed) -> Outcome:
    now, tries = clock.now(), job.tries + 1
    if isinstance(error, TryLater) and tries < MAX_TRIES:
        return Outcome(job, State.WAITING, now + back_off(tries), str(error), now)
    state = State.FAILED if isinstance(error, TryLater) else State.REFUSED
    return Outcome(job, state, None, str(error), now)


class _Column:
    """One link's column in the LMS's gradebook."""

    def __init__(self, db: Database, link: Row) -> None:
        self._db = db
        self._link = link
        self._url: str | None = link.line_item
        self._service = open_service(db, load_platform(db, link.platform_id), link.scope)

    def deliver(self, job: Job, current: CurrentScore | None) -> Outcome:
        wanted = _NOTHING
        if current and current.score is not None and not current.excused and current.max_score > 0:
            if current.visible_from is None or current.visible_from > clock.now():
                return Outcome(job, State.HELD, current.visible_from)
            wanted = Sent(current.score, current.max_score, current.submitted_at)
        if wanted == job.last and not job.in_doubt:
            return Outcome(job, None if wanted == _NOTHING else State.DELIVERED)
        if wanted == _NOTHING and self._url is None:
            return Outcome(job, None)
        maximum = wanted.max_score or 1.0
        is_new = wanted.submitted_at not in (None, job.last.submitted_at)
        score = Score(job.user, wanted.score, maximum, wanted.submitted_at, is_new)
        send_score(self._service, self._url or self._find_or_make(maximum), score)
        return Outcome(job, State.DELIVERED, called_at=clock.now(), sent=wanted)

    def _find_or_make(self, maximum: float) -> str:
        link, scopes = self._link, self._link.scope.split()
        if LINE_ITEM_SCOPE in scopes or READ_LINE_ITEM_SCOPE in scopes:
            self._url = find_line_item(self._service, link.line_items, link.resource_link)
        if self._url is None and LINE_ITEM_SCOPE in scopes:
            label = link.title or "Heatgrade"
            self._url = create_line_item(
                self._service, link.line_items, link.resource_link, label=label, maximum=maximum
            )
        if self._url is None:
            raise Refused(
                "This link has no column in the LMS's gradebook, and Heatgrade may not add one. "
                "Make the link a graded one there, and open it again."
            )
        unset = update(links).filter_by(id=link.id, line_item=None)
        with self._db.write() as connection:
            connection.execute(unset.values(line_item=self._url))
        return self._url
