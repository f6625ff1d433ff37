"""Fill an LMS's gradebook export with an assignment's scores."""

import base64
from typing import Any

from fastapi import Response

from api.pages.assignments import assignment_in
from api.pages.forms import REFUSALS, Form, FormError, Posted
from api.pages.rendering import download, page_router, render
from api.pages.visits import CourseVisit, Staff
from gradebook.assignments import list_assignments
from gradebook.grades import assignment_grades
from gradebook.roster import list_students
from lms.gradebook_files import Score, grade_columns, write_scores

router = page_router("/courses/{course_id}/gradebook/lms-file")

# The export holds other grades, which we have no business storing, so it waits in the page's
# hidden fields while the instructor reads the summary. One field may hold a megabyte.
_FIELD = 500_000


@router.get("")
def upload_page(visit: Staff) -> Response:
    return _upload_page(visit)


@router.post("")
def fill(visit: Staff, form: Posted) -> Response:
    db, actor = visit.db, visit.actor
    try:
        assignment = assignment_in(visit, form.whole("assignment", "The assignment") or 0)
        data, filename = _export(form)
        rows = [row for row in assignment_grades(db, actor, assignment.id) if not row.is_test]
        emails = {member.id: member.email for member in list_students(db, actor, visit.course.id)}
        scores = [
            Score(row.student, row.score, row.max_score, emails.get(row.id) or "", row.name)
            for row in rows
            if row.score is not None and not row.excused
        ]
        filled = write_scores(data, filename, scores, form.text("column") or assignment.title)
    except REFUSALS as error:
        return _upload_page(visit, **form.refused(error))
    if form.get("do") == "download":
        return download(filled.data, filename, "application/octet-stream")
    encoded, columns = base64.b64encode(data).decode(), grade_columns(data, filename)
    own = [] if assignment.title in columns else [assignment.title]
    return render(
        visit,
        "gradebook/lms_summary.html",
        tab="gradebook",
        assignment=assignment,
        filled=filled,
        excused=[row for row in rows if row.excused],
        columns={**{name: f"New column: {name}" for name in own}, **{c: c for c in columns}},
        filename=filename,
        parts=[encoded[start : start + _FIELD] for start in range(0, len(encoded), _FIELD)],
    )


def _export(form: Form) -> tuple[bytes, str]:
    if "part" not in form:
        return form.file("export")
    try:
        return base64.b64decode("".join(form.getlist("part"))), form.get("filename")
    except ValueError:
        raise FormError("The export did not arrive whole. Choose the file again.") from None


def _upload_page(visit: CourseVisit, **refusal: Any) -> Response:
    assignments = list_assignments(visit.db, visit.actor, visit.course.id)
    titles = {assignment.id: assignment.title for assignment in assignments}
    return render(visit, "gradebook/lms_upload.html", tab="gradebook", titles=titles, **refusal)
