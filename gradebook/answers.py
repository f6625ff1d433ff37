"""The checks that typed answers pass before they are stored."""

from collections.abc import Mapping

from gradebook.errors import Invalid
from problem_bank import Variant

#: Far beyond what can be read, so that an over-long answer is still stored as it was typed.
LONGEST_STORED = 2000


def check_answers(variant: Variant, answers: Mapping[str, str]) -> None:
    steps = [step.id for step in variant.steps]
    for step, text in answers.items():
        if step not in steps:
            why = f"There is no step {step[:40]!r}. The steps are {', '.join(steps)}."
        elif len(text) > LONGEST_STORED:
            why = f"The answer to {step} is longer than {LONGEST_STORED:,} characters."
        else:
            continue
        raise Invalid(why, fields={step[:40]: why})
