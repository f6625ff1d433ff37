"""The checks that answers pass before they are stored or marked."""

from collections.abc import Mapping

from gradebook.errors import Invalid
from grader.answers import UnknownStep, check_steps
from grader.json_answers import Answer, as_typed
from problem_bank import Variant

#: Far beyond what can be read, so that an over-long answer is still stored as it was typed.
LONGEST_STORED = 10_000


def checked_answers(
    variant: Variant, answers: Mapping[str, Answer], decimal_comma: bool
) -> dict[str, str]:
    try:
        check_steps(variant, answers)
    except UnknownStep as error:
        raise Invalid(str(error), code="unknown_step") from None
    typed = {step: as_typed(variant, step, each, decimal_comma) for step, each in answers.items()}
    for step, text in typed.items():
        if len(text) > LONGEST_STORED:
            why = f"The answer to {step} is longer than {LONGEST_STORED:,} characters."
            raise Invalid(why, fields={step: why})
    return typed
