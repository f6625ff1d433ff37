"""Practice variants, marked at once and never stored."""

from typing import Annotated, Any

from fastapi import Path, Response

from api.pages import sheet
from api.pages.forms import Posted
from api.pages.homework import student_of
from api.pages.problem import readings_reply
from api.pages.rendering import page_router, render
from api.pages.visits import CourseVisit, InCourse
from gradebook.errors import Invalid
from gradebook.practice import mark_practice, practice_problem
from gradebook.variants import ProblemView

router = page_router("/courses/{course_id}/problems/{problem_id}/practice/{number}")
Number = Annotated[int, Path(ge=1, le=10**9)]


@router.get("")
def practice_page(visit: InCourse, problem_id: int, number: Number) -> Response:
    view = _variant(visit, problem_id, number)
    return _page(visit, view, number, boxes=sheet.boxes(view, {}))


@router.post("")
def mark(visit: InCourse, form: Posted, problem_id: int, number: Number) -> Response:
    view = _variant(visit, problem_id, number)
    answers = sheet.asked_answers(view, form.prefixed("answer."))
    try:
        result = mark_practice(visit.db, student_of(visit), problem_id, number, answers)
    except Invalid as error:
        return _page(visit, view, number, boxes=sheet.boxes(view, answers), **form.refused(error))
    return _page(
        visit, view, number, boxes=sheet.boxes(view, answers, result=result), result=result
    )


@router.post("/read")
def read(visit: InCourse, form: Posted, problem_id: int, number: Number) -> Response:
    return readings_reply(_variant(visit, problem_id, number), form.prefixed("answer."))


def _variant(visit: CourseVisit, problem_id: int, number: int) -> ProblemView:
    view = practice_problem(visit.db, student_of(visit), problem_id, number)
    visit.check_course(view.course_id)
    return view


def _page(visit: CourseVisit, view: ProblemView, number: int, **context: Any) -> Response:
    page = "problem/practice.html"
    return render(visit, page, tab="assignments", view=view, number=number, **context)
