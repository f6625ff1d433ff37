"""Read the answer to a step, whichever kind of step it is."""

from collections.abc import Mapping

from grader import feedback
from grader.reading import (
    Expression,
    Reading,
    UnreadableAnswer,
    read_choice,
    read_expression,
    read_quantity,
)
from grader.rules import Rule
from problem_bank import Variant

# What a paste can leave in a box that looks empty.
_UNSEEN = " \t\r\n\x0b\x0c\u00a0\u2007\u2009\u202f\u3000\u200b\u200c\u200d\u200e\u200f\u2060\ufeff"


class UnknownStep(ValueError):
    """An answer is for a step that the problem does not have."""


def check_steps(variant: Variant, answers: Mapping[str, object]) -> None:
    """A misspelt step id would otherwise lose an answer in silence."""
    if not variant.layout.step_ids.issuperset(answers):
        name = next(name for name in answers if name not in variant.layout.step_ids)
        known = ", ".join(step.id for step in variant.steps)
        raise UnknownStep(f"{variant.template.id} has no step {str(name)[:40]!r}; it has {known}")


def read_step(text: str, rule: Rule, decimal_comma: bool) -> Reading | Expression | str | None:
    """None for a blank. Raises UnreadableAnswer."""
    if not text or (text[0] in _UNSEEN and not text.strip(_UNSEEN)):
        return None
    step = rule.step
    if step.kind == "choice":
        return read_choice(text, step.choices)
    if step.kind == "formula":
        return read_expression(text, step.symbols)
    reading = read_quantity(text, step.unit, decimal_comma)
    if rule.needs_unit and not reading.has_unit:
        raise UnreadableAnswer(feedback.needs_unit(step))
    return reading
