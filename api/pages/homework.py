"""A student's lists of assignments and problems. Staff see them as a trial student."""

from fastapi import Response

from api.pages.releases import solutions_are_out
from api.pages.rendering import render
from api.pages.visits import CourseVisit
from gradebook.actors import Actor
from gradebook.assignments import get_assignment
from gradebook.errors import NotFound
from gradebook.grades import StudentAssignment, student_grades
from gradebook.staff import trial_actor
from gradebook.variants import ProblemView, open_problem


def student_of(visit: CourseVisit) -> Actor:
    """Who answers problems on this visit. Staff get a hidden student, whom nothing counts."""
    if visit.role == "student":
        return visit.actor
    return trial_actor(visit.db, visit.actor, visit.course.id)


def opened(visit: CourseVisit, student: Actor, problem_id: int) -> ProblemView:
    view = open_problem(visit.db, student, problem_id)
    visit.check_course(view.course_id)
    return view


def standing(visit: CourseVisit, student: Actor, assignment_id: int) -> StudentAssignment:
    listed = student_grades(visit.db, student, visit.course.id, after=assignment_id - 1, limit=1)
    for assignment in listed:
        if assignment.id == assignment_id:
            return assignment
    raise NotFound("This assignment is not open yet, or has been removed.")


def assignments_page(visit: CourseVisit) -> Response:
    assignments = student_grades(visit.db, visit.actor, visit.course.id)
    return render(visit, "homework/assignments.html", assignments=assignments)


def problems_page(visit: CourseVisit, assignment_id: int) -> Response:
    student = student_of(visit)
    work = standing(visit, student, assignment_id)
    policy = get_assignment(visit.db, student, assignment_id).policy
    solved = visit.role == "student" and solutions_are_out(policy, work, visit.course.time_zone)
    return render(
        visit, "homework/problems.html", work=work, policy=policy, solved=solved, tab="assignments"
    )
