"""The problems of an assignment: each a template's text, a rubric and pinned givens."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from sqlalchemy import bindparam, select

from gradebook.actors import Actor
from gradebook.columns import load_json
from gradebook.database import Database
from gradebook.errors import Conflict, Invalid
from gradebook.lookups import assignment_row, problem_row
from gradebook.materials import stored_rubric, stored_template
from gradebook.policy import stored_policy
from gradebook.problem_specs import ProblemSpec, chosen_template, prepared, prepared_spec
from gradebook.rows import Row, record
from gradebook.score_changes import Cause
from gradebook.scoring import rescore_assignment
from gradebook.tables import grades, members, problems, submissions, variants
from grader import Rubric
from problem_bank import DealError, Template
from problem_bank.variant import restore

MOST_PROBLEMS = 100

_OF_ASSIGNMENT = (
    select(problems).where(problems.c.assignment_id == bindparam("id")).order_by("position", "id")
)


@dataclass(frozen=True, slots=True)
class Problem:
    """`rubric` and `givens` are for staff only."""

    id: int
    assignment_id: int
    position: int
    template: str
    title: str
    template_hash: str
    max_score: float
    rubric: dict[str, Any] | None
    givens: dict[str, Any] | None


def problem_record(row: Row, *, staff: bool) -> Problem:
    if staff:
        return record(Problem, row, rubric=load_json(row.rubric))
    return record(Problem, row, rubric=None, givens=None)


def problem_rows(db: Database, assignment_id: int) -> Sequence[Row]:
    with db.read() as connection:
        return connection.execute(_OF_ASSIGNMENT, {"id": assignment_id}).all()


def check_problem_count(count: int) -> None:
    if count > MOST_PROBLEMS:
        raise Invalid(f"An assignment may have at most {MOST_PROBLEMS} problems.")


def add_problem(db: Database, actor: Actor, assignment_id: int, spec: ProblemSpec) -> Problem:
    assignment = assignment_row(db, actor, assignment_id, "instructor")
    columns = prepared_spec(db, spec, stored_policy(assignment.policy))
    with db.write() as connection:
        position = len(_in_order(db, assignment_id)) + 1
        check_problem_count(position)
        new = problems.insert().values(**columns, assignment_id=assignment_id, position=position)
        row = connection.execute(new.returning(problems)).one()
        _rescore(db, actor, row, "A problem was added.")
    return problem_record(row, staff=True)


def get_problem(db: Database, actor: Actor, problem_id: int) -> Problem:
    row = problem_row(db, actor, problem_id, "student")
    return problem_record(row, staff=actor.is_staff_in(row.course_id))


def problem_template(db: Database, actor: Actor, problem_id: int) -> Template:
    return stored_template(db, problem_row(db, actor, problem_id, "assistant").template_hash)


def update_problem(
    db: Database,
    actor: Actor,
    problem_id: int,
    *,
    template: str | None = None,
    template_text: str | None = None,
    rubric: Rubric | None = None,
    givens: Mapping[str, Any] | None = None,
    position: int | None = None,
    redeal: bool = False,
) -> Problem:
    """Change a problem for submissions to come. A regrade applies that to the stored ones."""
    old = problem_row(db, actor, problem_id, "instructor")
    if template is None and template_text is None:
        chosen = stored_template(db, old.template_hash)
    else:
        chosen = chosen_template(db, template, template_text)
    rubric = stored_rubric(old.rubric) if rubric is None else rubric
    givens = old.givens if givens is None else givens
    columns = prepared(db, chosen, rubric, givens, stored_policy(old.policy))
    new_numbers = givens != old.givens or (
        chosen.hash != old.template_hash and not _fits_dealt_variants(db, problem_id, chosen)
    )
    with db.write() as connection:
        if new_numbers:
            discard_variants(db, old, redeal=redeal)
        connection.execute(problems.update().where(problems.c.id == problem_id).values(columns))
        if position is not None:
            order = [other for other in _in_order(db, old.assignment_id) if other != problem_id]
            order.insert(min(max(position, 1) - 1, len(order)), problem_id)
            _renumber(db, order)
        if new_numbers or columns["max_score"] != old.max_score:
            _rescore(db, actor, old, "A problem's points changed.")
        return get_problem(db, actor, problem_id)


def delete_problem(db: Database, actor: Actor, problem_id: int) -> None:
    """Delete a problem and all work on it."""
    with db.write() as connection:
        old = problem_row(db, actor, problem_id, "instructor")
        connection.execute(problems.delete().where(problems.c.id == problem_id))
        _renumber(db, _in_order(db, old.assignment_id))
        _rescore(db, actor, old, f"The problem {old.title} was deleted.")


def discard_variants(db: Database, problem: Row, *, redeal: bool) -> None:
    """Make way for new numbers, but never mark anyone against numbers that they did not see."""
    of_problem = variants.c.problem_id == problem.id
    dealt = select(variants.c.id).select_from(variants.join(grades).join(members))
    dealt = dealt.where(of_problem, ~members.c.is_test)
    submitted = select(submissions).where(submissions.c.variant_id == variants.c.id).exists()
    with db.write() as connection:
        # Holds off a submission that would otherwise arrive between the check and the deletion.
        connection.execute(select(variants.c.id).where(of_problem).with_for_update()).all()
        if connection.scalar(dealt.where(submitted).limit(1)):
            raise Conflict(
                f"This change needs new numbers, but students have submitted {problem.title}. "
                "Add a new problem instead.",
                code="already_submitted",
            )
        if not redeal and connection.scalar(dealt.limit(1)):
            raise Conflict(
                f"Students have opened {problem.title}, and this change would give them new "
                "numbers. Ask for a redeal to go ahead.",
                code="already_dealt",
            )
        connection.execute(variants.delete().where(of_problem))


def _fits_dealt_variants(db: Database, problem_id: int, template: Template) -> bool:
    dealt = select(variants.c.stored).where(variants.c.problem_id == problem_id)
    with db.read() as connection, connection.execute(dealt) as rows:
        try:
            for row in rows:
                restore(template, load_json(row.stored))
        except DealError:
            return False
    return True


def _in_order(db: Database, assignment_id: int) -> list[int]:
    return [row.id for row in problem_rows(db, assignment_id)]


def _renumber(db: Database, order: list[int]) -> None:
    with db.write() as connection:
        for position, problem_id in enumerate(order, 1):
            this = problems.update().where(problems.c.id == problem_id)
            connection.execute(this.values(position=position))


def _rescore(db: Database, actor: Actor, problem: Row, detail: str) -> None:
    cause = Cause(actor.signature, "assignment", detail, problem.id)
    rescore_assignment(db, problem.assignment_id, cause)
