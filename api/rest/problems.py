"""The problems of an assignment."""

from dataclasses import dataclass

from api.dependencies import Db
from api.rest.parameters import Body, Caller, Id
from api.routing import rest_router
from gradebook import problems
from gradebook.problem_specs import Givens, ProblemSpec
from gradebook.problems import Problem
from grader import Rubric

router = rest_router("Problems")


class ProblemChange(Body):
    template: str | None = None
    """A bundled template's id. Send the present one to take up its newest text."""
    template_text: str | None = None
    rubric: Rubric | None = None
    """Replaces the whole rubric."""
    givens: Givens | None = None
    position: int | None = None
    """The problem's place in the assignment, from 1."""
    redeal: bool = False
    """Allow new numbers for students who have opened the problem. None may have submitted it."""


@dataclass
class TemplateText:
    hash: str
    text: str


@router.post("/assignments/{assignment_id}/problems", status_code=201)
def add_problem(db: Db, caller: Caller, assignment_id: Id, body: ProblemSpec) -> Problem:
    """Add a problem at the end of an assignment."""
    return problems.add_problem(db, caller, assignment_id, body)


@router.get("/problems/{problem_id}")
def get_problem(db: Db, caller: Caller, problem_id: Id) -> Problem:
    """A problem, with its rubric and pinned givens for staff."""
    return problems.get_problem(db, caller, problem_id)


@router.get("/problems/{problem_id}/template")
def get_problem_template(db: Db, caller: Caller, problem_id: Id) -> TemplateText:
    """The TOML that the problem is dealt and marked from."""
    template = problems.problem_template(db, caller, problem_id)
    return TemplateText(template.hash, template.text)


@router.patch("/problems/{problem_id}")
def update_problem(db: Db, caller: Caller, problem_id: Id, body: ProblemChange) -> Problem:
    """Change a problem for submissions to come. A regrade applies that to the stored ones."""
    return problems.update_problem(db, caller, problem_id, **dict(body))


@router.delete("/problems/{problem_id}", status_code=204)
def delete_problem(db: Db, caller: Caller, problem_id: Id) -> None:
    """Delete a problem and all work on it."""
    problems.delete_problem(db, caller, problem_id)
