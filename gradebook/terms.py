"""A policy as it applies to one student, with their extension and extra attempts."""

from dataclasses import dataclass
from datetime import UTC, datetime
from functools import lru_cache

from gradebook import clock
from gradebook.policy import Policy, stored_policy
from gradebook.rows import Row
from gradebook.tables import assignments, courses, grades, members

#: What a query must select for `rules_of`.
RULE_COLUMNS = (
    assignments.c.policy,
    courses.c.time_zone,
    members.c.is_trial,
    grades.c.due,
    grades.c.extra_attempts,
    grades.c.excused,
)
_ALWAYS = datetime(2000, 1, 1, tzinfo=UTC)
_TRIAL = {
    **dict.fromkeys(("opens", "due", "closes")),
    "published": True,
    "feedback": "immediate",
    "solutions": "after_attempts",
}


@dataclass(frozen=True, slots=True)
class Terms:
    """One student's times and attempts. `closes` is when submitting ends; null means never."""

    opens: datetime | None
    due: datetime | None
    closes: datetime | None
    attempts: int | None
    excused: bool


@dataclass(frozen=True, slots=True)
class Rules:
    policy: Policy
    zone: str
    terms: Terms
    extended: bool

    def is_closed(self, now: datetime) -> bool:
        return now > (self.terms.closes or now)

    def is_late(self, received: datetime) -> bool:
        return received > (self.terms.due or received)

    def attempts_left(self, used: int) -> int | None:
        return None if self.terms.attempts is None else max(0, self.terms.attempts - used)

    def penalty(self, received: datetime) -> float:
        """The share of its score that work received at this time loses."""
        due = self.terms.due
        if due is None or received <= due:
            return 0.0
        # A day ends at the due time on the course's clocks, so it may have 23 or 25 hours.
        days = max(1, (received - due).days)
        while received > clock.days_later(due, days, self.zone):
            days += 1
        share = (self.policy.late_penalty or 0) + days * (self.policy.late_penalty_per_day or 0)
        return round(min(1.0, share), 6)

    @property
    def feedback_from(self) -> datetime | None:
        """When the student may see their marks; None for as long as they are withheld."""
        release = self.policy.feedback
        if isinstance(release, datetime):
            return release
        return {"immediate": _ALWAYS, "after_due": self.terms.due, "withheld": None}[release]

    def feedback_released(self, now: datetime) -> bool:
        start = self.feedback_from
        return start is not None and now >= start and self.policy.is_open(now)

    def solution_released(self, now: datetime, attempts_graded: int) -> bool:
        release = self.policy.solutions
        if release == "withheld" or not self.feedback_released(now):
            return False
        if isinstance(release, datetime):
            # Seeing the solution ends a student's attempts, which must not cut an extension short.
            return now >= release and not (self.extended and not self.is_late(now))
        finished = release == "after_attempts" and self.attempts_left(attempts_graded) == 0
        return finished or self.is_closed(now)


def rules_of(row: Row) -> Rules:
    """The rules for a row of `RULE_COLUMNS`, whose grade may be missing."""
    extra, excused = row.extra_attempts or 0, bool(row.excused)
    return _rules(row.policy, row.time_zone, bool(row.is_trial), row.due, extra, excused)


@lru_cache(maxsize=1024)
def _rules(
    text: str, zone: str, is_trial: bool, extension: datetime | None, extra: int, excused: bool
) -> Rules:
    policy = stored_policy(text)
    if is_trial:
        policy = policy.model_copy(update=_TRIAL)
    due, closes = policy.due or policy.closes, policy.closes
    # An extension never takes time away, even after the class's own due time has moved past it.
    extended = False
    if due and extension and extension > due:
        due, closes, extended = extension, closes and closes + (extension - due), True
    if closes is None and policy.late_penalty is None and policy.late_penalty_per_day is None:
        closes = due
    attempts = policy.attempts and policy.attempts + extra
    return Rules(policy, zone, Terms(policy.opens, due, closes, attempts, excused), extended)
