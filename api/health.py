"""Routes for whatever watches the service: probes and metrics."""

from typing import Literal

from fastapi import APIRouter, Request, Response
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4
from pydantic import BaseModel

from api.dependencies import Db
from api.errors import error_responses
from api.rest.parameters import Caller
from gradebook.errors import Forbidden

router = APIRouter(tags=["Health"])


class Health(BaseModel):
    status: Literal["ok"]


@router.get("/healthz")
async def alive() -> Health:
    """The server is running."""
    return Health(status="ok")


@router.get("/readyz", responses=error_responses(503))
def ready(db: Db) -> Health:
    """The database answers. Redis is not asked, since the service works without it."""
    db.ping()
    return Health(status="ok")


@router.get("/metrics", include_in_schema=False)
def metrics(request: Request, caller: Caller) -> Response:
    """Counts only, so any staff key will do, and Prometheus need not hold an administrator's."""
    if not (caller.is_admin or any(map(caller.is_staff_in, caller.seats))):
        raise Forbidden("Only staff may read the metrics.")
    return Response(request.app.state.metrics.text(), media_type=CONTENT_TYPE_PLAIN_0_0_4)
