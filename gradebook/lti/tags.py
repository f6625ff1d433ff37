"""How a link names its assignment, and what that name means in a copied course."""

from collections.abc import Sequence

from sqlalchemy import exists, insert, select

from gradebook.accounts.tokens import new_token
from gradebook.course_copy import copy_assignment
from gradebook.courses import get_course, update_course
from gradebook.database import Database
from gradebook.lti.courses import LMS
from gradebook.lti.tables import contexts, links, tags, users
from gradebook.rows import Row
from gradebook.tables import assignments, members
from lms.lti.launch import ASSIGNMENT_PARAMETER, Launch


def tag_of(db: Database, course_id: int, assignment_id: int) -> str:
    with db.write() as connection:
        tag = connection.scalar(select(tags.c.tag).filter_by(assignment_id=assignment_id))
        if tag is None:
            tag = new_token()
            new = insert(tags).values(tag=tag, course_id=course_id, assignment_id=assignment_id)
            connection.execute(new)
    return str(tag)


def named_assignment(db: Database, platform_id: int, course_id: int, launch: Launch) -> int | None:
    """This course's own assignment for a launch, copied from last term's if need be."""
    with db.write() as connection:
        tag = launch.custom.get(ASSIGNMENT_PARAMETER) or _inherited_tag(db, platform_id, launch)
        if tag is None:
            return None
        own = connection.execute(select(tags).filter_by(tag=tag, course_id=course_id)).first()
        if own is not None:
            assignment_id: int | None = own.assignment_id
            return assignment_id
        others = select(tags.c.assignment_id, contexts).join_from(tags, contexts)
        others = others.where(tags.c.tag == tag, tags.c.assignment_id.is_not(None))
        others = others.where(contexts.c.platform_id == platform_id)
        source = _source(db, launch, connection.execute(others.order_by(tags.c.course_id)).all())
        if source is None:
            return None
        if not connection.scalar(select(exists().where(assignments.c.course_id == course_id))):
            old = get_course(db, LMS, source.course_id)
            update_course(
                db, LMS, course_id, time_zone=old.time_zone, decimal_comma=old.decimal_comma
            )
        copy = copy_assignment(db, LMS, source.assignment_id, course_id)
        connection.execute(insert(tags).values(tag=tag, course_id=course_id, assignment_id=copy.id))
    return copy.id


def _inherited_tag(db: Database, platform_id: int, launch: Launch) -> str | None:
    """For the copy of a link that was not deep-linked, and so carries no tag of its own."""
    history = launch.history("link")
    if not history:
        return None
    query = select(links).join_from(links, contexts)
    query = query.where(contexts.c.platform_id == platform_id, links.c.resource_link.in_(history))
    query = query.where(contexts.c.deployment == launch.deployment)
    with db.read() as connection:
        found = connection.execute(query.where(links.c.assignment_id.is_not(None))).all()
    newest = min(found, key=lambda link: history.index(link.resource_link), default=None)
    return tag_of(db, newest.course_id, newest.assignment_id) if newest else None


def _source(db: Database, launch: Launch, candidates: Sequence[Row]) -> Row | None:
    """The course to copy from: the nearest in the LMS's history, or else one the user teaches.

    The tag alone is no proof, since every student can read it in their own launch.
    """
    by_course = {one.course_id: one for one in candidates}
    linked = select(links.c.resource_link, links.c.course_id).where(
        links.c.course_id.in_(by_course), links.c.resource_link.in_(launch.history("link"))
    )
    taught = select(users.c.course_id).join_from(users, members)
    taught = taught.where(users.c.course_id.in_(by_course), users.c.sub == launch.user)
    with db.read() as connection:
        by_link = {row.resource_link: row.course_id for row in connection.execute(linked)}
        teaches = connection.scalars(taught.where(members.c.role == "instructor")).all()
    by_context = {one.context: one.course_id for one in candidates}
    nearest = [
        *(by_context.get(context) for context in launch.history("context")),
        *(by_link.get(link) for link in launch.history("link")),
        *sorted(teaches, reverse=True),
    ]
    return next((by_course[course_id] for course_id in nearest if course_id), None)
