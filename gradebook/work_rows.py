"""The one statement that reads a student's work on a problem, singly or for many at once."""

from typing import Any, NamedTuple

from sqlalchemy import (
    JSON,
    ColumnElement,
    FromClause,
    ScalarSelect,
    Select,
    Text,
    bindparam,
    column,
    func,
    select,
    true,
)

from gradebook.database import Database
from gradebook.materials import MARKING_COLUMNS, PROBLEM_IN_COURSE
from gradebook.rows import Row
from gradebook.tables import (
    assignments,
    courses,
    grades,
    members,
    problems,
    repeats,
    submissions,
    variants,
)
from gradebook.terms import RULE_COLUMNS

_attempts = submissions.alias("attempts")
_of_variant = _attempts.c.variant_id == variants.c.id


def _count(*conditions: Any) -> ScalarSelect[int]:
    counted = select(func.count()).where(_of_variant, _attempts.c.uses_attempt, *conditions)
    return counted.correlate(variants).scalar_subquery()


ATTEMPTS_USED = _count().label("attempts_used")
#: An attempt that is still pending may yet be parked and given back.
ATTEMPTS_GRADED = _count(_attempts.c.status == "graded").label("attempts_graded")


class Wanted(NamedTuple):
    problem_id: int
    #: None stands for the actor, until `load_works` has named them.
    student: str | None
    idempotency_key: str | None = None


def _work(
    problem: FromClause, student: ColumnElement[Any], key: ColumnElement[Any]
) -> Select[*tuple[Any, ...]]:
    last_number = select(func.max(_attempts.c.number)).where(_of_variant).correlate(variants)
    sent_with_key = (
        select(_attempts.c.id)
        .outerjoin(repeats, repeats.c.submission_id == _attempts.c.id)
        .where(
            _of_variant, (_attempts.c.idempotency_key == key) | (repeats.c.idempotency_key == key)
        )
        .correlate_except(_attempts, repeats)
        .limit(1)
    )
    return (
        select(
            *RULE_COLUMNS,
            *MARKING_COLUMNS,
            problems.c.id.label("problem_id"),
            problems.c.assignment_id,
            problems.c.givens,
            assignments.c.course_id,
            members.c.id.label("member_id"),
            members.c.student,
            members.c.active,
            grades.c.id.label("grade_id"),
            variants.c.id.label("variant_id"),
            variants.c.stored,
            ATTEMPTS_USED,
            ATTEMPTS_GRADED,
            submissions.c.id.label("last_id"),
            submissions.c.number.label("last_number"),
            submissions.c.digest.label("last_digest"),
            sent_with_key.scalar_subquery().label("same_key_id"),
        )
        .select_from(problem)
        .outerjoin(
            members,
            (members.c.course_id == assignments.c.course_id) & (members.c.student == student),
        )
        .outerjoin(
            grades,
            (grades.c.assignment_id == assignments.c.id) & (grades.c.member_id == members.c.id),
        )
        .outerjoin(
            variants,
            (variants.c.grade_id == grades.c.id) & (variants.c.problem_id == problems.c.id),
        )
        .outerjoin(
            submissions,
            (submissions.c.variant_id == variants.c.id)
            & (submissions.c.number == last_number.scalar_subquery()),
        )
    )


def _many(is_sqlite: bool) -> Select[*tuple[Any, ...]]:
    """The list goes in as one JSON object, so that the statement is the same for any length."""
    entries = func.json_each(bindparam("wanted", type_=JSON))
    wanted = entries.table_valued("key", column("value", JSON)).alias("wanted")
    this_problem = problems.c.id == wanted.c.value[0].as_integer()
    student, key = wanted.c.value[1].as_string(), wanted.c.value[2].as_string()
    place = wanted.c.key.label("place")
    if is_sqlite:
        problem = wanted.join(problems, this_problem)
        problem = problem.join(assignments, assignments.c.id == problems.c.assignment_id).join(
            courses
        )
        return _work(problem, student, key).add_columns(place)
    # The limit makes PostgreSQL look each one up by index, whatever its statistics say.
    each = _work(PROBLEM_IN_COURSE, student, key).where(this_problem).limit(1).lateral()
    return select(each, place).select_from(wanted.join(each, true()))


_ONE = _work(
    PROBLEM_IN_COURSE, bindparam("student"), bindparam("idempotency_key", type_=Text)
).where(problems.c.id == bindparam("problem_id"))
_MANY = {is_sqlite: _many(is_sqlite) for is_sqlite in (True, False)}


def work_rows(db: Database, wanted: dict[int, Wanted]) -> dict[int, Row]:
    """The rows of the problems that exist, by the same keys."""
    # JSON bypasses the column types that make odd values safe for the database.
    plain = {
        place: one
        for place, one in wanted.items()
        if len(wanted) > 1 and str(one.student).isprintable() and 0 <= one.problem_id < 2**31
    }
    with db.read() as connection:
        together = connection.execute(_MANY[db.is_sqlite], {"wanted": plain}).all() if plain else ()
        rows = {int(row.place): row for row in together}
        for place in wanted.keys() - plain.keys():
            if row := connection.execute(_ONE, wanted[place]._asdict()).first():
                rows[place] = row
    return rows
