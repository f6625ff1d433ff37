"""How the class did on an assignment."""

from typing import Literal

from fastapi import Response

from api.pages.assignments import assignment_in, render_section
from api.pages.paging import Paged
from api.pages.rendering import page_router
from api.pages.visits import Staff
from gradebook.analysis import ProblemAnalysis, class_view
from gradebook.copying import copying_flags

router = page_router("/courses/{course_id}/assignments/{assignment_id}/class")

#: The parts of a step's bar: a pattern in charts.html, its words, and the verdicts that it counts.
_SHARES = (
    ("right", "Correct", ("correct",)),
    ("follows", "Follows an earlier error", ("follow_through",)),
    ("partly", "Known mistake or close", ("mistake", "close")),
    ("wrong", "Incorrect", ("incorrect", "unreadable")),
    ("blank", "Blank", ("blank",)),
)
_MOST_MISTAKES = 4


@router.get("")
def class_page(
    visit: Staff,
    paging: Paged,
    assignment_id: int,
    attempt: Literal["first", "counted"] = "first",
) -> Response:
    db, actor = visit.db, visit.actor
    assignment = assignment_in(visit, assignment_id)
    view = class_view(db, actor, assignment.id, attempt=attempt)
    flags = copying_flags(db, actor, assignment.id) if visit.role == "instructor" else []
    return render_section(
        visit,
        assignment,
        "class",
        view=view,
        attempt=attempt,
        shares=_SHARES,
        mistakes={problem.id: _commonest_mistakes(problem) for problem in view.problems},
        flags=paging.of(flags),
        total=len(flags),
        paging=paging,
    )


def _commonest_mistakes(problem: ProblemAnalysis) -> list[tuple[int, str, str]]:
    found = [(m.count, step.label, m.feedback) for step in problem.steps for m in step.mistakes]
    return sorted(found, key=lambda mistake: -mistake[0])[:_MOST_MISTAKES]
