"""Marking scores as due for the LMS, in the same transaction that changes them."""

from collections.abc import Iterable
from enum import StrEnum
from functools import lru_cache
from typing import Any

from sqlalchemy import ColumnElement, Executable, bindparam, exists, literal, or_, select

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
    for assignment_id, member_ids in sorted(by_assignment.items()):
        for some in chunks(sorted(member_ids)):
            _run(db, _of_members(db), assignment=assignment_id, members=some)


def queue_again(db: Database, *conditions: ColumnElement[bool]) -> int:
    """Queue the grades that meet the conditions, even if they are unchanged. Returns how many."""
    return _run(db, _queueing(db, *conditions, in_doubt=True))


@lru_cache(maxsize=2)
def _of_members(db: Database) -> Executable:
    """Built once, since every batch of grading runs it."""
    named = grades.c.member_id.in_(bindparam("members", expanding=True))
    return _queueing(db, links.c.assignment_id == bindparam("assignment"), named)


def _queueing(db: Database, *conditions: ColumnElement[bool], **also: bool) -> Executable:
    now = bindparam("now", type_=Moment)
    queued = exists().where(
        deliveries.c.link_id == links.c.id, deliveries.c.member_id == grades.c.member_id
    )
    fresh = {"state": State.WAITING.value, "version": 1, "in_doubt": False}
    wanted = (
        select(links.c.id, grades.c.member_id, now, *map(literal, fresh.values()))
        .join_from(links, grades, grades.c.assignment_id == links.c.assignment_id)
        .join(users, users.c.member_id == grades.c.member_id)
        # Unstarted work has no delivery, but a score that has gone must be taken back.
        .where(links.c.scope.is_not(None), or_(grades.c.score.is_not(None), queued), *conditions)
        .order_by(grades.c.member_id, links.c.id)
    )
    new = db.insert(deliveries).from_select(["link_id", "member_id", "run_at", *fresh], wanted)
    renewed = {
        "state": State.WAITING.value,
        "version": deliveries.c.version + 1,
        "run_at": new.excluded.run_at,
        "tries": 0,
    }
    upsert = new.on_conflict_do_update(index_elements=["link_id", "member_id"], set_=renewed | also)
    return upsert.returning(deliveries.c.id)


def _run(db: Database, statement: Executable, **values: Any) -> int:
    with db.write() as connection:
        count = len(connection.execute(statement, {"now": clock.now(), **values}).all())
        if count:
            db.wake(KIND)
    return count
