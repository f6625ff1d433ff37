"""A course's students and staff."""

from typing import Annotated

from fastapi import Query

from api.dependencies import Db
from api.rest.parameters import Body, Caller, Id, Page, Paging, Student
from api.routing import rest_router
from gradebook import roster, staff
from gradebook.roster import Member

router = rest_router("Roster")


class StaffChange(Body):
    role: staff.StaffRole


class NewStaff(StaffChange):
    email: str
    """The email of an existing staff account."""


@router.post("/courses/{course_id}/students")
def enrol_students(
    db: Db,
    caller: Caller,
    course_id: Id,
    body: list[roster.Entry],
    drop_others: Annotated[bool, Query(description="Drop the students not listed.")] = False,
) -> roster.RosterChange:
    """Add students, or update and bring back those whom the course already knows."""
    return roster.enrol(db, caller, course_id, body, drop_others=drop_others)


@router.get("/courses/{course_id}/students")
def list_students(db: Db, caller: Caller, course_id: Id, paging: Paging) -> Page[Member]:
    """The roster. Students who have dropped are not `active`."""
    return paging.of(roster.list_students, db, caller, course_id)


@router.get("/courses/{course_id}/students/{student:path}")
def get_student(db: Db, caller: Caller, course_id: Id, student: Student) -> Member:
    """One line of the roster."""
    return roster.get_student(db, caller, course_id, student)


@router.delete("/courses/{course_id}/students/{student:path}", status_code=204)
def drop_student(
    db: Db,
    caller: Caller,
    course_id: Id,
    student: Student,
    erase: Annotated[bool, Query(description="Also delete all their data, for good.")] = False,
) -> None:
    """End a student's access. Their work is kept unless it is erased."""
    (roster.erase_student if erase else roster.drop_student)(db, caller, course_id, student)


@router.get("/courses/{course_id}/staff")
def list_staff(db: Db, caller: Caller, course_id: Id, paging: Paging) -> Page[Member]:
    """The course's instructors and assistants."""
    return paging.of(staff.list_staff, db, caller, course_id)


@router.post("/courses/{course_id}/staff", status_code=201)
def add_staff(db: Db, caller: Caller, course_id: Id, body: NewStaff) -> Member:
    """Give a staff account a role in the course."""
    return staff.add_account(db, caller, course_id, body.role, body.email)


@router.patch("/staff/{member_id}")
def set_staff_role(db: Db, caller: Caller, member_id: Id, body: StaffChange) -> Member:
    """Change the role of one of a course's staff."""
    return staff.set_staff_role(db, caller, member_id, body.role)


@router.delete("/staff/{member_id}", status_code=204)
def remove_staff(db: Db, caller: Caller, member_id: Id) -> None:
    """Take one of the staff out of their course."""
    staff.remove_staff(db, caller, member_id)
