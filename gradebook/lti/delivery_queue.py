"""Marking scores as due for the LMS, in the same transaction that changes them."""

from collections.abc import Iterable
from enum import StrEnum
from typing import Any

from sqlalchemy import ColumnElement, exists, literal, or_, select

from gradebook import clock
from gradebook.columns import Moment
from gradebook.database import Database
from gradebook.lti.tables import deliveries, links, users
from gradebook.rows import chunks
from gradebook.tables import grades

KIND = "passback"


class State(StrEnum):
    WAITING = "waiting"
    DELIVERED = "delivered"
    #: Students would see it in the LMS before the assignment releases their marks.
    HELD = "held"
    REFUSED = "refused"
    #: Every retry has been used.
    FAILED = "failed"


def queue_scores(db: Database, changed: Iterable[tuple[int, int]]) -> None:
    """`changed` holds pairs of an assignment's id and a member's."""
    by_assignment: dict[int, list[int]] = {}
    for assignment_id, member_id in changed:
        by_assignment.setdefault(assignment_id, []).append(member_id)
    with db.read() as connection:
        linked = select(links.c.assignment_id).where(links.c.assignment_id.in_(by_assignment))
        for assignment_id in sorted(set(connection.scalars(linked))):
            for some in chunks(sorted(by_assignment[assignment_id])):
                queue(db, links.c.assignment_id == assignment_id, grades.c.member_id.in_(some))


def queue_link(db: Database, link_id: int) -> None:
    """Everything is sent afresh to a link whose assignment or column is new."""
    queue(db, links.c.id == link_id, again=True)


def queue(db: Database, *conditions: ColumnElement[bool], again: bool = False) -> int:
    """Queue the grades that meet the conditions. `again` sends even an unchanged score."""
    now = clock.now()
    queued = exists().where(
        deliveries.c.link_id == links.c.id, deliveries.c.member_id == grades.c.member_id
    )
    fresh: dict[str, Any] = {"state": State.WAITING.value, "version": 1, "in_doubt": False}
    wanted = (
        select(links.c.id, grades.c.member_id, literal(now, Moment), *map(literal, fresh.values()))
        .join_from(links, grades, grades.c.assignment_id == links.c.assignment_id)
        .join(users, users.c.member_id == grades.c.member_id)
        # Unstarted work has no delivery, but a score that has gone must be taken back.
        .where(links.c.scope.is_not(None), or_(grades.c.score.is_not(None), queued), *conditions)
        .order_by(grades.c.member_id, links.c.id)
    )
    renewed = {
        "state": State.WAITING.value,
        "version": deliveries.c.version + 1,
        "run_at": now,
        "tries": 0,
        **({"in_doubt": True} if again else {}),
    }
    upsert = db.insert(deliveries).from_select(["link_id", "member_id", "run_at", *fresh], wanted)
    upsert = upsert.on_conflict_do_update(index_elements=["link_id", "member_id"], set_=renewed)
    with db.write() as connection:
        count = len(connection.execute(upsert.returning(deliveries.c.id)).all())
        if count:
            db.wake(KIND)
    return count
