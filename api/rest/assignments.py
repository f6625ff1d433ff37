"""Assignments, and what single students are allowed in them."""

from dataclasses import asdict

from pydantic import Field

from api.dependencies import Db
from api.rest.parameters import Body, Caller, Id, Page, Paging, Student
from api.routing import rest_router
from gradebook import allowances, assignments, course_copy
from gradebook.allowances import Allowance
from gradebook.policy import Deadline, Policy
from gradebook.problem_specs import ProblemSpec
from gradebook.problems import MOST_PROBLEMS, Problem

router = rest_router("Assignments")

_POLICY = set(Policy.model_fields)


class NewAssignment(Policy):
    """A time without an offset is in the course's time zone."""

    title: str
    problems: list[ProblemSpec] = Field(min_length=1, max_length=MOST_PROBLEMS)


class AssignmentChange(Policy):
    """A field that is left out keeps its value. Null clears a time, a limit or a penalty."""

    title: str | None = None
    redeal: bool = Field(default=False, description="Allow new numbers for opened problems.")


class Assignment(Policy):
    id: int
    course_id: int
    title: str
    max_score: float
    problems: list[Problem]


class AssignmentCopy(Body):
    course_id: int
    keep_dates: bool = False


class Extension(Body):
    students: list[str] = Field(min_length=1)
    due: Deadline | None = None
    days: int | None = None
    """After the class's due time. With neither this nor `due`, the extension is removed."""


class AllowanceChange(Body):
    extra_attempts: int | None = None
    """For each problem, beyond the policy's."""
    excused: bool | None = None


def _flat(found: assignments.Assignment) -> Assignment:
    """The policy's fields stand beside the title, as they do in a request."""
    fields = asdict(found)
    return Assignment(**dict(fields.pop("policy")), **fields)


@router.post("/courses/{course_id}/assignments", status_code=201)
def create_assignment(db: Db, caller: Caller, course_id: Id, body: NewAssignment) -> Assignment:
    """Create an assignment. By default it opens at once, with unlimited attempts."""
    policy = Policy(**body.model_dump(include=_POLICY))
    return _flat(
        assignments.create_assignment(db, caller, course_id, body.title, body.problems, policy)
    )


@router.get("/courses/{course_id}/assignments")
def list_assignments(db: Db, caller: Caller, course_id: Id, paging: Paging) -> Page[Assignment]:
    """A course's assignments. A student gets only those that have opened."""
    page = paging.of(assignments.list_assignments, db, caller, course_id)
    return Page(items=[_flat(each) for each in page.items], next=page.next)


@router.get("/assignments/{assignment_id}")
def get_assignment(db: Db, caller: Caller, assignment_id: Id) -> Assignment:
    """An assignment with its policy and problems."""
    return _flat(assignments.get_assignment(db, caller, assignment_id))


@router.patch("/assignments/{assignment_id}")
def update_assignment(
    db: Db, caller: Caller, assignment_id: Id, body: AssignmentChange
) -> Assignment:
    """Change the fields that are sent. Scores follow the new policy at once."""
    policy = body.model_dump(include=_POLICY, exclude_unset=True)
    return _flat(
        assignments.update_assignment(
            db, caller, assignment_id, title=body.title, policy=policy, redeal=body.redeal
        )
    )


@router.delete("/assignments/{assignment_id}", status_code=204)
def delete_assignment(db: Db, caller: Caller, assignment_id: Id) -> None:
    """Delete an assignment and all work on it."""
    assignments.delete_assignment(db, caller, assignment_id)


@router.post("/assignments/{assignment_id}/copies", status_code=201)
def copy_assignment(db: Db, caller: Caller, assignment_id: Id, body: AssignmentCopy) -> Assignment:
    """Copy the problems and policy into a course. A copy that loses its dates is unpublished."""
    return _flat(
        course_copy.copy_assignment(
            db, caller, assignment_id, body.course_id, keep_dates=body.keep_dates
        )
    )


@router.post("/assignments/{assignment_id}/extensions")
def extend(db: Db, caller: Caller, assignment_id: Id, body: Extension) -> list[Allowance]:
    """Give one student or many a later due time. Late penalties are worked out again."""
    return allowances.extend(db, caller, assignment_id, **dict(body))


@router.get("/assignments/{assignment_id}/allowances")
def list_allowances(db: Db, caller: Caller, assignment_id: Id, paging: Paging) -> Page[Allowance]:
    """The students who have an extension, extra attempts or an excusal."""
    return paging.of(allowances.list_allowances, db, caller, assignment_id)


@router.patch("/assignments/{assignment_id}/allowances/{student:path}")
def set_allowance(
    db: Db, caller: Caller, assignment_id: Id, student: Student, body: AllowanceChange
) -> Allowance:
    """Give a student extra attempts, or excuse them."""
    return allowances.set_allowance(db, caller, assignment_id, student, **dict(body))
