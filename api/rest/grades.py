"""Scores, their history, and what they say about the class."""

from typing import Annotated, Literal

from fastapi import Query, Response

from api.dependencies import Db
from api.rest.parameters import Caller, Id, Page, Paging, Student
from api.routing import rest_router
from gradebook import analysis, audit, copying, grades
from gradebook.export import score_table
from lms.sheets import MEDIA_TYPES, sheet_bytes

router = rest_router("Grades")

_FILE = {kind: {"schema": {"type": "string", "format": "binary"}} for kind in MEDIA_TYPES.values()}


@router.get("/courses/{course_id}/grades")
def list_course_grades(
    db: Db, caller: Caller, course_id: Id, paging: Paging
) -> Page[grades.CourseRow]:
    """Each student's score for each assignment."""
    return paging.of(grades.course_grades, db, caller, course_id)


@router.get("/courses/{course_id}/grades/{student:path}")
def list_student_grades(
    db: Db, caller: Caller, course_id: Id, student: Student, paging: Paging
) -> Page[grades.StudentAssignment]:
    """One student's assignments, with their own due times, attempts and scores."""
    return paging.of(grades.student_grades, db, caller, course_id, student)


@router.get(
    "/courses/{course_id}/export", response_class=Response, responses={200: {"content": _FILE}}
)
def export_scores(
    db: Db,
    caller: Caller,
    course_id: Id,
    assignment_id: Annotated[int | None, Query(description="Only this one, by problem.")] = None,
    format: Literal["csv", "xlsx"] = "csv",
) -> Response:
    """The scores as a spreadsheet. `EX` means excused."""
    return Response(
        sheet_bytes(score_table(db, caller, course_id, assignment_id), format),
        media_type=MEDIA_TYPES[format],
        headers={"Content-Disposition": f'attachment; filename="scores.{format}"'},
    )


@router.get("/assignments/{assignment_id}/grades")
def list_assignment_grades(
    db: Db, caller: Caller, assignment_id: Id, paging: Paging
) -> Page[grades.GradeRow]:
    """Each student's score and attempts for each problem."""
    return paging.of(grades.assignment_grades, db, caller, assignment_id)


@router.get("/assignments/{assignment_id}/audit")
def list_audit(
    db: Db, caller: Caller, assignment_id: Id, paging: Paging, student: str | None = None
) -> Page[audit.AuditRecord]:
    """Every change of score, oldest first: who made it, when and why."""
    return paging.of(audit.list_audit, db, caller, assignment_id, student)


@router.get("/assignments/{assignment_id}/analysis")
def get_analysis(
    db: Db, caller: Caller, assignment_id: Id, attempt: analysis.WhichAttempt = "first"
) -> analysis.ClassView:
    """The distribution of scores, and each step's success rate, discrimination and mistakes."""
    return analysis.class_view(db, caller, assignment_id, attempt=attempt)


@router.get("/assignments/{assignment_id}/copying-flags")
def list_copying_flags(
    db: Db, caller: Caller, assignment_id: Id, paging: Paging
) -> Page[copying.Flag]:
    """Submissions whose wrong answers fit a classmate's key. For instructors only."""
    return paging.of(copying.copying_flags, db, caller, assignment_id)
