"""Submitting, reading the marks, and overriding them."""

import asyncio
from collections.abc import Callable, Coroutine
from datetime import timedelta
from typing import Annotated, Any

from fastapi import Header, Request, Response
from fastapi.routing import APIRoute
from pydantic import ConfigDict, FiniteFloat

from api.dependencies import Db
from api.rest.parameters import (
    Body,
    Caller,
    Id,
    Page,
    Paging,
    RushCall,
    WhichStudent,
    api_key,
    id_or_nothing,
)
from api.rest.replies import JsonReply, Submission
from api.routing import rest_router
from gradebook import jobs, overrides, submissions
from gradebook.submit import Receipt, Sheet
from grader.json_answers import Answer

router = rest_router("Submissions")

# Polls that find nothing take the processor from grading, which then draws yet more polls.
# Looking again from inside the request costs a fraction of a new one.
_PAUSES = (0.02, 0.04, 0.08, 0.16, 0.2)
_FRESH = timedelta(seconds=3)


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


async def get_submission(request: Request, call: RushCall, submission_id: Id) -> Response:
    """A submission, with its result once the status is `graded`.

    If it has only just been made, the reply waits up to half a second for that.
    """
    polling = request.app.state.polling
    found = await polling.run(call.secret, submission_id)
    for pause in _PAUSES:
        if found.status != "pending" or call.received_at - found.received_at > _FRESH:
            break
        await asyncio.sleep(pause)
        found = await polling.run(call.secret, submission_id)
    return JsonReply(found)


class _PollRoute(APIRoute):
    """Fills in the parameters itself, since FastAPI's solver is a fifth of a poll's cost."""

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        async def handle(request: Request) -> Response:
            wanted = id_or_nothing(request.path_params["submission_id"])
            return await get_submission(request, await api_key(request), wanted)

        return handle


router.add_api_route(
    "/submissions/{submission_id}",
    get_submission,
    response_model=Submission,
    route_class_override=_PollRoute,
)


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
