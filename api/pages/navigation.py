"""The tabs that staff see, for a course and for an assignment."""

from collections.abc import Callable
from dataclasses import dataclass

from api.pages.visits import CourseVisit
from gradebook.lti.courses import is_linked


@dataclass(frozen=True)
class Tab:
    id: str
    label: str
    #: Follows the address of the course or the assignment.
    path: str
    instructors_only: bool = False
    shown: Callable[[CourseVisit], bool] = lambda visit: True


COURSE_TABS = (
    Tab("assignments", "Assignments", ""),
    Tab("gradebook", "Gradebook", "/gradebook"),
    Tab("students", "Students", "/students"),
    Tab("bank", "Problem bank", "/bank"),
    Tab("templates", "Templates", "/templates"),
    Tab("staff", "Staff", "/staff"),
    Tab("lms", "LMS", "/lms", shown=lambda visit: is_linked(visit.db, visit.course.id)),
    Tab("settings", "Settings", "/settings", instructors_only=True),
)
ASSIGNMENT_TABS = (
    Tab("problems", "Problems", ""),
    Tab("grades", "Grades", "/grades"),
    Tab("class", "Class view", "/class"),
    Tab("policy", "Dates and policy", "/settings", instructors_only=True),
)
#: Addresses and their words, on an administrator's home page.
ADMIN_LINKS: dict[str, str] = {"/admin/lms": "LMS connections"}


def tabs_for(visit: CourseVisit, tabs: tuple[Tab, ...]) -> list[Tab]:
    if visit.role == "student":
        return []
    allowed = (tab for tab in tabs if visit.role == "instructor" or not tab.instructors_only)
    return [tab for tab in allowed if tab.shown(visit)]
