"""Say how an answer is read, without a hint of whether it is right."""

from collections.abc import Mapping
from typing import NamedTuple

from grader.answers import UnknownStep, check_steps, read_step
from grader.marker import DEFAULT_RUBRIC
from grader.reading import Expression, Reading, UnreadableAnswer
from grader.rubric import Rubric
from grader.rules import Rule
from problem_bank import Variant
from problem_bank.notation import result_text


class Preview(NamedTuple):
    readable: bool
    #: The answer as read, in the step's unit, or why it cannot be read.
    text: str


def preview(
    variant: Variant,
    step_id: str,
    text: str,
    rubric: Rubric | None = None,
    *,
    decimal_comma: bool = False,
) -> Preview:
    for rule in (rubric or DEFAULT_RUBRIC).rules(variant).asked:
        if rule.step.id == step_id:
            return _preview(text, rule, decimal_comma)
    raise UnknownStep(f"{variant.template.id} does not ask for a step {step_id[:40]!r}")


def unreadable_steps(
    variant: Variant,
    answers: Mapping[str, str],
    rubric: Rubric | None = None,
    *,
    decimal_comma: bool = False,
) -> dict[str, str]:
    """Why each unreadable answer is so. Raises UnknownStep."""
    check_steps(variant, answers)
    found = {}
    for rule in (rubric or DEFAULT_RUBRIC).rules(variant).asked:
        try:
            read_step(answers.get(rule.step.id) or "", rule, decimal_comma)
        except UnreadableAnswer as error:
            found[rule.step.id] = str(error)
    return found


def _preview(text: str, rule: Rule, decimal_comma: bool) -> Preview:
    try:
        answer = read_step(text, rule, decimal_comma)
    except UnreadableAnswer as error:
        return Preview(False, str(error))
    if isinstance(answer, Reading):
        shown = result_text(answer.value, rule.step.unit, digits=6)
        return Preview(True, shown.replace(".", ",") if decimal_comma else shown)
    if isinstance(answer, Expression):
        return Preview(True, answer.text)
    return Preview(True, rule.step.choices[answer] if answer else "")
