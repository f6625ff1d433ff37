"""Build an assignment: create it, choose and order its problems, and try it."""

from typing import Any

from fastapi import Response

from api.pages import homework
from api.pages.catalogue import by_topic, catalogue, find_offers
from api.pages.forms import REFUSALS, Form, FormError, Posted
from api.pages.rendering import ask_if_sure, page_router, redirect, render
from api.pages.visits import CourseVisit, InCourse, Instructor, Staff
from gradebook.assignments import Assignment, create_assignment, delete_assignment, get_assignment
from gradebook.policy import Policy
from gradebook.problems import Problem, add_problem, delete_problem, get_problem, update_problem
from gradebook.staff import reset_trial

router = page_router("/courses/{course_id}")


def assignment_in(visit: CourseVisit, assignment_id: int) -> Assignment:
    assignment = get_assignment(visit.db, visit.actor, assignment_id)
    visit.check_course(assignment.course_id)
    return assignment


def problem_in(visit: CourseVisit, problem_id: int) -> tuple[Assignment, Problem]:
    problem = get_problem(visit.db, visit.actor, problem_id)
    return assignment_in(visit, problem.assignment_id), problem


def render_section(
    visit: CourseVisit, assignment: Assignment, section: str, /, **context: Any
) -> Response:
    """One of the tabs of an assignment."""
    page = f"assignments/{section}.html"
    return render(visit, page, tab="assignments", assignment=assignment, section=section, **context)


def attempts_and_variants(form: Form) -> dict[str, Any]:
    """The part of a policy that every form for an assignment asks for."""
    return {
        "attempts": form.whole("attempts", "Attempts"),
        "units": form.text("units") or None,
        "properties": form.get("properties", "printed"),
    }


@router.get("/assignments/new")
def new_page(visit: Instructor) -> Response:
    return _picker(visit, "assignments/new.html")


@router.post("/assignments/new")
def create(visit: Instructor, form: Posted) -> Response:
    try:
        publish, offers = form.get("do") == "publish", find_offers(visit, form.getlist("template"))
        if publish and not offers:
            raise FormError("Choose at least one problem, or save the assignment as a draft.")
        due = form.time("due", "Due", visit.course.time_zone)
        policy = Policy(published=publish, due=due, **attempts_and_variants(form))
        specs = [offer.spec() for offer in offers]
        title = form.text("title")
        assignment = create_assignment(visit.db, visit.actor, visit.course.id, title, specs, policy)
    except REFUSALS as error:
        return _picker(visit, "assignments/new.html", **form.refused(error))
    return redirect(visit, f"{visit.url}/assignments/{assignment.id}", "Assignment created.")


@router.get("/assignments/{assignment_id}")
def assignment_page(visit: InCourse, assignment_id: int) -> Response:
    if visit.role == "student":
        return homework.problems_page(visit, assignment_id)
    return render_section(visit, assignment_in(visit, assignment_id), "problems")


@router.get("/assignments/{assignment_id}/try")
def trial_page(visit: Staff, assignment_id: int) -> Response:
    return homework.problems_page(visit, assignment_id)


@router.post("/assignments/{assignment_id}/try")
def start_trial_again(visit: Staff, assignment_id: int) -> Response:
    assignment_in(visit, assignment_id)
    reset_trial(visit.db, visit.actor, visit.course.id)
    here = f"{visit.url}/assignments/{assignment_id}/try"
    return redirect(visit, here, "Your trial attempts are cleared.")


@router.get("/assignments/{assignment_id}/add")
def add_page(visit: Instructor, assignment_id: int) -> Response:
    return _picker(visit, "assignments/add.html", assignment=assignment_in(visit, assignment_id))


@router.post("/problems")
def add(visit: Instructor, form: Posted) -> Response:
    assignment = assignment_in(visit, form.whole("assignment", "The assignment") or 0)
    try:
        if not (offers := find_offers(visit, form.getlist("template"))):
            raise FormError("Choose at least one problem.")
        for offer in offers:
            add_problem(visit.db, visit.actor, assignment.id, offer.spec())
    except REFUSALS as error:
        return _picker(visit, "assignments/add.html", assignment=assignment, **form.refused(error))
    titles = ", ".join(offer.template.title for offer in offers)
    return redirect(visit, f"{visit.url}/assignments/{assignment.id}", f"Added {titles}.")


@router.post("/problems/{problem_id}/up")
def move_up(visit: Instructor, problem_id: int) -> Response:
    assignment, problem = problem_in(visit, problem_id)
    place = [each.id for each in assignment.problems].index(problem.id)
    position = assignment.problems[max(place - 1, 0)].position
    update_problem(visit.db, visit.actor, problem.id, position=position)
    return redirect(visit, f"{visit.url}/assignments/{assignment.id}", f"Moved {problem.title} up.")


@router.post("/problems/{problem_id}/delete")
def remove_problem(visit: Instructor, form: Posted, problem_id: int) -> Response:
    assignment, problem = problem_in(visit, problem_id)
    back = f"{visit.url}/assignments/{assignment.id}"
    if "sure" not in form:
        loss = "Every student's attempts at this problem are deleted, and their totals change."
        return ask_if_sure(visit, f"Remove {problem.title}?", loss, "Remove the problem", back)
    delete_problem(visit.db, visit.actor, problem.id)
    return redirect(visit, back, f"Removed {problem.title}.")


@router.post("/assignments/{assignment_id}/delete")
def delete(visit: Instructor, form: Posted, assignment_id: int) -> Response:
    assignment = assignment_in(visit, assignment_id)
    if "sure" not in form:
        loss = "Its problems and every student's attempts and scores for it are deleted."
        back = f"{visit.url}/assignments/{assignment.id}"
        return ask_if_sure(visit, f"Delete {assignment.title}?", loss, "Delete it", back)
    delete_assignment(visit.db, visit.actor, assignment.id)
    return redirect(visit, visit.url, f"Deleted {assignment.title}.")


def _picker(visit: CourseVisit, page: str, **context: Any) -> Response:
    return render(visit, page, tab="assignments", topics=by_topic(catalogue(visit)), **context)
