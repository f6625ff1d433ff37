"""Routes for whatever watches the service: probes and metrics."""

from typing import Literal

from fastapi import APIRouter
from pydantic import BaseModel

from api.dependencies import Db

router = APIRouter(tags=["health"])


class Health(BaseModel):
    status: Literal["ok"]


@router.get("/healthz")
async def alive() -> Health:
    """The server is running."""
    return Health(status="ok")


@router.get("/readyz")
def ready(db: Db) -> Health:
    """The database answers. Redis is not asked, since the service works without it."""
    db.ping()
    return Health(status="ok")
