"""Regrades."""

from api.dependencies import Db
from api.rest.parameters import Body, Caller, Id, Page, Paging
from api.routing import rest_router
from gradebook import regrades
from gradebook.regrades import Regrade, RegradeChange

router = rest_router("Regrades")


class RegradeChoice(Body):
    lower: bool = False
    """Also store the marks that are lower than before."""


@router.post("/problems/{problem_id}/regrades", status_code=202)
def start_regrade(db: Db, caller: Caller, problem_id: Id) -> Regrade:
    """Preview the stored answers under the present rubric and template. No score changes."""
    return regrades.start_regrade(db, caller, problem_id)


@router.get("/problems/{problem_id}/regrades")
def list_regrades(db: Db, caller: Caller, problem_id: Id, paging: Paging) -> Page[Regrade]:
    """A problem's regrades, oldest first."""
    return paging.of(regrades.list_regrades, db, caller, problem_id)


@router.get("/regrades/{regrade_id}")
def get_regrade(db: Db, caller: Caller, regrade_id: Id) -> Regrade:
    """A regrade's progress. Its preview is complete when the status is `ready`."""
    return regrades.get_regrade(db, caller, regrade_id)


@router.get("/regrades/{regrade_id}/changes")
def list_regrade_changes(
    db: Db, caller: Caller, regrade_id: Id, paging: Paging
) -> Page[RegradeChange]:
    """Who gains and who loses."""
    return paging.of(regrades.regrade_changes, db, caller, regrade_id)


@router.post("/regrades/{regrade_id}/apply", status_code=202)
def apply_regrade(
    db: Db, caller: Caller, regrade_id: Id, body: RegradeChoice | None = None
) -> Regrade:
    """Store the new marks. Overrides are kept, and no score falls unless `lower` is true."""
    return regrades.apply_regrade(db, caller, regrade_id, lower=bool(body and body.lower))


@router.post("/regrades/{regrade_id}/retry", status_code=202)
def retry_regrade(db: Db, caller: Caller, regrade_id: Id) -> Regrade:
    """Let a parked regrade go on from where it stopped."""
    return regrades.retry_regrade(db, caller, regrade_id)
