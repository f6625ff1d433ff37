"""The problem page: a student's variant, their draft, their attempts and their marks."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from fastapi import Request, Response
from fastapi.responses import JSONResponse

from api.dependencies import Db
from api.pages import sheet
from api.pages.forms import Posted
from api.pages.homework import opened, standing, student_of
from api.pages.rendering import PRIVATE, page_router, redirect, render
from api.pages.turns import IN_TURN, ReceivedAt
from api.pages.visits import CourseVisit, InCourse, StaleForm, check_csrf, in_course, signed_in
from gradebook.actors import Actor
from gradebook.drafts import get_draft, save_draft
from gradebook.errors import Conflict, Invalid, Unreadable
from gradebook.submissions import get_submission, list_submissions
from gradebook.submit import submit
from gradebook.variants import ProblemView

router = page_router("/courses/{course_id}", IN_TURN)


@router.post("/problems/{problem_id}/draft")
def keep_draft(visit: InCourse, form: Posted, problem_id: int) -> Response:
    """Save what is typed, and say how it is read."""
    student = student_of(visit)
    view = opened(visit, student, problem_id)
    answers = sheet.asked_answers(view, form.prefixed("answer."))
    save_draft(visit.db, student, problem_id, answers)
    return readings_reply(view, answers)


@router.get("/submissions/{submission_id}/ready")
def is_marked(visit: InCourse, submission_id: int) -> Response:
    submission = get_submission(visit.db, student_of(visit), submission_id)
    return JSONResponse({"ready": submission.status != "pending"}, headers=PRIVATE)


@router.get("/problems/{problem_id}")
def problem_page(visit: InCourse, problem_id: int, attempt: int | None = None) -> Response:
    student = student_of(visit)
    with visit.db.read():
        return _page(visit, student, opened(visit, student, problem_id), number=attempt)


@router.post("/problems/{problem_id}")
def hand_in(
    request: Request, db: Db, form: Posted, received_at: ReceivedAt, course_id: int, problem_id: int
) -> Response:
    visit = in_course(signed_in(request, db, form), course_id, "student")
    student = student_of(visit)
    view = opened(visit, student, problem_id)
    answers = sheet.asked_answers(view, form.prefixed("answer."))
    try:
        check_csrf(request, form, visit.csrf_token)
    except StaleForm:
        if request.headers.get("sec-fetch-site", "same-origin") != "same-origin":
            raise
        # They signed in again with this sheet open. Nothing is stored, and nothing is lost.
        why = "You signed in again, so these answers are not submitted yet. Check them and submit."
        return _page(visit, student, view, answers, status=403, error=why)

    here, wish = f"{visit.url}/problems/{problem_id}", form.get("do")
    try:
        if wish == "save":
            save_draft(db, student, problem_id, answers)
            return redirect(visit, here, "Draft saved. It is not submitted yet.")
        if not any(text.strip() for text in answers.values()):
            raise Invalid("Answer at least one step first. No attempt was used.")
        anyway = wish == "anyway"
        receipt = submit(
            db, student, problem_id, answers, submit_anyway=anyway, received_at=received_at
        )
    except (Invalid, Conflict) as error:
        with suppress(Invalid, Conflict):  # The page shows what was typed in any case.
            save_draft(db, student, problem_id, answers)
        if isinstance(error, Unreadable):
            return _page(visit, student, view, answers, status=422, unreadable=error.steps)
        return _page(visit, student, view, answers, status=error.status, error=error.message)
    unchanged = "These answers were already submitted, so no further attempt was used."
    return redirect(visit, f"{here}?submitted", unchanged if receipt.repeated else "")


def readings_reply(view: ProblemView, answers: Mapping[str, str]) -> Response:
    read = sheet.readings(view, answers)
    return JSONResponse({step: how._asdict() for step, how in read.items()}, headers=PRIVATE)


def _page(
    visit: CourseVisit,
    student: Actor,
    view: ProblemView,
    typed: Mapping[str, str] | None = None,
    number: int | None = None,
    **refusal: Any,
) -> Response:
    attempts = list_submissions(visit.db, student, view.problem_id)
    earlier = next((each for each in attempts[:-1] if each.number == number), None)
    shown = earlier or (attempts[-1] if attempts else None)
    locked = bool(earlier or view.refusal)
    if typed is None and shown and locked:
        typed = shown.answers
    elif typed is None:
        typed = get_draft(visit.db, student, view.problem_id).answers
    work = standing(visit, student, view.assignment_id)
    return render(
        visit,
        "problem/homework.html",
        tab="assignments",
        view=view,
        work=work,
        position=[problem.id for problem in work.problems].index(view.problem_id),
        attempts=attempts,
        shown=shown,
        earlier=earlier is not None,
        locked=locked,
        boxes=sheet.boxes(view, typed, shown.answers, shown.result)
        if shown
        else sheet.boxes(view, typed),
        seat=student.seats[visit.course.id],
        **refusal,
    )
