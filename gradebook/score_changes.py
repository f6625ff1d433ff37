"""What is said of a student's assignment score, to the audit record and to an LMS."""

from dataclasses import dataclass
from datetime import datetime
from typing import Literal

Reason = Literal["graded", "override", "regrade", "allowance", "assignment"]


@dataclass(frozen=True, slots=True)
class Cause:
    """Who changed a score and why, for the audit record."""

    actor: str
    reason: Reason
    detail: str = ""
    problem_id: int | None = None


@dataclass(frozen=True, slots=True)
class CurrentScore:
    """A student's assignment score, as an LMS is told it."""

    member_id: int
    #: None if nothing of the student's has been graded.
    score: float | None
    max_score: float
    excused: bool
    #: When the latest of the submissions that count was received.
    submitted_at: datetime | None
    #: When the student may see the score; None for as long as it is withheld.
    visible_from: datetime | None
