"""The course that belongs to a course of an LMS."""

from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import Connection, insert, select, update

from gradebook import clock
from gradebook.actors import Actor, administrator
from gradebook.courses import create_course
from gradebook.database import Database
from gradebook.errors import NotFound
from gradebook.lti.platforms import Admitted, load_platform
from gradebook.lti.tables import contexts, platforms
from lms.lti.launch import Launch

#: Who makes the changes that an LMS asks for, as the audit trail names them.
LMS = administrator("the LMS")


@dataclass(frozen=True)
class LinkedCourse:
    admitted: Admitted
    deployment: str
    offers_roster: bool
    syncing: bool
    synced_at: datetime | None
    sync_error: str | None
    #: Set while the platform is down or has asked for fewer calls.
    paused_until: datetime | None


def is_linked(db: Database, course_id: int) -> bool:
    with db.read() as connection:
        query = select(contexts.c.course_id).filter_by(course_id=course_id)
        return connection.scalar(query) is not None


def linked_course(db: Database, actor: Actor, course_id: int) -> LinkedCourse:
    actor.require(course_id, "assistant")
    query = select(contexts, platforms.c.paused_until).join_from(contexts, platforms)
    with db.read() as connection:
        row = connection.execute(query.where(contexts.c.course_id == course_id)).first()
    if row is None:
        raise NotFound("This course does not belong to an LMS.")
    now = clock.now()
    return LinkedCourse(
        admitted=load_platform(db, row.platform_id),
        deployment=row.deployment,
        offers_roster=row.roster_url is not None,
        syncing=row.run_at is not None,
        synced_at=row.synced_at,
        sync_error=row.error,
        paused_until=row.paused_until if (row.paused_until or now) > now else None,
    )


def course_of(db: Database, platform_id: int, launch: Launch) -> int:
    """Find or make the launch's course, and hold it to the end of the caller's transaction."""
    place = {
        "platform_id": platform_id,
        "deployment": launch.deployment,
        "context": launch.context.id,
    }
    find = select(contexts.c.course_id).filter_by(**place).with_for_update(key_share=True)
    with db.write() as connection:
        course_id: int | None = connection.scalar(find)
        if course_id is None:
            # A whole class may arrive at once in a course that nobody has opened before.
            hold = select(platforms.c.id).filter_by(id=platform_id).with_for_update(key_share=True)
            connection.execute(hold)
            course_id = connection.scalar(find)
        if course_id is None:
            course_id = _create(db, launch)
            connection.execute(insert(contexts).values(course_id=course_id, **place))
        if url := launch.roster.context_memberships_url:
            changed = contexts.c.roster_url.is_distinct_from(url)
            this = update(contexts).where(contexts.c.course_id == course_id, changed)
            connection.execute(this.values(roster_url=url))
    return course_id


def hold_course(connection: Connection, course_id: int) -> None:
    """Launches and roster syncs of one course take turns, so that nobody is added twice."""
    query = select(contexts.c.course_id).filter_by(course_id=course_id)
    connection.execute(query.with_for_update(key_share=True))


def _create(db: Database, launch: Launch) -> int:
    zone = launch.custom.get("time_zone", "")
    title = launch.context.title or launch.context.label or "Untitled course"
    return create_course(db, LMS, title, time_zone=zone if zone in clock.zone_names() else "UTC").id
