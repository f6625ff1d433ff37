"""An assignment's policy: its times, attempts, penalties and what it releases when."""

import re
from datetime import datetime
from functools import lru_cache
from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field

from gradebook import clock
from gradebook.errors import Invalid
from problem_bank.schema import Properties, System

MOST_ATTEMPTS = 1000


def _end_of_day(value: Any) -> Any:
    bare_date = isinstance(value, str) and re.fullmatch(r"\d{4}-\d\d-\d\d", value)
    return f"{value}T23:59:59" if bare_date else value


#: Work that is due on a date may be handed in until that day ends.
Deadline = Annotated[datetime, BeforeValidator(_end_of_day)]
_Share = Annotated[float, Field(ge=0, le=1)]


class Policy(BaseModel):
    """A time without an offset is in the course's time zone."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    published: bool = Field(default=True, description="Students see only published assignments.")
    opens: datetime | None = Field(default=None, description="Open at once if null.")
    due: Deadline | None = Field(default=None, description="A bare date means the end of that day.")
    closes: Deadline | None = Field(
        default=None,
        description="The end of late work. With no `closes` and no penalty, late work is refused.",
    )
    attempts: Annotated[int, Field(ge=1, le=MOST_ATTEMPTS)] | None = Field(
        default=None, description="For each problem. Unlimited if null."
    )
    scoring: Literal["best", "last"] = Field(default="best", description="The attempt that counts.")
    late_penalty: _Share | None = Field(
        default=None, description="The share of its score that late work loses once."
    )
    late_penalty_per_day: _Share | None = Field(
        default=None, description="The share that it loses for each day begun."
    )
    feedback: Literal["immediate", "after_due", "withheld"] | datetime = Field(
        default="immediate", description="When students see their marks."
    )
    solutions: Literal["after_close", "after_attempts", "withheld"] | datetime = Field(
        default="after_close", description="When students see the key. Never before their marks."
    )
    hints: bool = Field(default=True, description="Whether students may open hints.")
    units: System | None = Field(default=None, description="The template's if null.")
    properties: Properties = "printed"
    decimal_comma: bool | None = Field(default=None, description="The course's setting if null.")

    def is_open(self, now: datetime) -> bool:
        """Whether students may see the assignment, as they still may once it has closed."""
        return self.published and now >= (self.opens or now)

    def fixed(self, zone: str) -> Self:
        """This policy as it is stored: with its times in UTC, and checked for their order."""
        times = {n: clock.to_utc(value, zone) for n, value in self if isinstance(value, datetime)}
        order = [name for name in ("opens", "due", "closes") if name in times]
        for first, second in pairwise(order):
            if times[second] < times[first]:
                why = f"The time for '{second}' is before the time for '{first}'."
                raise Invalid(why, fields={second: why})
        return self.model_copy(update=times)

    def undated(self) -> Self:
        """This policy for another term. It is unpublished if that takes away a time."""
        times = [name for name, value in self if isinstance(value, datetime)]
        cleared = {n: "withheld" if n in ("feedback", "solutions") else None for n in times}
        return self.model_copy(update={**cleared, "published": self.published and not times})


@lru_cache(maxsize=1024)
def stored_policy(text: str) -> Policy:
    return Policy.model_validate_json(text)
