"""The gradebook's tables, for a course and for an assignment, and their export."""

from collections.abc import Callable
from functools import partial
from typing import Any, Literal

from fastapi import Response

from api.pages.assignments import assignment_in, render_section
from api.pages.filters import counted
from api.pages.forms import REFUSALS, FormError, Posted
from api.pages.paging import Paged, Paging
from api.pages.rendering import download, page_router, redirect, render
from api.pages.visits import CourseVisit, Instructor, Staff
from gradebook.allowances import extend
from gradebook.assignments import Assignment, list_assignments
from gradebook.export import score_table
from gradebook.grades import assignment_grades, course_grades
from gradebook.roster import list_students
from lms.sheets import MEDIA_TYPES, sheet_bytes

router = page_router("/courses/{course_id}")


@router.get("/gradebook")
def gradebook_page(visit: Staff, paging: Paged) -> Response:
    db, actor, course = visit.db, visit.actor, visit.course
    table = _table(visit, paging, partial(course_grades, db, actor, course.id))
    assignments = list_assignments(db, actor, course.id)
    return render(visit, "gradebook/course.html", tab="gradebook", assignments=assignments, **table)


@router.get("/gradebook.{kind}")
def export(visit: Staff, kind: Literal["csv", "xlsx"], assignment: int | None = None) -> Response:
    title = visit.course.title if assignment is None else assignment_in(visit, assignment).title
    rows = score_table(visit.db, visit.actor, visit.course.id, assignment)
    return download(sheet_bytes(rows, kind), f"{title} scores.{kind}", MEDIA_TYPES[kind])


@router.get("/assignments/{assignment_id}/grades")
def grades_page(visit: Staff, paging: Paged, assignment_id: int) -> Response:
    return _grades_page(visit, paging, assignment_in(visit, assignment_id))


@router.post("/assignments/{assignment_id}/grades")
def extend_many(visit: Instructor, form: Posted, paging: Paged, assignment_id: int) -> Response:
    assignment = assignment_in(visit, assignment_id)
    try:
        students = list(dict.fromkeys(form.getlist("student")))
        due = form.time("due", "The new due time", visit.course.time_zone)
        days = form.whole("days", "Days")
        if not students:
            raise FormError("Tick the students who get the extension.")
        if (due is None) == (days is None):
            raise FormError("Give either a number of days or a new due time.")
        extend(visit.db, visit.actor, assignment.id, students, due=due, days=days)
    except REFUSALS as error:
        return _grades_page(visit, paging, assignment, **form.refused(error))
    here = f"{visit.url}/assignments/{assignment.id}/grades?{visit.request.url.query}"
    done = f"Extension given to {counted(len(students), 'student')}."
    return redirect(visit, here.rstrip("?"), done)


def _grades_page(
    visit: CourseVisit, paging: Paging, assignment: Assignment, **refusal: Any
) -> Response:
    table = _table(visit, paging, partial(assignment_grades, visit.db, visit.actor, assignment.id))
    return render_section(visit, assignment, "grades", **table, **refusal)


def _table(visit: CourseVisit, paging: Paging, grades: Callable[..., list[Any]]) -> dict[str, Any]:
    """One page of rows. Scores are fetched for those students alone."""
    students = paging.matching(list_students(visit.db, visit.actor, visit.course.id))
    shown = paging.of(students)
    if paging.search:
        rows = [row for member in shown for row in grades(after=member.id - 1, limit=1)]
    else:
        rows = grades(after=shown[0].id - 1, limit=len(shown)) if shown else []
    return {"rows": rows, "total": len(students), "paging": paging}
