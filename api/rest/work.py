"""A student at work on a problem: their variant, drafts, hints, the solution and practice."""

from dataclasses import dataclass
from typing import Annotated

from fastapi import Path, Query, Request, Response

from api.dependencies import Db
from api.rest.parameters import Body, Caller, Id, RushCall, Student, WhichStudent
from api.rest.replies import JsonReply, Result, Variant
from api.rest.submissions import Answers
from api.routing import rest_router
from gradebook import drafts, practice
from gradebook.variants import open_problem
from gradebook.work_rows import Wanted
from grader.json_answers import Answer
from problem_bank.markup import to_text
from problem_bank.solution import worked_solution

router = rest_router("Working a problem", "/problems/{problem_id}")

WithKey = Annotated[bool, Query(description="Add the key: for staff, or once it is released.")]
Number = Annotated[int, Path(description="Each number gives another variant.", ge=1)]


class NewDraft(Body):
    answers: dict[str, Answer]


class Typed(Body):
    step: str
    text: str


@dataclass
class Reading:
    """`text` is the answer as it was read, or why it cannot be."""

    readable: bool
    text: str


@dataclass
class Hint:
    text: str


@dataclass
class SolutionLine:
    id: str
    label: str
    text: str
    latex: str


@router.get("/variants/{student:path}", response_model=Variant)
async def get_variant(
    request: Request, call: RushCall, problem_id: Id, student: Student, key: WithKey = False
) -> Response:
    """The student's own variant, which is dealt on first request and then kept."""
    view = await request.app.state.opening.run(call.secret, Wanted(problem_id, student))
    return JsonReply(view.to_json(key))


@router.get("/drafts/{student:path}")
def get_draft(db: Db, caller: Caller, problem_id: Id, student: Student) -> drafts.Draft:
    """What the student last saved or submitted."""
    return drafts.get_draft(db, caller, problem_id, student)


@router.put("/drafts/{student:path}")
def save_draft(
    db: Db, caller: Caller, problem_id: Id, student: Student, body: NewDraft
) -> drafts.Draft:
    """Keep answers without submitting them."""
    return drafts.save_draft(db, caller, problem_id, body.answers, student)


@router.post("/readings/{student:path}", response_model=Reading)
def read_answer(db: Db, caller: Caller, problem_id: Id, student: Student, body: Typed) -> Response:
    """How an answer would be read. This never tells whether it is right."""
    found = drafts.preview_answer(db, caller, problem_id, body.step, body.text, student)
    return JsonReply(Reading(found.readable, found.text))


@router.get("/hints/{step}")
def get_hint(
    db: Db, caller: Caller, problem_id: Id, step: str, student: WhichStudent = None
) -> Hint:
    """A step's hint, if the assignment gives hints."""
    return Hint(to_text(drafts.get_hint(db, caller, problem_id, step, student)))


@router.get("/solutions/{student:path}")
def get_solution(db: Db, caller: Caller, problem_id: Id, student: Student) -> list[SolutionLine]:
    """The worked solution with the student's numbers: for staff, or once it is released."""
    view = open_problem(db, caller, problem_id, student)
    view.require_key()
    lines = worked_solution(view.variant)
    return [SolutionLine(line.id, line.label, line.text, line.latex) for line in lines]


@router.get("/practice/{number}", response_model=Variant)
def get_practice_variant(
    db: Db,
    caller: Caller,
    problem_id: Id,
    number: Number,
    student: WhichStudent = None,
    key: WithKey = False,
) -> Response:
    """A variant to practise on, once the solution is released."""
    return JsonReply(
        practice.practice_problem(db, caller, problem_id, number, student).to_json(key)
    )


@router.post("/practice/{number}", response_model=Result)
def mark_practice(
    db: Db, caller: Caller, problem_id: Id, number: Number, body: Answers
) -> Response:
    """Mark answers to a practice variant. Nothing is stored."""
    return JsonReply(
        practice.mark_practice(db, caller, problem_id, number, body.answers, body.whose)
    )
