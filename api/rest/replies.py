"""The shapes of variants and results, which the problem bank and the grader write as JSON."""

import json
from dataclasses import asdict, dataclass
from typing import Any, Literal

import orjson
from fastapi import Response
from pydantic import BaseModel, ConfigDict

from gradebook import submissions
from grader.result import Verdict


class JsonReply(Response):
    """Written without a second validation, and able to quote any text that a student typed."""

    media_type = "application/json"

    def render(self, content: Any) -> bytes:
        try:
            return orjson.dumps(content, option=orjson.OPT_UTC_Z)
        except orjson.JSONEncodeError:  # A lone surrogate, or an integer beyond 64 bits.
            return json.dumps(content, default=asdict).encode()


class _Reply(BaseModel):
    model_config = ConfigDict(use_attribute_docstrings=True)


class VariantStep(_Reply):
    id: str
    label: str
    unit: str
    """The unit of an answer that is typed without one."""
    points: float
    kind: Literal["number", "choice", "formula"]
    choices: list[str] = []
    symbols: list[str] = []
    """The names that a formula may use."""


class Variant(_Reply):
    """Numbers are in coherent SI with °C, whatever the statement shows."""

    template: str
    title: str
    units: Literal["si", "us"]
    properties: Literal["printed", "lookup"]
    statement: str
    givens: dict[str, bool | float | str]
    steps: list[VariantStep]
    seed: int | None = None
    """For staff only."""
    warnings: list[str] = []
    """Why the pinned values would not have been dealt. For staff only."""
    key: dict[str, float | str] = {}
    """Only when asked for."""
    key_text: dict[str, str] = {}
    """The key as a student would type it. Only when asked for."""


class StepOverride(_Reply):
    comment: str
    by: str
    marked_points: float
    """What the marker gave."""


class StepResult(_Reply):
    id: str
    verdict: Verdict
    points: float
    max_points: float
    read: float | str | None
    """The answer as it was read: a number in SI with °C, a choice or a formula."""
    expected: float | str | None = None
    """For staff, and for the student once the solution is released."""
    feedback: str
    mistake: str | None
    source: str | None
    """The step at which the error entered that this answer follows."""
    method: str | None
    override: StepOverride | None = None


class Result(_Reply):
    student: str | int | None
    template: str
    score: float
    """With overrides, and before any late penalty."""
    max_score: float
    steps: list[StepResult]


@dataclass(frozen=True)
class Submission(submissions.Submission):
    """`result` is null until it is graded and, for a student, until feedback is released.

    `score` is the result's score less the share `penalty`, which lateness costs.
    """

    result: Result | None  # type: ignore[assignment]
