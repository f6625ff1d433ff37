"""Preview a regrade, then apply it."""

from fastapi import Response
from fastapi.responses import JSONResponse

from api.pages.assignments import problem_in
from api.pages.forms import Posted
from api.pages.paging import Paged
from api.pages.rendering import PRIVATE, page_router, redirect, render
from api.pages.visits import Instructor
from gradebook.regrades import (
    apply_regrade,
    get_regrade,
    regrade_changes,
    retry_regrade,
    start_regrade,
)

router = page_router("/courses/{course_id}")
_BUSY = ("previewing", "applying")


@router.post("/problems/{problem_id}/regrade")
def start(visit: Instructor, problem_id: int) -> Response:
    problem_in(visit, problem_id)
    regrade = start_regrade(visit.db, visit.actor, problem_id)
    return redirect(visit, f"{visit.url}/regrades/{regrade.id}")


@router.get("/regrades/{regrade_id}")
def regrade_page(visit: Instructor, paging: Paged, regrade_id: int) -> Response:
    regrade = get_regrade(visit.db, visit.actor, regrade_id)
    assignment, problem = problem_in(visit, regrade.problem_id)
    busy = regrade.status in _BUSY
    changes = [] if busy else regrade_changes(visit.db, visit.actor, regrade.id)
    # Losses come first: they are what an instructor must decide about.
    changes.sort(key=lambda change: change.after > change.before)
    return render(
        visit,
        "assignments/regrade.html",
        tab="assignments",
        assignment=assignment,
        problem=problem,
        regrade=regrade,
        busy=busy,
        changes=paging.of(changes),
        total=len(changes),
        paging=paging,
    )


@router.get("/regrades/{regrade_id}/ready")
def is_ready(visit: Instructor, regrade_id: int) -> Response:
    regrade = get_regrade(visit.db, visit.actor, regrade_id)
    return JSONResponse({"ready": regrade.status not in _BUSY}, headers=PRIVATE)


@router.post("/regrades/{regrade_id}")
def apply(visit: Instructor, form: Posted, regrade_id: int) -> Response:
    apply_regrade(visit.db, visit.actor, regrade_id, lower="lower" in form)
    return redirect(visit, f"{visit.url}/regrades/{regrade_id}")


@router.post("/regrades/{regrade_id}/retry")
def retry(visit: Instructor, regrade_id: int) -> Response:
    retry_regrade(visit.db, visit.actor, regrade_id)
    return redirect(visit, f"{visit.url}/regrades/{regrade_id}")
