"""The REST routes. Each hands its caller to the gradebook, which decides what they may do."""

from fastapi import FastAPI

from api.rest import (
    assignments,
    bank,
    course_templates,
    courses,
    grades,
    keys,
    problems,
    regrades,
    roster,
    submissions,
    work,
)
from api.rest.batches import Batches
from api.routing import add_routes
from gradebook.submissions import get_submissions
from gradebook.submit import submit_all
from gradebook.variants import open_problems

# Routes are tried in order, so those of the deadline rush come first.
_PARTS = (
    submissions,
    work,
    bank,
    courses,
    course_templates,
    roster,
    assignments,
    problems,
    grades,
    regrades,
    keys,
)


def install(app: FastAPI) -> None:
    app.state.opening = Batches(app.state.db, open_problems)
    app.state.submitting = Batches(app.state.db, submit_all)
    app.state.polling = Batches(app.state.db, get_submissions)
    for part in _PARTS:
        add_routes(app, part.router)
