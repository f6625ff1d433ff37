"""The job that brings a course's roster into line with its LMS's."""

from collections.abc import Sequence
from datetime import timedelta

from sqlalchemy import func, or_, select, update

from gradebook import clock
from gradebook.actors import Actor
from gradebook.database import Database
from gradebook.errors import Conflict
from gradebook.jobs import Backlog
from gradebook.lti.courses import hold_course, linked_course
from gradebook.lti.members import Student, dismiss, enrol_students
from gradebook.lti.platforms import load_platform
from gradebook.lti.services import back_off, not_paused, open_service, pause
from gradebook.lti.tables import contexts, platforms, users
from gradebook.rows import Row
from gradebook.tables import members
from lms.lti.errors import CallFailed, Refused, TryLater, Unavailable
from lms.lti.names import ROSTER_SCOPE
from lms.lti.roles import Standing
from lms.lti.roster import Member, fetch_members

KIND = "roster"
STALE_AFTER = timedelta(hours=12)
LEASE = timedelta(minutes=2)
MAX_TRIES = 8


def request_sync(db: Database, actor: Actor, course_id: int) -> None:
    actor.require(course_id, "instructor")
    if not linked_course(db, actor, course_id).offers_roster:
        raise Conflict(
            "The LMS does not share this course's roster. Turn its names and roles service on, "
            "then open Heatgrade from the course again."
        )
    this = update(contexts).filter_by(course_id=course_id)
    with db.write() as connection:
        connection.execute(this.values(run_at=clock.now(), tries=0))
        db.wake(KIND)


def sync_if_stale(db: Database, course_id: int) -> None:
    now = clock.now()
    stale = update(contexts).where(
        contexts.c.course_id == course_id,
        contexts.c.roster_url.is_not(None),
        contexts.c.run_at.is_(None),
        or_(contexts.c.synced_at.is_(None), contexts.c.synced_at < now - STALE_AFTER),
    )
    with db.write() as connection:
        if connection.execute(stale.values(run_at=now, tries=0)).rowcount:
            db.wake(KIND)


def sync_pending(db: Database) -> int:
    """Sync one course that is due. Returns 0 if none is."""
    job = _claim(db)
    if job is None:
        return 0
    # Read first: whoever launches while the pages are coming in must not be dropped.
    present = select(users).join_from(users, members).where(members.c.active, ~members.c.is_test)
    with db.read() as connection:
        before = connection.execute(present.where(users.c.course_id == job.course_id)).all()
    # A request that came in meanwhile has changed `run_at`, and stays due.
    this = update(contexts).filter_by(course_id=job.course_id, run_at=job.run_at)
    try:
        if job.tries > MAX_TRIES:
            raise Refused("Heatgrade could not apply the LMS's roster. Its log has the cause.")
        service = open_service(db, load_platform(db, job.platform_id), ROSTER_SCOPE)
        listed = fetch_members(service, job.roster_url)
        if not listed:
            raise Refused("The LMS lists nobody in this course, so nobody was dropped.")
    except CallFailed as error:
        # Trouble with the roster alone, such as a scope not granted, must not hold up scores.
        if isinstance(error, Unavailable) and error.retry_after:
            pause(db, job.platform_id, error)
        again = isinstance(error, TryLater) and job.tries < MAX_TRIES
        run_at = clock.now() + back_off(job.tries) if again else None
        with db.write() as connection:
            connection.execute(this.values(run_at=run_at, error=str(error)))
        return 1
    with db.write() as connection:
        hold_course(connection, job.course_id)
        if connection.execute(this.values(run_at=None, error=None, synced_at=clock.now())).rowcount:
            _apply(db, job.course_id, listed, before)
    return 1


def roster_backlog(db: Database) -> Backlog:
    due = select(func.count(), func.min(contexts.c.run_at)).where(contexts.c.run_at.is_not(None))
    failed = select(func.count()).where(contexts.c.run_at.is_(None), contexts.c.error.is_not(None))
    with db.read() as connection:
        pending, oldest = connection.execute(due).one()
        parked = connection.execute(failed).scalar_one()
    return Backlog(pending, oldest, parked)


def _claim(db: Database) -> Row | None:
    now = clock.now()
    due = select(contexts.c.course_id).join_from(contexts, platforms)
    due = due.where(contexts.c.run_at <= now, not_paused(now)).order_by(contexts.c.run_at)
    with db.read() as connection:
        course_id = connection.scalar(due.limit(1))
    if course_id is None:
        return None
    claim = update(contexts).where(contexts.c.course_id == course_id, contexts.c.run_at <= now)
    claim = claim.values(run_at=now + LEASE, tries=contexts.c.tries + 1)
    with db.write() as connection:
        return connection.execute(claim.returning(contexts)).first()


def _apply(db: Database, course_id: int, listed: Sequence[Member], before: Sequence[Row]) -> None:
    """Only a launch makes staff, or a student of them: Moodle lists some teachers as Learners."""
    with db.read() as connection:
        staff = set(
            connection.scalars(select(users.c.sub).filter_by(course_id=course_id, is_staff=True))
        )
    students = [
        Student(one.user_id, one.full_name, one.lis_person_sourcedid, is_test=False)
        for one in listed
        if one.standing is Standing.STUDENT and one.user_id not in staff
    ]
    enrol_students(db, course_id, students)
    everyone, studying = {one.user_id for one in listed}, {one.sub for one in students}
    gone = [row for row in before if row.sub not in (everyone if row.is_staff else studying)]
    dismiss(db, [row.member_id for row in gone])
