"""The rules that a dealt variant meets."""

from collections.abc import Iterator

from problem_bank.formula import FAILURES, Value, Values
from problem_bank.formula.guards import TEMPERATURE_MARGIN, Flaw
from problem_bank.key import Right, right_values
from problem_bank.layout import Layout
from problem_bank.steps import Mistake, Step
from problem_bank.template import Template
from problem_bank.tolerance import TOLERANCE, allowance

# A mistake stays recognisable after a student has rounded it to three digits.
_ROUNDING = 0.006


def flaws(template: Template, layout: Layout, key: Values) -> Iterator[Flaw]:
    """Each rule that a solved draw breaks, the cheapest to test first."""
    for condition, why in template.requires:
        try:
            met = condition.of(key)
        except KeyError:  # a hidden given, which pinned values do without
            met = True
        except FAILURES:
            met = False
        if not met:
            yield Flaw(why)
    found: list[Flaw] = []
    rights = right_values(layout, key, flaws=found)
    yield from found
    for step in layout.steps:
        if step.kind == "number":
            yield from _number_flaws(step, key, rights[step.id])
        elif step.kind == "choice" and len({right.value for right in rights[step.id]}) > 1:
            yield Flaw(f"{step.id} must be the same by every valid method")


def _number_flaws(step: Step, key: Values, rights: list[Right]) -> Iterator[Flaw]:
    ends = ends_of(step, key)
    values = [right.value for right in rights]
    if any(abs(value - end) < TEMPERATURE_MARGIN for end in ends for value in values):
        names = " and ".join(end.text for end in step.ends)
        yield Flaw(f"{step.id} must be at least 2 K from {names}")
    if (0 in values) if step.signed else (min(values) <= 0):
        yield Flaw(f"{step.id} must {'not be zero' if step.signed else 'be positive'}")
    if step.at_most is not None and max(values) > step.at_most:
        yield Flaw(f"{step.id} must be at most {step.unit.from_si(step.at_most):g}")
    if not step.mistakes:
        return
    share = (step.tolerance or TOLERANCE) + _ROUNDING
    reaches = [(value, allowance(value, ends, share) + 0.05 * bool(ends)) for value in values]
    for mistake, wrong in mistaken_values(step, key):
        for value, reach in reaches:
            if abs(wrong - value) <= reach:
                rule = f"the mistake {mistake.id} in {step.id} must not give a right value"
                yield Flaw(rule, pardonable=True)
                break


def ends_of(step: Step, key: Values) -> list[float]:
    try:
        return [end.of(key) for end in step.ends]
    except FAILURES:
        return []


def mistaken_values(step: Step, values: Values) -> Iterator[tuple[Mistake, Value]]:
    """What each mistake that applies would give."""
    for mistake in step.mistakes:
        for form in mistake.forms:
            try:
                if form.when is None or form.when.of(values):
                    yield mistake, form.formula.of(values)
            except FAILURES:
                continue
