"""The problem bank, and marking without a course."""

from dataclasses import dataclass

from fastapi import Response

from api.dependencies import Db
from api.rest.parameters import Caller
from api.rest.replies import JsonReply, Result
from api.routing import rest_router
from gradebook import bank

router = rest_router("Problem bank")


@dataclass
class TemplateSummary:
    id: str
    title: str
    topic: str
    summary: str


@router.get("/templates")
def list_templates(caller: Caller) -> list[TemplateSummary]:
    """The bundled templates."""
    return [TemplateSummary(t.id, t.title, t.topic, t.summary) for t in bank.list_templates(caller)]


@router.post("/grade", response_model=Result)
def grade(db: Db, caller: Caller, body: bank.LooseSubmission) -> Response:
    """Mark one submission at once and store nothing. For staff only."""
    return JsonReply(bank.mark_loose(db, caller, body))
