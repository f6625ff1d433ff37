"""Work a problem as a student would: by chosen methods, rounding, and making slips."""

import math
import random
from collections.abc import Callable, Mapping

from problem_bank import Variant
from problem_bank.fairness import ends_of
from problem_bank.formula import FAILURES, Value, Values
from problem_bank.notation import significant, typed_text
from problem_bank.steps import Method, Step

#: Turns the right value of a step into a wrong one.
Slip = Callable[[Value], Value]


def work_sheet(
    variant: Variant,
    ways: Mapping[str, Method] | None = None,
    slips: Mapping[str, Slip] | None = None,
    *,
    digits: int | None = None,
    carry_rounded: bool = False,
) -> dict[str, str]:
    """The answers of a student who works each step from their own earlier values.

    `ways` gives a method, or a form of a mistake, for some steps, used where it applies.
    With `digits`, answers are rounded to that many, and temperatures to 0.1 degree.
    A step that cannot be computed from the student's values is left blank.
    """
    values, answers = dict(variant.values), {}
    layout = variant.layout
    for step in (*(layout.quantities[name] for name in sorted(layout.lookups)), *layout.computed):
        try:
            method = None if step.lookup else _method(step, values, (ways or {}).get(step.id))
            value = method.formula.of(values) if method else values[step.id]
            if slips and step.id in slips:
                value = slips[step.id](value)
            if isinstance(value, float) and not math.isfinite(value):
                continue
        except FAILURES:
            continue
        values[step.id] = value
        if step.kind == "formula" and method:
            answers[step.id] = method.formula.text
        elif step.kind == "choice":
            answers[step.id] = value
        elif step.id in layout.step_ids:
            rounded = _rounded(value, step, digits) if digits else value
            answers[step.id] = typed_text(rounded, step.unit, 9)
            values[step.id] = rounded if carry_rounded else value
    return {step.id: answers[step.id] for step in variant.steps if step.id in answers}


def _method(step: Step, values: Values, preferred: Method | None) -> Method:
    return preferred if preferred and preferred.applies(values) else step.key_method(values)


def _rounded(value: float, step: Step, digits: int) -> float:
    number = step.unit.from_si(value)
    return step.unit.to_si(round(number, 1) if step.unit.absolute else significant(number, digits))


def miscalculation(variant: Variant, step: Step, factor: float) -> Slip:
    """A slip that multiplies a value, or a temperature's change, or makes another choice."""
    ends = ends_of(step, variant.values)

    def slip(value: Value) -> Value:
        if step.choices:
            return next(word for word in step.choices if word != value)
        start = min(ends, key=lambda end: abs(end - value), default=0.0)
        return start + (value - start) * factor

    return slip


def realistic_sheet(variant: Variant, rng: random.Random, care: float) -> dict[str, str]:
    """A made-up student's answers. At a `care` of 1 they make no slip."""
    ways: dict[str, Method] = {}
    slips: dict[str, Slip] = {}
    risk = 0.45 * (1 - care)
    for step in variant.steps:
        if len(step.methods) > 1 and rng.random() < 0.4:
            ways[step.id] = rng.choice(step.methods)
        if rng.random() >= risk:
            continue
        if step.mistakes and rng.random() < 0.65:
            ways[step.id] = rng.choice(rng.choice(step.mistakes).forms)
        elif step.kind != "formula":
            factors = (0.6, 0.85, 1.04, 1.3) if step.ends else (0.1, 10, 1000, 1.04, 0.7, 1.4)
            slips[step.id] = miscalculation(variant, step, rng.choice(factors))
    digits = rng.choice((3, 3, 4, 5))
    answers = work_sheet(variant, ways, slips, digits=digits, carry_rounded=rng.random() < 0.5)
    for step in variant.steps:
        if step.id in answers and step.kind == "number" and rng.random() < 0.4:
            answers[step.id] = answers[step.id].partition(" ")[0]
        if rng.random() < risk / 5:
            answers.pop(step.id, None)
    return answers
