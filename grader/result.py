"""What marking says about a submission."""

from dataclasses import dataclass
from typing import Any, Literal

Verdict = Literal[
    "blank", "unreadable", "correct", "follow_through", "mistake", "close", "incorrect"
]


@dataclass(slots=True)
class Finding:
    """What one step's answer was found to be, before the rubric turns that into points."""

    verdict: Verdict
    feedback: str
    #: The answer as read: a number in SI with °C, a choice, or a formula.
    read: float | str | None = None
    method: str | None = None
    #: The step at which the error entered that this answer follows.
    source: str | None = None
    mistake: str | None = None
    #: The credit that the template gives this mistake.
    credit: float | None = None


@dataclass(slots=True)
class StepResult:
    id: str
    verdict: Verdict
    points: float
    max_points: float
    read: float | str | None
    #: For staff only, until the solution is released.
    expected: float | str
    feedback: str
    mistake: str | None
    source: str | None
    method: str | None

    def to_json(self, expected: bool = True) -> dict[str, Any]:
        shown = {
            "id": self.id,
            "verdict": self.verdict,
            "points": self.points,
            "max_points": self.max_points,
            "read": self.read,
            "expected": self.expected,
            "feedback": self.feedback,
            "mistake": self.mistake,
            "source": self.source,
            "method": self.method,
        }
        if not expected:
            del shown["expected"]
        return shown


@dataclass(slots=True)
class Result:
    """The marks for one submission, step by step."""

    template: str
    score: float
    max_score: float
    steps: list[StepResult]

    def to_json(self, expected: bool = True) -> dict[str, Any]:
        """Pass `expected=False` for anything that a student will see."""
        return {
            "template": self.template,
            "score": self.score,
            "max_score": self.max_score,
            "steps": [step.to_json(expected) for step in self.steps],
        }
