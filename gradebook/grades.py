"""The gradebook proper: scores by student, assignment and problem."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import bindparam, select

from gradebook import clock
from gradebook.actors import Actor
from gradebook.assignments import Assignment, get_assignment, list_assignments
from gradebook.database import Database
from gradebook.roster import ON_ROSTER, Member, list_students, student_row
from gradebook.rows import IDS, Row, chunks, paged, record
from gradebook.tables import assignments, courses, grades, members, variants
from gradebook.terms import RULE_COLUMNS, Terms, rules_of
from gradebook.work_rows import ATTEMPTS_USED

# Every student beside every assignment of their course, whether or not they have started it.
_STANDINGS = (
    select(
        *members.c["id", "student", "name", "active", "is_test"],
        *RULE_COLUMNS,
        *grades.c["score", "submitted_at"],
        grades.c.id.label("grade_id"),
        assignments.c.id.label("assignment_id"),
    )
    .select_from(members.join(courses).join(assignments))
    .outerjoin(
        grades, (grades.c.assignment_id == assignments.c.id) & (grades.c.member_id == members.c.id)
    )
)
_OF_MEMBER = _STANDINGS.where(members.c.id == bindparam("id"))
_WORK = select(*variants.c["grade_id", "problem_id", "score", "counted_id"], ATTEMPTS_USED).where(
    variants.c.grade_id.in_(IDS)
)


@dataclass(frozen=True, slots=True)
class ProblemGrade:
    """`submission_id` is the attempt that counts."""

    id: int
    title: str
    score: float | None
    max_score: float
    attempts_used: int
    attempts_left: int | None
    submission_id: int | None


@dataclass(frozen=True, slots=True)
class StudentAssignment:
    """An assignment for one student. Its scores are null until graded and released."""

    id: int
    title: str
    terms: Terms
    score: float | None
    max_score: float
    feedback_released: bool
    problems: list[ProblemGrade]


@dataclass(frozen=True, slots=True)
class GradeRow:
    """One student in one assignment. `due` is their extension, if they have one."""

    id: int
    student: str
    name: str
    active: bool
    is_test: bool
    score: float | None
    max_score: float
    excused: bool
    due: datetime | None
    extra_attempts: int
    submitted_at: datetime | None
    problems: list[ProblemGrade]


@dataclass(frozen=True, slots=True)
class CourseRow:
    """One student in a course. Totals leave out what is excused or unpublished."""

    id: int
    student: str
    name: str
    active: bool
    is_test: bool
    scores: dict[int, float | None]
    excused: list[int]
    total: float
    max_total: float


def student_grades(
    db: Database,
    actor: Actor,
    course_id: int,
    student: str | None = None,
    *,
    after: int = 0,
    limit: int | None = None,
) -> list[StudentAssignment]:
    now, found = clock.now(), []
    with db.read() as connection:
        member = student_row(db, actor, course_id, student)
        listed = list_assignments(db, actor, course_id, after=after, limit=limit)
        rows = connection.execute(_OF_MEMBER, {"id": member.id}).all()
        work = _work(db, rows)
    by_assignment = {row.assignment_id: row for row in rows}
    for assignment in listed:
        row = by_assignment[assignment.id]
        rules = rules_of(row)
        released = rules.feedback_released(now)
        shown = released or actor.is_staff_in(course_id)
        found.append(
            record(
                StudentAssignment,
                assignment,
                terms=rules.terms,
                score=row.score if shown else None,
                feedback_released=released,
                problems=_problem_grades(assignment, row, work, shown=shown),
            )
        )
    return found


def assignment_grades(
    db: Database, actor: Actor, assignment_id: int, *, after: int = 0, limit: int | None = None
) -> list[GradeRow]:
    with db.read() as connection:
        assignment = get_assignment(db, actor, assignment_id)
        actor.require(assignment.course_id, "assistant")
        query = _STANDINGS.where(
            assignments.c.id == assignment_id,
            members.c.course_id == assignment.course_id,
            ON_ROSTER,
        )
        rows = connection.execute(paged(query, members.c.id, after, limit)).all()
        work = _work(db, rows)
    return [
        record(
            GradeRow,
            row,
            max_score=assignment.max_score,
            excused=bool(row.excused),
            extra_attempts=row.extra_attempts or 0,
            problems=_problem_grades(assignment, row, work, shown=True),
        )
        for row in rows
    ]


def course_grades(
    db: Database, actor: Actor, course_id: int, *, after: int = 0, limit: int | None = None
) -> list[CourseRow]:
    query = select(*grades.c["member_id", "assignment_id", "score", "excused"])
    found = []
    with db.read() as connection:
        students = list_students(db, actor, course_id, after=after, limit=limit)
        listed = list_assignments(db, actor, course_id)
        for some in chunks(students):
            rows = connection.execute(query.where(grades.c.member_id.in_([m.id for m in some])))
            cells = {(row.member_id, row.assignment_id): row for row in rows}
            found += [_course_row(member, listed, cells) for member in some]
    return found


def _course_row(
    member: Member, listed: Sequence[Assignment], cells: Mapping[tuple[int, int], Row]
) -> CourseRow:
    own = {each.id: cells.get((member.id, each.id)) for each in listed}
    scores = {key: cell.score if cell else None for key, cell in own.items()}
    excused = [key for key, cell in own.items() if cell and cell.excused]
    counted = [each for each in listed if each.policy.published and each.id not in excused]
    return record(
        CourseRow,
        member,
        scores=scores,
        excused=excused,
        total=round(sum(scores[each.id] or 0.0 for each in counted), 6),
        max_total=round(sum(each.max_score for each in counted), 6),
    )


def _work(db: Database, standings: Sequence[Row]) -> dict[tuple[int, int], Row]:
    with db.read() as connection:
        return {
            (row.grade_id, row.problem_id): row
            for some in chunks([row.grade_id for row in standings if row.grade_id])
            for row in connection.execute(_WORK, {"ids": some})
        }


def _problem_grades(
    assignment: Assignment, standing: Row, work: Mapping[tuple[int, int], Row], *, shown: bool
) -> list[ProblemGrade]:
    rules, found = rules_of(standing), []
    for problem in assignment.problems:
        row = work.get((standing.grade_id, problem.id))
        used = row.attempts_used if row else 0
        # Which attempt counts would tell a student which one is their best.
        score, counted_id = (row.score, row.counted_id) if row and shown else (None, None)
        left = rules.attempts_left(used)
        found.append(
            ProblemGrade(
                problem.id, problem.title, score, problem.max_score, used, left, counted_id
            )
        )
    return found
