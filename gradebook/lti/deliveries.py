"""What staff see of the scores on their way to the LMS, and sending them again."""

from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import case, func, select, tuple_

from gradebook.actors import Actor
from gradebook.database import Database
from gradebook.errors import NotFound
from gradebook.jobs import Backlog
from gradebook.lti.courses import linked_course
from gradebook.lti.delivery_queue import State, queue_again
from gradebook.lti.tables import deliveries, links
from gradebook.tables import assignments, grades, members

_row = deliveries.c
_STOPPED = (State.REFUSED.value, State.FAILED.value)


@dataclass(frozen=True)
class Delivery:
    id: int
    assignment_id: int
    assignment: str
    student: str
    name: str
    state: State
    reason: str | None
    tries: int
    next_try_at: datetime | None
    sent_score: float | None
    sent_max_score: float | None
    sent_at: datetime | None


def list_deliveries(
    db: Database,
    actor: Actor,
    course_id: int,
    *,
    after: int = 0,
    limit: int | None = None,
    trouble_first_from: int | None = None,
) -> list[Delivery]:
    """In order of id; or, given an offset, with those that need attention first."""
    linked_course(db, actor, course_id)
    query = (
        select(deliveries, links.c.assignment_id, assignments.c.title)
        .add_columns(members.c.student, members.c.name)
        .join_from(deliveries, links)
        .join(assignments, assignments.c.id == links.c.assignment_id)
        .join(members, members.c.id == _row.member_id)
        .where(links.c.course_id == course_id, _row.id > after)
    )
    if trouble_first_from is not None:
        trouble = case((_row.state.in_(_STOPPED), 0), (_row.error.is_not(None), 1), else_=2)
        query = query.order_by(trouble, links.c.id.desc(), members.c.name)
        query = query.offset(trouble_first_from)
    with db.read() as connection:
        rows = connection.execute(query.order_by(_row.id).limit(limit)).all()
    return [
        Delivery(
            id=row.id,
            assignment_id=row.assignment_id,
            assignment=row.title,
            student=row.student,
            name=row.name,
            state=State(row.state),
            reason=row.error,
            tries=row.tries,
            next_try_at=row.run_at,
            sent_score=row.sent_score,
            sent_max_score=row.sent_max_score,
            sent_at=row.sent_at,
        )
        for row in rows
    ]


def count_deliveries(db: Database, actor: Actor, course_id: int) -> dict[str, int]:
    """How many are in each state."""
    actor.require(course_id, "assistant")
    query = select(_row.state, func.count()).join_from(deliveries, links).group_by(_row.state)
    with db.read() as connection:
        rows = connection.execute(query.where(links.c.course_id == course_id)).all()
    return {state.value: 0 for state in State} | dict(rows)


def resend(
    db: Database,
    actor: Actor,
    course_id: int,
    *,
    delivery_id: int | None = None,
    delivered_too: bool = False,
) -> int:
    """Send one score again, or all that have not arrived, or all. Returns how many."""
    linked_course(db, actor, course_id)
    chosen = select(_row.link_id, _row.member_id)
    if delivery_id is not None:
        chosen = chosen.where(_row.id == delivery_id)
    else:
        chosen = chosen.where(_row.error.is_not(None))
    conditions = [links.c.course_id == course_id]
    if delivery_id is not None or not delivered_too:
        conditions.append(tuple_(links.c.id, grades.c.member_id).in_(chosen))
    count = queue_again(db, *conditions)
    if delivery_id is not None and not count:
        raise NotFound("There is no such delivery in this course.")
    return count


def delivery_backlog(db: Database) -> Backlog:
    waiting = select(func.count(), func.min(_row.run_at)).where(
        _row.run_at.is_not(None), _row.state == State.WAITING.value
    )
    with db.read() as connection:
        pending, oldest = connection.execute(waiting).one()
        parked = connection.execute(
            select(func.count()).where(_row.state.in_(_STOPPED))
        ).scalar_one()
    return Backlog(pending, oldest, parked)
