"""Submitting, reading the marks, and overriding them."""

from typing import Annotated

from fastapi import Header, Request, Response
from pydantic import ConfigDict, FiniteFloat

from api.dependencies import Db
from api.rest.parameters import Body, Caller, Id, Page, Paging, RushCall, WhichStudent
from api.rest.replies import JsonReply, Submission
from api.routing import rest_router
from gradebook import jobs, overrides, submissions
from gradebook.submit import Receipt, Sheet
from grader.json_answers import Answer

router = rest_router("Submissions")


class Answers(Body):
    model_config = ConfigDict(extra="ignore")

    student: str | int | None = None
    """A student's own key needs none."""
    answers: dict[str, Answer]
    """Typed text by step id. A JSON number is taken as SI with °C."""

    @property
    def whose(self) -> str | None:
        return None if self.student is None else str(self.student)


class NewSubmission(Answers):
    submit_anyway: bool = False
    """Accept answers that cannot be read. They earn nothing."""


class Override(Body):
    points: FiniteFloat
    comment: str
    """Shown to the student with their marks."""


@router.post("/problems/{problem_id}/submissions", status_code=202, response_model=Receipt)
async def create_submission(
    request: Request,
    call: RushCall,
    problem_id: Id,
    body: NewSubmission,
    idempotency_key: Annotated[
        str | None, Header(description="Sent again, it returns the same submission.")
    ] = None,
) -> Response:
    """Store a student's answers for grading. Unchanged or unreadable ones use no attempt."""
    sheet = Sheet(
        problem_id, body.answers, body.whose, idempotency_key, body.submit_anyway, call.received_at
    )
    receipt = await request.app.state.submitting.run(call.secret, sheet)
    return JsonReply(receipt, 202, {"Location": f"/v1/submissions/{receipt.id}"})


@router.get("/submissions/{submission_id}", response_model=Submission)
async def get_submission(request: Request, call: RushCall, submission_id: Id) -> Response:
    """A submission, with its result once the status is `graded`."""
    return JsonReply(await request.app.state.polling.run(call.secret, submission_id))


@router.get("/problems/{problem_id}/submissions", response_model=Page[Submission])
def list_submissions(
    db: Db, caller: Caller, problem_id: Id, paging: Paging, student: WhichStudent = None
) -> Response:
    """A student's attempts, oldest first. Staff who name no student get the whole class's."""
    return JsonReply(paging.of(submissions.list_submissions, db, caller, problem_id, student))


@router.put("/submissions/{submission_id}/overrides/{step}", response_model=Submission)
def set_override(db: Db, caller: Caller, submission_id: Id, step: str, body: Override) -> Response:
    """Give a step its points by hand. A regrade keeps them."""
    return JsonReply(
        overrides.set_override(db, caller, submission_id, step, body.points, body.comment)
    )


@router.delete("/submissions/{submission_id}/overrides/{step}", response_model=Submission)
def clear_override(db: Db, caller: Caller, submission_id: Id, step: str) -> Response:
    """Go back to the marker's points for a step."""
    return JsonReply(overrides.clear_override(db, caller, submission_id, step))


@router.get("/courses/{course_id}/parked-submissions")
def list_parked(
    db: Db, caller: Caller, course_id: Id, paging: Paging
) -> Page[jobs.ParkedSubmission]:
    """The submissions that could not be graded. They use no attempt."""
    return paging.of(jobs.list_parked, db, caller, course_id)


@router.post("/submissions/{submission_id}/retry", status_code=204)
def retry_submission(db: Db, caller: Caller, submission_id: Id) -> None:
    """Queue a parked submission again."""
    jobs.retry_submission(db, caller, submission_id)
