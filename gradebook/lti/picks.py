"""Deep linking: the LMS asks which assignment a new link is to open."""

from dataclasses import dataclass
from datetime import timedelta

from sqlalchemy import delete, insert, select

from gradebook import clock
from gradebook.actors import Actor
from gradebook.assignments import Assignment
from gradebook.database import Database
from gradebook.errors import NotFound
from gradebook.lti.courses import linked_course
from gradebook.lti.signing_keys import signing_key
from gradebook.lti.tables import picks
from gradebook.lti.tags import tag_of
from lms.lti.claims import DeepLinkingSettings
from lms.lti.deep_linking import Choice, deep_linking_response
from lms.lti.tool import Tool

LIFETIME = timedelta(hours=12)


@dataclass(frozen=True)
class Pick:
    course_id: int
    settings: DeepLinkingSettings


def begin_pick(db: Database, member_id: int, settings: DeepLinkingSettings) -> int:
    now = clock.now()
    new = insert(picks).values(
        member_id=member_id, settings=settings.model_dump(), expires_at=now + LIFETIME
    )
    with db.write() as connection:
        connection.execute(
            delete(picks).filter_by(member_id=member_id).where(picks.c.expires_at < now)
        )
        pick_id: int = connection.execute(new.returning(picks.c.id)).scalar_one()
    return pick_id


def get_pick(db: Database, actor: Actor, course_id: int, pick_id: int) -> Pick:
    """Only whoever the LMS asked can answer it."""
    seat = actor.seats.get(course_id)
    query = select(picks.c.settings).filter_by(id=pick_id, member_id=seat and seat.member_id)
    with db.read() as connection:
        settings = connection.scalar(query.where(picks.c.expires_at > clock.now()))
    if settings is None:
        raise NotFound("The LMS is no longer waiting for this choice. Start again from the LMS.")
    return Pick(course_id, DeepLinkingSettings.model_validate(settings))


def answer_pick(
    db: Database, actor: Actor, tool: Tool, pick: Pick, assignment: Assignment | None
) -> str:
    """The signed message for the browser to carry to the LMS. No assignment cancels."""
    course = linked_course(db, actor, pick.course_id)
    choice = None
    if assignment is not None:
        tag = tag_of(db, assignment.course_id, assignment.id)
        choice = Choice(tag, assignment.title, assignment.max_score, tool.launch_url)
    return deep_linking_response(
        course.admitted.platform, signing_key(db), course.deployment, pick.settings, choice
    )
