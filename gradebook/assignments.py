"""Assignments: a title, a policy and problems."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from gradebook.actors import Actor
from gradebook.courses import course_row
from gradebook.database import Database
from gradebook.inputs import required_text, validated
from gradebook.lookups import ASSIGNMENTS, assignment_row, is_shown
from gradebook.materials import stored_rubric, stored_template
from gradebook.policy import Policy, stored_policy
from gradebook.problem_specs import ProblemSpec, prepared, prepared_spec
from gradebook.problems import (
    Problem,
    check_problem_count,
    discard_variants,
    problem_record,
    problem_rows,
)
from gradebook.rows import Row, paged, record
from gradebook.score_changes import Cause
from gradebook.scoring import rescore_assignment
from gradebook.tables import assignments
from gradebook.tables import problems as problem_table


@dataclass(frozen=True, slots=True)
class Assignment:
    id: int
    course_id: int
    title: str
    policy: Policy
    max_score: float
    problems: list[Problem]


def create_assignment(
    db: Database,
    actor: Actor,
    course_id: int,
    title: str,
    problems: Sequence[ProblemSpec],
    policy: Policy | None = None,
) -> Assignment:
    course = course_row(db, actor, course_id, "instructor")
    title, policy = required_text(title, "title"), (policy or Policy()).fixed(course.time_zone)
    check_problem_count(len(problems))
    columns = [prepared_spec(db, spec, policy) for spec in problems]
    return get_assignment(db, actor, store_assignment(db, course_id, title, policy, columns))


def store_assignment(
    db: Database, course_id: int, title: str, policy: Policy, problems: Sequence[Mapping[str, Any]]
) -> int:
    new = assignments.insert().values(
        course_id=course_id, title=title, policy=policy.model_dump_json()
    )
    with db.write() as connection:
        assignment_id: int = connection.execute(new.returning(assignments.c.id)).scalar_one()
        for position, columns in enumerate(problems, 1):
            place = {"assignment_id": assignment_id, "position": position}
            connection.execute(problem_table.insert(), {**columns, **place})
    return assignment_id


def get_assignment(db: Database, actor: Actor, assignment_id: int) -> Assignment:
    return _assignment(db, actor, assignment_row(db, actor, assignment_id, "student"))


def list_assignments(
    db: Database, actor: Actor, course_id: int, *, after: int = 0, limit: int | None = None
) -> list[Assignment]:
    """A course's assignments. A student gets only those that have opened."""
    query = ASSIGNMENTS.where(assignments.c.course_id == course_id)
    with db.read() as connection:
        course_row(db, actor, course_id, "student")
        rows = connection.execute(paged(query, assignments.c.id, after, None)).all()
        shown = [row for row in rows if is_shown(actor, row)]
        return [_assignment(db, actor, row) for row in shown[:limit]]


def update_assignment(
    db: Database,
    actor: Actor,
    assignment_id: int,
    *,
    title: str | None = None,
    policy: Mapping[str, Any] | None = None,
    redeal: bool = False,
) -> Assignment:
    """Change the title or some of the policy's fields. Scores follow the new policy at once."""
    row = assignment_row(db, actor, assignment_id, "instructor")
    title = row.title if title is None else required_text(title, "title")
    old = stored_policy(row.policy)
    new = validated(Policy, {**dict(old), **(policy or {})}).fixed(row.time_zone)
    redealt = []
    if (new.units, new.properties) != (old.units, old.properties):
        redealt = [(each, _prepared_again(db, each, new)) for each in problem_rows(db, row.id)]
    with db.write() as connection:
        this = assignments.update().where(assignments.c.id == row.id)
        connection.execute(this.values(title=title, policy=new.model_dump_json()))
        for problem, columns in redealt:
            discard_variants(db, problem, redeal=redeal)
            change = problem_table.update().where(problem_table.c.id == problem.id)
            connection.execute(change.values(max_score=columns["max_score"]))
        if changed := [name for name, value in new if value != getattr(old, name)]:
            detail = f"The policy changed: {', '.join(changed)}."
            rescore_assignment(db, row.id, Cause(actor.signature, "assignment", detail))
        return get_assignment(db, actor, row.id)


def delete_assignment(db: Database, actor: Actor, assignment_id: int) -> None:
    """Delete an assignment and all work on it."""
    with db.write() as connection:
        assignment_row(db, actor, assignment_id, "instructor")
        connection.execute(assignments.delete().where(assignments.c.id == assignment_id))


def _prepared_again(db: Database, problem: Row, policy: Policy) -> dict[str, Any]:
    template = stored_template(db, problem.template_hash)
    return prepared(db, template, stored_rubric(problem.rubric), problem.givens, policy)


def _assignment(db: Database, actor: Actor, row: Row) -> Assignment:
    staff = actor.is_staff_in(row.course_id)
    listed = [problem_record(problem, staff=staff) for problem in problem_rows(db, row.id)]
    max_score = round(sum(problem.max_score for problem in listed), 6)
    policy = stored_policy(row.policy)
    return record(Assignment, row, policy=policy, max_score=max_score, problems=listed)
