"""The REST routes. Each hands its caller to the gradebook, which decides what they may do."""

from fastapi import APIRouter

from api.errors import error_responses
from api.rest import (
    assignments,
    bank,
    courses,
    grades,
    keys,
    problems,
    regrades,
    roster,
    submissions,
    work,
)

router = APIRouter(
    prefix="/v1",
    responses=error_responses(401, 403, 404, 409),
    generate_unique_id_function=lambda route: route.name,
)
# Routes are tried in order, so those of the deadline rush come first.
for _part in (
    submissions,
    work,
    bank,
    courses,
    roster,
    assignments,
    problems,
    grades,
    regrades,
    keys,
):
    router.include_router(_part.router)
