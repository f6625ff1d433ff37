"""A regrade: preview who gains and loses under a problem's present rubric, then apply it."""

import hashlib
from dataclasses import dataclass
from typing import Any, Literal

from sqlalchemy import ColumnElement, func, select

from gradebook import clock
from gradebook.actors import Actor, Role
from gradebook.database import Database
from gradebook.errors import Conflict
from gradebook.lookups import PROBLEMS, problem_row
from gradebook.materials import uses_decimal_comma
from gradebook.queue import FINISHED, requeue
from gradebook.rows import Row, paged, record
from gradebook.tables import assignments, members, problems, regrades, variants
from gradebook.tables import regrade_changes as changes

RegradeStatus = Literal["previewing", "ready", "applying", "done", "parked", "stale"]


def _students(condition: ColumnElement[bool]) -> Any:
    return (
        select(func.count())
        .where(changes.c.regrade_id == regrades.c.id, condition)
        .scalar_subquery()
    )


_REGRADES = select(
    regrades,
    assignments.c.course_id,
    _students(changes.c.after > changes.c.before).label("gains"),
    _students(changes.c.after < changes.c.before).label("losses"),
).select_from(regrades.join(problems).join(assignments))


@dataclass(frozen=True, slots=True)
class Regrade:
    """`done` of `total` students are through the present stage. The preview counts the rest."""

    id: int
    problem_id: int
    status: RegradeStatus
    lower: bool
    done: int
    total: int
    gains: int
    losses: int
    error: str | None


@dataclass(frozen=True, slots=True)
class RegradeChange:
    """A student's score for the problem now, and as it would be if scores may be lowered."""

    id: int
    student: str
    name: str
    before: float
    after: float


def basis_of(problem: Row) -> str:
    """Changes whenever the same answers could be marked differently."""
    parts = (problem.template_hash, problem.rubric, uses_decimal_comma(problem))
    return hashlib.sha256(repr(parts).encode()).hexdigest()


def start_regrade(db: Database, actor: Actor, problem_id: int) -> Regrade:
    """Have a job mark every stored answer again. No score changes until the regrade is applied."""
    with db.write() as connection:
        problem = problem_row(db, actor, problem_id, "instructor")
        previews = regrades.update().where(
            regrades.c.problem_id == problem_id, ~regrades.c.applying
        )
        connection.execute(previews.values(status="stale", **FINISHED))
        new = regrades.insert().values(
            problem_id=problem_id,
            basis=basis_of(problem),
            status="previewing",
            applying=False,
            lower=False,
            **_from_the_start(actor, problem_id),
        )
        regrade_id = connection.execute(new.returning(regrades.c.id)).scalar_one()
        db.wake("regrade")
        return get_regrade(db, actor, regrade_id)


def apply_regrade(db: Database, actor: Actor, regrade_id: int, *, lower: bool = False) -> Regrade:
    """Store the new marks. Unless `lower`, an attempt that would lose keeps its old marks."""
    with db.write() as connection:
        row = _regrade_row(db, actor, regrade_id, "instructor")
        if row.status == "stale" or row.basis != basis_of(problem_of(db, row)):
            raise Conflict(
                "This preview is out of date. Start a new regrade.", code="stale_regrade"
            )
        ready = regrades.update().where(regrades.c.id == row.id, regrades.c.status == "ready")
        start = _from_the_start(actor, row.problem_id)
        applying = ready.values(status="applying", applying=True, lower=lower, **start)
        if connection.execute(applying).rowcount == 0:
            raise Conflict(f"This regrade is {row.status}, not ready to apply.", code="not_ready")
        db.wake("regrade")
        return get_regrade(db, actor, regrade_id)


def retry_regrade(db: Database, actor: Actor, regrade_id: int) -> Regrade:
    """Let a parked regrade go on from where it stopped."""
    row = _regrade_row(db, actor, regrade_id, "instructor")
    if not requeue(db, regrades, row.id, "applying" if row.applying else "previewing"):
        raise Conflict("This regrade is not parked.", code="not_parked")
    db.wake("regrade")
    return get_regrade(db, actor, regrade_id)


def get_regrade(db: Database, actor: Actor, regrade_id: int) -> Regrade:
    return record(Regrade, _regrade_row(db, actor, regrade_id, "assistant"))


def list_regrades(
    db: Database, actor: Actor, problem_id: int, *, after: int = 0, limit: int | None = None
) -> list[Regrade]:
    problem_row(db, actor, problem_id, "assistant")
    query = paged(_REGRADES.where(regrades.c.problem_id == problem_id), regrades.c.id, after, limit)
    with db.read() as connection:
        return [record(Regrade, row) for row in connection.execute(query)]


def regrade_changes(
    db: Database, actor: Actor, regrade_id: int, *, after: int = 0, limit: int | None = None
) -> list[RegradeChange]:
    _regrade_row(db, actor, regrade_id, "assistant")
    query = select(*members.c["id", "student", "name"], *changes.c["before", "after"])
    query = query.select_from(changes.join(members)).where(changes.c.regrade_id == regrade_id)
    with db.read() as connection:
        rows = connection.execute(paged(query, changes.c.member_id, after, limit))
        return [record(RegradeChange, row) for row in rows]


def problem_of(db: Database, regrade: Row) -> Row:
    with db.read() as connection:
        return connection.execute(PROBLEMS.where(problems.c.id == regrade.problem_id)).one()


def _regrade_row(db: Database, actor: Actor, regrade_id: int, role: Role) -> Row:
    with db.read() as connection:
        row = connection.execute(_REGRADES.where(regrades.c.id == regrade_id)).first()
    return actor.reach(row, role, "regrade")


def _from_the_start(actor: Actor, problem_id: int) -> dict[str, Any]:
    total = select(func.count()).where(variants.c.problem_id == problem_id).scalar_subquery()
    return {
        "actor": actor.signature,
        "last_variant_id": 0,
        "done": 0,
        "total": total,
        "run_at": clock.now(),
    }
