"""Scores as a table, for a spreadsheet."""

from gradebook.actors import Actor
from gradebook.assignments import get_assignment, list_assignments
from gradebook.database import Database
from gradebook.errors import NotFound
from gradebook.grades import CourseRow, GradeRow, assignment_grades, course_grades
from lms.sheets import Cell

EXCUSED = "EX"
_WHO: list[Cell] = ["Student", "Name", "Status"]


def score_table(
    db: Database, actor: Actor, course_id: int, assignment_id: int | None = None
) -> list[list[Cell]]:
    """A header, then each real student's scores: by assignment, or by one assignment's problems."""
    if assignment_id is not None:
        return _by_problem(db, actor, course_id, assignment_id)
    rows = [row for row in course_grades(db, actor, course_id) if not row.is_test]
    listed = list_assignments(db, actor, course_id)
    table = [[*_WHO, *(f"{each.title} ({each.max_score:g})" for each in listed), "Total", "Out of"]]
    for row in rows:
        scores = [EXCUSED if each.id in row.excused else row.scores.get(each.id) for each in listed]
        table.append([*_who(row), *scores, row.total, row.max_total])
    return table


def _by_problem(db: Database, actor: Actor, course_id: int, assignment_id: int) -> list[list[Cell]]:
    assignment = get_assignment(db, actor, assignment_id)
    if assignment.course_id != course_id:
        raise NotFound("There is no such assignment.")
    titles = (f"{p.position}. {p.title} ({p.max_score:g})" for p in assignment.problems)
    table = [[*_WHO, *titles, "Total", "Out of"]]
    for row in assignment_grades(db, actor, assignment_id):
        if not row.is_test:
            total = EXCUSED if row.excused else row.score
            table.append([*_who(row), *(p.score for p in row.problems), total, row.max_score])
    return table


def _who(row: CourseRow | GradeRow) -> list[Cell]:
    return [row.student, row.name, "enrolled" if row.active else "dropped"]
