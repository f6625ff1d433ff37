"""Choosing or creating the assignment that a link in the LMS opens."""

from typing import Any

from fastapi import Response

from api.lti.own_address import ThisTool
from api.pages.assignments import attempts_and_variants
from api.pages.catalogue import by_topic, catalogue, find_offers
from api.pages.forms import REFUSALS, Form, FormError, Posted
from api.pages.rendering import page_router, redirect, render
from api.pages.visits import CourseVisit, InCourse, Instructor
from gradebook.assignments import Assignment, create_assignment, get_assignment, list_assignments
from gradebook.lti.courses import linked_course
from gradebook.lti.links import assign_link, unassigned_link
from gradebook.lti.picks import answer_pick, get_pick
from gradebook.policy import Policy

router = page_router("/courses/{course_id}/lms")


@router.get("/picks/{pick_id}")
def pick(visit: Instructor, pick_id: int) -> Response:
    get_pick(visit.db, visit.actor, visit.course.id, pick_id)
    return _picker(visit, can_cancel=True)


@router.post("/picks/{pick_id}")
def answer(visit: Instructor, pick_id: int, form: Posted, tool: ThisTool) -> Response:
    asked = get_pick(visit.db, visit.actor, visit.course.id, pick_id)
    try:
        chosen = None if "cancel" in form else _chosen(visit, form)
    except REFUSALS as error:
        return _picker(visit, can_cancel=True, **form.refused(error))
    platform = linked_course(visit.db, visit.actor, visit.course.id).admitted.platform
    return render(
        visit,
        "lti/picked.html",
        form_action=" ".join(platform.all_sites),
        tabs=[],
        return_url=asked.settings.deep_link_return_url,
        message=answer_pick(visit.db, visit.actor, tool, asked, chosen),
    )


@router.get("/links/{link_id}")
def bare_link(visit: InCourse, link_id: int) -> Response:
    if visit.role != "instructor":
        return render(visit, "lti/unassigned.html")
    link = unassigned_link(visit.db, visit.actor, visit.course.id, link_id)
    return _picker(visit, link_title=link.title)


@router.post("/links/{link_id}")
def assign(visit: Instructor, link_id: int, form: Posted) -> Response:
    link = unassigned_link(visit.db, visit.actor, visit.course.id, link_id)
    try:
        chosen = _chosen(visit, form)
    except REFUSALS as error:
        return _picker(visit, link_title=link.title, **form.refused(error))
    assign_link(visit.db, visit.actor, link_id, chosen.id)
    notice = "The link in the LMS now opens this assignment."
    return redirect(visit, f"{visit.url}/assignments/{chosen.id}", notice)


def _picker(visit: CourseVisit, **context: Any) -> Response:
    return render(
        visit,
        "lti/picker.html",
        tabs=[],
        assignments=list_assignments(visit.db, visit.actor, visit.course.id),
        topics=by_topic(catalogue(visit)),
        **context,
    )


def _chosen(visit: CourseVisit, form: Form) -> Assignment:
    if (existing := form.whole("assignment", "The assignment")) is not None:
        assignment = get_assignment(visit.db, visit.actor, existing)
        visit.check_course(assignment.course_id)
        return assignment
    if not (title := form.text("title")):
        raise FormError("Give the assignment a title.")
    if not (offers := find_offers(visit, form.getlist("template"))):
        raise FormError("Choose at least one problem.")
    problems = [offer.spec() for offer in offers]
    policy = Policy.model_validate(attempts_and_variants(form))
    return create_assignment(visit.db, visit.actor, visit.course.id, title, problems, policy)
