"""Courses."""

from api.dependencies import Db
from api.rest.parameters import Body, Caller, Id, Page, Paging
from api.routing import rest_router
from gradebook import course_copy, courses
from gradebook.courses import Course

router = rest_router("Courses", "/courses")


class CourseTitle(Body):
    title: str


class NewCourse(CourseTitle):
    time_zone: str = "UTC"
    """An IANA name, such as America/Chicago."""
    decimal_comma: bool = False
    """Whether students write 1,5 for one and a half."""


class CourseChange(Body):
    title: str | None = None
    time_zone: str | None = None
    decimal_comma: bool | None = None


@router.post("", status_code=201)
def create_course(db: Db, caller: Caller, body: NewCourse) -> Course:
    """Create a course. This takes an administrator's key."""
    return courses.create_course(db, caller, **dict(body))


@router.get("")
def list_courses(db: Db, caller: Caller, paging: Paging) -> Page[Course]:
    """The courses that the key can reach."""
    return paging.of(courses.list_courses, db, caller)


@router.get("/{course_id}")
def get_course(db: Db, caller: Caller, course_id: Id) -> Course:
    """A course's title and settings."""
    return courses.get_course(db, caller, course_id)


@router.patch("/{course_id}")
def update_course(db: Db, caller: Caller, course_id: Id, body: CourseChange) -> Course:
    """Change the fields that are sent. Times that are already set keep their instant."""
    return courses.update_course(db, caller, course_id, **dict(body))


@router.delete("/{course_id}", status_code=204)
def delete_course(db: Db, caller: Caller, course_id: Id) -> None:
    """Delete a course with its roster, assignments, work, scores and keys."""
    courses.delete_course(db, caller, course_id)


@router.post("/{course_id}/copies", status_code=201)
def copy_course(db: Db, caller: Caller, course_id: Id, body: CourseTitle) -> Course:
    """A new course with the same assignments, but no dates, people or work."""
    return course_copy.copy_course(db, caller, course_id, body.title)
