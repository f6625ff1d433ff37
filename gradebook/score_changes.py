"""The one place through which every change of a student's assignment score passes."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from sqlalchemy import Connection

from gradebook.database import Database
from gradebook.lti.delivery_queue import queue_scores

Reason = Literal["graded", "override", "regrade", "allowance", "assignment"]


@dataclass(frozen=True, slots=True)
class Cause:
    """Who changed a score and why, for the audit record."""

    actor: str
    reason: Reason
    detail: str = ""
    problem_id: int | None = None


@dataclass(frozen=True, slots=True)
class ScoreChange:
    assignment_id: int
    member_id: int
    #: None if nothing of the student's has been graded.
    score: float | None
    max_score: float
    excused: bool
    #: When the latest of the submissions that count was received.
    submitted_at: datetime | None
    #: When the student may see the score; None for as long as it is withheld.
    visible_from: datetime | None
    reason: Reason


def announce(db: Database, connection: Connection, changes: Sequence[ScoreChange]) -> None:
    """Pass changes on, inside the transaction that makes them, so that none can be lost."""
    queue_scores(db, [(change.assignment_id, change.member_id) for change in changes])
