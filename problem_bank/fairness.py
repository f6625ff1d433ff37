"""The rules that a dealt variant meets."""

from collections.abc import Iterable, Iterator

from problem_bank.formula import FAILURES, Formula, Values
from problem_bank.formula.guards import TEMPERATURE_MARGIN, Flaw
from problem_bank.layout import Layout
from problem_bank.rights import Derived, Rights, right_values
from problem_bank.steps import Step
from problem_bank.template import Template
from problem_bank.tolerance import TOLERANCE, allowance

# A mistake stays recognisable after a student has rounded it to three digits, or to 0.1 degree.
_ROUNDING = 0.006
_HALF_TENTH = 0.05


def flaws(
    template: Template, layout: Layout, key: Values, rights: Rights | None = None
) -> Iterator[Flaw]:
    """Each rule that a solved draw breaks, the cheapest to test first.

    Where it gets that far, it fills `rights` with the values of every valid method.
    """
    yield from unmet(template.requires, key)
    found: list[Flaw] = []
    rights = {} if rights is None else rights
    rights.update(right_values(layout, key, flaws=found))
    yield from found
    for step in layout.steps:
        if step.kind == "number":
            yield from _number_flaws(step, key, [right[0] for right in rights[step.id]])
        elif step.kind == "choice" and len({right[0] for right in rights[step.id]}) > 1:
            yield Flaw(f"{step.id} must be the same by every valid method")


def unmet(requires: Iterable[tuple[Formula, str]], values: Values) -> list[Flaw]:
    found = []
    for condition, why in requires:
        try:
            met = condition.holds(values)
        except KeyError:  # a hidden given, which pinned values do without
            met = True
        except FAILURES:
            met = False
        if not met:
            found.append(Flaw(why))
    return found


def _number_flaws(step: Step, key: Values, values: list[float]) -> list[Flaw]:
    found = []
    ends = ends_of(step, key) if step.ends else []
    if ends and min([abs(value - end) for end in ends for value in values]) < TEMPERATURE_MARGIN:
        names = " and ".join(end.text for end in step.ends)
        found.append(Flaw(f"{step.id} must be at least 2 K from {names}"))
    low, high = min(values), max(values)
    if (0 in values) if step.signed else (low <= 0):
        found.append(Flaw(f"{step.id} must {'not be zero' if step.signed else 'be positive'}"))
    if step.at_most is not None and high > step.at_most:
        found.append(Flaw(f"{step.id} must be at most {step.unit.from_si(step.at_most):g}"))
    share = (step.tolerance or TOLERANCE) + _ROUNDING
    widest = max(-low, high) * share + _HALF_TENTH * 2 * bool(ends)
    for wrong, _, form in mistaken_values(step, key):
        if low - widest <= wrong <= high + widest and any(
            abs(wrong - value) <= allowance(value, ends, share) + _HALF_TENTH * bool(ends)
            for value in values
        ):
            rule = (
                f"the mistake {step.mistake_of[form].id} in {step.id} must not give a right value"
            )
            found.append(Flaw(rule, pardonable=True))
    return found


def ends_of(step: Step, key: Values) -> list[float]:
    try:
        return [end.of(key) for end in step.ends]
    except FAILURES:
        return []


def mistaken_values(step: Step, values: Values) -> list[Derived]:
    """What each form of a mistake that applies would give."""
    found: list[Derived] = []
    for form in step.wrong_ways:
        try:
            if form.when is None or form.when.of(values):
                found.append((form.formula.of(values), None, form))
        except FAILURES:
            continue
    return found
