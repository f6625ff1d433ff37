"""A link in an LMS: the assignment that it opens, and the column that takes its scores."""

from dataclasses import dataclass

from sqlalchemy import delete, insert, select, update

from gradebook.actors import Actor
from gradebook.assignments import get_assignment
from gradebook.database import Database
from gradebook.errors import NotFound
from gradebook.lti.delivery_queue import queue_again
from gradebook.lti.tables import deliveries, links
from gradebook.lti.tags import named_assignment
from gradebook.scoring import lock_grades
from gradebook.tables import grades
from lms.lti.launch import ASSIGNMENT_PARAMETER, Launch
from lms.lti.names import GRADE_SCOPES, SCORE_SCOPE


@dataclass(frozen=True)
class Link:
    id: int
    title: str
    assignment_id: int | None
    takes_scores: bool


def link_of(db: Database, platform_id: int, course_id: int, launch: Launch) -> Link:
    """Record what the launch says of its link. The caller holds the course."""
    assert launch.link is not None
    place = {"course_id": course_id, "resource_link": launch.link.id}
    with db.write() as connection:
        row = connection.execute(select(links).filter_by(**place)).first()
        if row is None:
            row = connection.execute(insert(links).values(title="", **place).returning(links)).one()
        now = {**row._asdict(), "title": launch.link.title or row.title}
        if row.assignment_id is None or ASSIGNMENT_PARAMETER in launch.custom:
            named = named_assignment(db, platform_id, course_id, launch)
            now["assignment_id"] = named or row.assignment_id
        # Some launches, such as those of staff, may leave out what an earlier one gave.
        offer = launch.grades
        if SCORE_SCOPE in offer.scope and (offer.lineitem or offer.lineitems):
            now["scope"] = " ".join(scope for scope in GRADE_SCOPES if scope in offer.scope)
            now["line_item"] = offer.lineitem or row.line_item
            now["line_items"] = offer.lineitems or row.line_items
        changed = {name: value for name, value in now.items() if value != getattr(row, name)}
        if changed:
            connection.execute(update(links).filter_by(id=row.id).values(changed))
        if "assignment_id" in changed:
            connection.execute(delete(deliveries).filter_by(link_id=row.id))
        if changed.keys() - {"title"}:
            _send_all(db, row.id)
    return Link(row.id, now["title"], now["assignment_id"], now["scope"] is not None)


def list_links(db: Database, actor: Actor, course_id: int) -> list[Link]:
    actor.require(course_id, "assistant")
    with db.read() as connection:
        rows = connection.execute(select(links).filter_by(course_id=course_id).order_by("id"))
        return [Link(row.id, row.title, row.assignment_id, row.scope is not None) for row in rows]


def unassigned_link(db: Database, actor: Actor, course_id: int, link_id: int) -> Link:
    for link in list_links(db, actor, course_id):
        if link.id == link_id and link.assignment_id is None:
            return link
    raise NotFound("This link is not waiting for an assignment. Open it again from the LMS.")


def assign_link(db: Database, actor: Actor, link_id: int, assignment_id: int) -> None:
    """Choose the assignment of a link that was made without deep linking."""
    course_id = get_assignment(db, actor, assignment_id).course_id
    actor.require(course_id, "instructor")
    with db.write() as connection:
        unassigned_link(db, actor, course_id, link_id)
        connection.execute(update(links).filter_by(id=link_id).values(assignment_id=assignment_id))
        _send_all(db, link_id)


def _send_all(db: Database, link_id: int) -> None:
    """To a link whose assignment or column is new."""
    its = select(grades.c.id).join(links, links.c.assignment_id == grades.c.assignment_id)
    with db.write() as connection:
        # A grade that is being written now cannot yet see the link, so wait for it.
        lock_grades(db, connection.scalars(its.where(links.c.id == link_id)).all())
        queue_again(db, links.c.id == link_id)
