"""The list of courses, a course's home page, and its settings."""

from typing import Any

from fastapi import Response

from api.pages import homework
from api.pages.forms import REFUSALS, FormError, Posted
from api.pages.navigation import ADMIN_LINKS
from api.pages.rendering import page_router, redirect, render
from api.pages.visits import CourseVisit, InCourse, Instructor, Staff, Visit, Visiting
from gradebook import clock
from gradebook.assignments import list_assignments
from gradebook.course_copy import copy_course
from gradebook.courses import create_course, delete_course, list_courses, update_course
from gradebook.jobs import list_parked, retry_submission
from gradebook.roster import list_students

router = page_router()


@router.get("/")
def courses_page(visit: Visiting) -> Response:
    return redirect(visit, visit.home) if visit.home != "/" else _courses_page(visit)


@router.post("/")
def create(visit: Visiting, form: Posted) -> Response:
    try:
        title, zone = form.text("title"), form.text("time_zone")
        course = create_course(visit.db, visit.actor, title, time_zone=zone)
    except REFUSALS as error:
        return _courses_page(visit, **form.refused(error))
    return redirect(visit, f"/courses/{course.id}", "Course created.")


@router.get("/courses/{course_id}")
def course_page(visit: InCourse) -> Response:
    if visit.role == "student":
        return homework.assignments_page(visit)
    db, actor, course = visit.db, visit.actor, visit.course
    return render(
        visit,
        "courses/home.html",
        tab="assignments",
        assignments=list_assignments(db, actor, course.id),
        has_students=bool(list_students(db, actor, course.id, limit=1)),
        parked=list_parked(db, actor, course.id, limit=20),
    )


@router.post("/courses/{course_id}/submissions/{submission_id}/retry")
def retry(visit: Staff, submission_id: int) -> Response:
    retry_submission(visit.db, visit.actor, submission_id)
    return redirect(visit, visit.url, "The submission is back in the queue.")


@router.get("/courses/{course_id}/settings")
def settings_page(visit: Instructor) -> Response:
    return _settings_page(visit)


@router.post("/courses/{course_id}/settings")
def save_settings(visit: Instructor, form: Posted) -> Response:
    try:
        update_course(
            visit.db,
            visit.actor,
            visit.course.id,
            title=form.text("title"),
            time_zone=form.text("time_zone"),
            decimal_comma=form.get("decimal_mark") == "comma",
        )
    except REFUSALS as error:
        return _settings_page(visit, **form.refused(error))
    return redirect(visit, f"{visit.url}/settings", "Settings saved.")


@router.post("/courses/{course_id}/copy")
def copy(visit: Instructor, form: Posted) -> Response:
    try:
        course = copy_course(visit.db, visit.actor, visit.course.id, form.text("copy_title"))
    except REFUSALS as error:
        return _settings_page(visit, **form.refused(error))
    return redirect(visit, f"/courses/{course.id}", "Course copied. Add its students and dates.")


@router.post("/courses/{course_id}/delete")
def delete(visit: Instructor, form: Posted) -> Response:
    if form.text("confirm") != visit.course.title:
        error = FormError("That is not the course's title, so nothing was deleted.")
        return _settings_page(visit, **form.refused(error))
    delete_course(visit.db, visit.actor, visit.course.id)
    return redirect(visit, "/", f"Deleted {visit.course.title}.")


def _courses_page(visit: Visit, **refusal: Any) -> Response:
    return render(
        visit,
        "courses/list.html",
        courses=list_courses(visit.db, visit.actor)[::-1],
        zones=_zones("UTC"),
        admin_links=ADMIN_LINKS if visit.actor.is_admin else {},
        **refusal,
    )


def _settings_page(visit: CourseVisit, **refusal: Any) -> Response:
    zones = _zones(visit.course.time_zone)
    return render(visit, "courses/settings.html", tab="settings", zones=zones, **refusal)


def _zones(first: str) -> dict[str, str]:
    places = (name for name in clock.zone_names() if "/" in name and not name.startswith("Etc/"))
    return {name: name.replace("_", " ") for name in (first, "UTC", *sorted(places))}
