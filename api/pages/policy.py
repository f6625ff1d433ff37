"""An assignment's dates and policy."""

from datetime import datetime
from typing import Any

from fastapi import Response

from api.pages.assignments import assignment_in, attempts_and_variants, render_section
from api.pages.filters import time_field
from api.pages.forms import REFUSALS, Form, FormError, Posted
from api.pages.rendering import ask_if_sure, page_router, redirect
from api.pages.visits import CourseVisit, Instructor
from gradebook import clock
from gradebook.assignments import update_assignment
from gradebook.policy import Policy

router = page_router("/courses/{course_id}/assignments/{assignment_id}")


@router.get("/settings")
def policy_page(visit: Instructor, assignment_id: int) -> Response:
    return render_section(visit, assignment_in(visit, assignment_id), "policy")


@router.post("/settings")
def save(visit: Instructor, form: Posted, assignment_id: int) -> Response:
    assignment = assignment_in(visit, assignment_id)
    try:
        update_assignment(
            visit.db,
            visit.actor,
            assignment.id,
            title=form.text("title"),
            policy=_policy(form, assignment.policy, visit.course.time_zone),
            redeal="redeal" in form,
        )
    except REFUSALS as error:
        dealt = getattr(error, "code", "") == "already_dealt"
        return render_section(visit, assignment, "policy", dealt=dealt, **form.refused(error))
    return redirect(visit, f"{visit.url}/assignments/{assignment.id}", "Settings saved.")


@router.post("/publish")
def publish(visit: Instructor, assignment_id: int) -> Response:
    return _change(visit, assignment_id, "The assignment is published.", published=True)


@router.post("/release/feedback")
def release_marks(visit: Instructor, assignment_id: int) -> Response:
    return _change(visit, assignment_id, "The marks are released.", feedback=clock.now())


@router.post("/release/solutions")
def release_solutions(visit: Instructor, form: Posted, assignment_id: int) -> Response:
    policy, now = assignment_in(visit, assignment_id).policy, clock.now()
    if "sure" not in form:
        loss = (
            "Students see their marks and their worked solutions, and can submit no more. "
            "Those with an extension see the solutions when it ends."
        )
        back = f"{visit.url}/assignments/{assignment_id}"
        return ask_if_sure(visit, "Release the solutions?", loss, "Release them", back)
    # Nobody is shown a solution before their marks.
    marks = {} if policy.feedback == "immediate" else {"feedback": now}
    return _change(visit, assignment_id, "The solutions are released.", solutions=now, **marks)


def _change(visit: CourseVisit, assignment_id: int, done: str, **policy: Any) -> Response:
    assignment = assignment_in(visit, assignment_id)
    update_assignment(visit.db, visit.actor, assignment.id, policy=policy)
    return redirect(visit, f"{visit.url}/assignments/{assignment.id}", done)


def _policy(form: Form, old: Policy, zone: str) -> dict[str, Any]:
    def time(name: str, label: str, was: datetime | str | None) -> datetime | None:
        # The form shows no seconds, so a time that was left alone must not be read back from it.
        if isinstance(was, datetime) and form.text(name) == time_field(was, zone):
            return was
        return form.time(name, label, zone)

    def release(name: str, label: str, was: datetime | str) -> datetime | str:
        if form.get(name) != "at":
            return form.get(name)
        if moment := time(f"{name}_at", label, was):
            return moment
        raise FormError(f"{label}: give the time of release, or choose another option.")

    return {
        "published": "published" in form,
        "opens": time("opens", "Opens", old.opens),
        "due": time("due", "Due", old.due),
        "closes": time("closes", "Late work until", old.closes),
        **attempts_and_variants(form),
        "scoring": form.get("scoring"),
        "late_penalty": form.fraction("late_penalty", "The late penalty"),
        "late_penalty_per_day": form.fraction("late_penalty_per_day", "The penalty a day"),
        "feedback": release("feedback", "Marks", old.feedback),
        "solutions": release("solutions", "Solutions", old.solutions),
        "hints": "hints" in form,
        "decimal_comma": {"point": False, "comma": True}.get(form.get("decimal_mark")),
    }
