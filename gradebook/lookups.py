"""Find an assignment or a problem, for an actor who may reach it."""

from sqlalchemy import bindparam, select

from gradebook import clock
from gradebook.actors import Actor, Role
from gradebook.database import Database
from gradebook.errors import NotFound
from gradebook.materials import PROBLEM_IN_COURSE
from gradebook.policy import stored_policy
from gradebook.roster import TRIAL_PREFIX
from gradebook.rows import Row
from gradebook.tables import assignments, courses, problems

ASSIGNMENTS = select(assignments, courses.c.time_zone).join(courses)
PROBLEMS = select(
    problems, assignments.c.course_id, assignments.c.policy, courses.c.decimal_comma
).select_from(PROBLEM_IN_COURSE)

_BY_ID = {
    "assignment": ASSIGNMENTS.where(assignments.c.id == bindparam("id")),
    "problem": PROBLEMS.where(problems.c.id == bindparam("id")),
}


def assignment_row(db: Database, actor: Actor, assignment_id: int, role: Role) -> Row:
    return _row(db, actor, "assignment", assignment_id, role)


def problem_row(db: Database, actor: Actor, problem_id: int, role: Role) -> Row:
    return _row(db, actor, "problem", problem_id, role)


def is_shown(actor: Actor, row: Row) -> bool:
    """Whether a member of the course may know of the assignment whose `policy` the row holds."""
    if actor.is_staff_in(row.course_id) or actor.student_meant(None).startswith(TRIAL_PREFIX):
        return True
    return stored_policy(row.policy).is_open(clock.now())


def _row(db: Database, actor: Actor, what: str, row_id: int, role: Role) -> Row:
    with db.read() as connection:
        row = actor.reach(connection.execute(_BY_ID[what], {"id": row_id}).first(), role, what)
    if not is_shown(actor, row):
        raise NotFound(f"This {what} is not open yet.", code="not_open")
    return row
