"""One student's work as staff see it: attempts, allowances and overrides."""

from typing import Any

from fastapi import Response

from api.pages import sheet
from api.pages.assignments import assignment_in, problem_in
from api.pages.filters import time_field
from api.pages.forms import REFUSALS, FormError, Posted
from api.pages.rendering import page_router, redirect, render
from api.pages.roster import student_in
from api.pages.visits import CourseVisit, Instructor, Staff
from gradebook.allowances import extend, set_allowance
from gradebook.assignments import Assignment
from gradebook.audit import list_audit
from gradebook.grades import GradeRow, assignment_grades
from gradebook.overrides import clear_override, set_override
from gradebook.roster import get_student
from gradebook.submissions import Submission, get_submission, list_submissions
from gradebook.variants import open_problem

router = page_router("/courses/{course_id}")


@router.get("/assignments/{assignment_id}/grades/{member_id}")
def work_page(visit: Staff, assignment_id: int, member_id: int) -> Response:
    return _work_page(visit, *_grade(visit, assignment_id, member_id))


@router.post("/assignments/{assignment_id}/grades/{member_id}")
def allow(visit: Instructor, form: Posted, assignment_id: int, member_id: int) -> Response:
    db, actor, zone = visit.db, visit.actor, visit.course.time_zone
    assignment, row = _grade(visit, assignment_id, member_id)
    try:
        due = form.time("due", "The extension", zone)
        extra = form.whole("extra_attempts", "Extra attempts") or 0
        with db.write():
            if form.text("due") != time_field(row.due, zone):
                extend(db, actor, assignment.id, [row.student], due=due)
            excused = "excused" in form
            set_allowance(
                db, actor, assignment.id, row.student, extra_attempts=extra, excused=excused
            )
    except REFUSALS as error:
        return _work_page(visit, assignment, row, **form.refused(error))
    return redirect(visit, visit.request.url.path, f"Saved for {row.name or row.student}.")


@router.get("/submissions/{submission_id}")
def attempt_page(visit: Staff, submission_id: int) -> Response:
    return _attempt_page(visit, submission_id)


@router.post("/submissions/{submission_id}")
def override(visit: Staff, form: Posted, submission_id: int) -> Response:
    db, actor, step = visit.db, visit.actor, form.get("step")
    try:
        if form.get("do") == "clear":
            clear_override(db, actor, submission_id, step)
            return redirect(visit, visit.request.url.path, "Override removed.")
        if (points := form.number(f"points.{step}", "The points")) is None:
            raise FormError("Give the points for the step.")
        points = _unrounded(points, get_submission(db, actor, submission_id), step)
        set_override(db, actor, submission_id, step, points, form.text(f"comment.{step}"))
    except REFUSALS as error:
        return _attempt_page(visit, submission_id, **form.refused(error))
    return redirect(visit, visit.request.url.path, "Override saved.")


def _unrounded(points: float, attempt: Submission, step_id: str) -> float:
    """The page shows a step worth 2⅔ as "out of 2.67", so that number means full points."""
    for step in attempt.result["steps"] if attempt.result else ():
        if step["id"] == step_id and points == round(step["max_points"], 2):
            return float(step["max_points"])
    return points


def _grade(visit: CourseVisit, assignment_id: int, member_id: int) -> tuple[Assignment, GradeRow]:
    assignment, member = assignment_in(visit, assignment_id), student_in(visit, member_id)
    [row] = assignment_grades(visit.db, visit.actor, assignment.id, after=member.id - 1, limit=1)
    return assignment, row


def _work_page(
    visit: CourseVisit, assignment: Assignment, row: GradeRow, **refusal: Any
) -> Response:
    db, actor = visit.db, visit.actor
    return render(
        visit,
        "gradebook/student.html",
        tab="assignments",
        assignment=assignment,
        row=row,
        attempts={p.id: list_submissions(db, actor, p.id, row.student) for p in row.problems},
        audit=list_audit(db, actor, assignment.id, row.student)[::-1],
        **refusal,
    )


def _attempt_page(visit: CourseVisit, submission_id: int, **refusal: Any) -> Response:
    db, actor = visit.db, visit.actor
    attempt = get_submission(db, actor, submission_id)
    assignment, problem = problem_in(visit, attempt.problem_id)
    view = open_problem(db, actor, problem.id, attempt.student)
    return render(
        visit,
        "gradebook/attempt.html",
        tab="assignments",
        assignment=assignment,
        problem=problem,
        attempt=attempt,
        member=get_student(db, actor, visit.course.id, attempt.student),
        variant=view.variant,
        boxes=sheet.boxes(view, attempt.answers, result=attempt.result),
        **refusal,
    )
