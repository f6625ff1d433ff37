"""An answer sheet as a page shows it: a box for each step, with its reading and its mark."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from gradebook.variants import ProblemView
from grader.preview import Preview, preview
from problem_bank.markup import to_text
from problem_bank.steps import Step


class Look(NamedTuple):
    """A verdict in words and as a sign, so that colour is never all that tells it."""

    words: str
    icon: str
    tone: str


LOOKS = {
    "correct": Look("Correct", "check", "good"),
    "follow_through": Look("Follows through", "follow", "info"),
    "mistake": Look("Known mistake", "warn", "warn"),
    "close": Look("Close", "near", "warn"),
    "incorrect": Look("Incorrect", "cross", "bad"),
    "unreadable": Look("Unreadable", "cross", "bad"),
    "blank": Look("Blank", "dash", ""),
}


@dataclass(frozen=True)
class Mark:
    look: Look
    points: float
    max_points: float
    feedback: str
    #: The step at which the error entered that this answer carries, and its number on the sheet.
    source: Step | None
    source_number: int | None
    override: Mapping[str, Any] | None


@dataclass(frozen=True)
class Box:
    step: Step
    points: float
    needs_unit: bool
    typed: str
    reading: Preview
    #: The answer that `mark` is for, in words.
    submitted: str
    edited: bool
    mark: Mark | None


def asked_answers(view: ProblemView, answers: Mapping[str, str]) -> dict[str, str]:
    """A page may have been opened before the rubric stopped asking for one of its steps."""
    return {step.id: answers[step.id] for step, _ in view.steps if answers.get(step.id)}


def readings(view: ProblemView, answers: Mapping[str, str]) -> dict[str, Preview]:
    variant, comma = view.variant, view.decimal_comma
    return {
        step.id: preview(
            variant, step.id, answers.get(step.id, ""), view.rubric, decimal_comma=comma
        )
        for step, _ in view.steps
    }


def boxes(
    view: ProblemView,
    typed: Mapping[str, str],
    submitted: Mapping[str, str] | None = None,
    result: Mapping[str, Any] | None = None,
) -> list[Box]:
    """`typed` fills the boxes. `result` is for `submitted`, which is `typed` unless given."""
    submitted = typed if submitted is None else submitted
    read = readings(view, typed)
    marked = {step["id"]: step for step in result["steps"]} if result else {}
    steps = [step for step, _ in view.steps]
    sheet = []
    for rule in view.rubric.rules(view.variant).asked:
        step = rule.step
        text, sent = typed.get(step.id, ""), submitted.get(step.id, "")
        mark = _mark(marked[step.id], steps) if step.id in marked else None
        # A choice is marked as it was first answered, which may not be what this attempt says.
        counted = marked[step.id]["read"] if mark and step.choices else sent
        sheet.append(
            Box(
                step=step,
                # Until a regrade, a mark is out of what the step was worth when it was given.
                points=mark.max_points if mark else rule.points,
                needs_unit=rule.needs_unit,
                typed=_choice_id(step, text, read[step.id]) if step.choices else text,
                reading=read[step.id],
                submitted=to_text(step.choices[counted]) if counted in step.choices else sent,
                edited=text != sent,
                mark=mark,
            )
        )
    return sheet


def _choice_id(step: Step, text: str, reading: Preview) -> str:
    """An answer sent through the API may name a choice in other words than its id."""
    return next((name for name, words in step.choices.items() if words == reading.text), text)


def _mark(marked: Mapping[str, Any], steps: list[Step]) -> Mark:
    look = LOOKS[marked["verdict"]]
    source = next((step for step in steps if step.id == marked["source"]), None)
    return Mark(
        look=look,
        points=marked["points"],
        max_points=marked["max_points"],
        feedback=marked["feedback"],
        source=source,
        source_number=steps.index(source) + 1 if source else None,
        override=marked.get("override"),
    )
