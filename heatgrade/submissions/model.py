"""What the readers of submissions hand to the marker."""

from typing import NamedTuple

from grader import Rubric
from problem_bank import Variant


class Submission(NamedTuple):
    #: The file and line, for messages.
    place: str
    student: str | int | None
    name: str
    variant: Variant
    answers: dict[str, str]
    rubric: Rubric | None = None
    decimal_comma: bool = False


class BadRow(NamedTuple):
    """A row that cannot be marked. The others still are."""

    place: str
    cause: str


class Unusable(ValueError):
    """Raised while reading a row, to make it a BadRow."""
