"""Compute a variant's key, and every other value that a valid method gives."""

import math
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from problem_bank.errors import DealError, OutOfRange
from problem_bank.formula import FAILURES, Value, Values
from problem_bank.formula.guards import Flaw
from problem_bank.formula.vocabulary import SCALE_ZERO
from problem_bank.givens import Given
from problem_bank.layout import Layout
from problem_bank.steps import Method, Step
from problem_bank.template import Template
from problem_bank.units import unit_of

_MOST_ROUNDS = 60
_MOST_SOLUTIONS = 400
_SCALES = {"si": "degC", "us": "degF"}


class Right(NamedTuple):
    """A right value of a step, and the method of that step which gave it."""

    value: Value
    method: Method | None


def solve(template: Template, layout: Layout, known: Values) -> Values:
    """`known` with the missing computed givens and the key added. Raises DealError."""
    values = {**layout.fixed, **known, SCALE_ZERO: unit_of(_SCALES[layout.system]).offset}
    values.update(dict.fromkeys(template.spec.variable, 1.0))
    nodes = [node for node in layout.order if node.id not in known]
    if not layout.missing(known) and any(name not in known for name in layout.drawn_hidden):
        # Pinned values stand in for all that the hidden givens would have been used for.
        nodes = [node for node in nodes if isinstance(node, Step) or not node.hidden]
    if layout.iterated and len(nodes) > len(layout.computed):
        _converge(template, nodes, values)
    _compute(nodes, values, rounding=True)
    return values


def _compute(nodes: Sequence[Given | Step], values: Values, *, rounding: bool) -> None:
    for node in nodes:
        try:
            if isinstance(node, Step):
                value = node.key_method(values).formula.of(values)
            else:
                assert node.formula
                value = node.formula.of(values)
                value = node.rounded(value) if rounding else value
            if type(value) is float and not math.isfinite(value):
                raise OverflowError
        except FAILURES as error:
            raise DealError(f"{node.id} cannot be computed: {_cause(error)}") from None
        values[node.id] = value


def _cause(error: Exception) -> str:
    if isinstance(error, ZeroDivisionError):
        return "it divides by zero"
    if isinstance(error, OverflowError):
        return "it is too large"
    if isinstance(error, OutOfRange) or "method" in str(error):
        return str(error)
    return "it has no real value"


def _converge(template: Template, nodes: Sequence[Given | Step], values: Values) -> None:
    """Repeat until the results that properties are taken at have settled."""
    try:
        guesses = {name: guess.of(values) for name, guess in template.first_guesses.items()}
    except FAILURES as error:
        raise DealError(f"a first guess cannot be computed: {_cause(error)}") from None
    for round_number in range(_MOST_ROUNDS):
        values.update(guesses)
        _compute(nodes, values, rounding=False)
        if all(math.isclose(values[name], guess, rel_tol=3e-6) for name, guess in guesses.items()):
            return
        # Half steps calm an iteration that swings.
        share = 1.0 if round_number < 8 else 0.5
        guesses = {name: old + share * (values[name] - old) for name, old in guesses.items()}
    raise DealError(f"the iteration of {', '.join(guesses)} does not settle")


def valid_methods(step: Step, values: Values, accepted: Collection[str] | None) -> list[Method]:
    """The methods that count here. A rubric narrows them only where one of its own applies."""
    methods = [m for m in step.methods if m.when is None or m.when.of(values)]
    if accepted is None:
        return methods
    return [method for method in methods if method.id in accepted] or methods


def right_values(
    layout: Layout,
    key: Values,
    accepted: Mapping[str, Collection[str]] | None = None,
    flaws: list[Flaw] | None = None,
) -> dict[str, list[Right]]:
    """Each quantity's value in every solution that valid methods give, the key's first.

    With `flaws`, adds to it each range and boundary that any of those solutions offends.
    """
    solutions = [dict(key)]
    varying: set[str] = set()
    rights = {name: [Right(key[name], None)] for name in layout.lookups}
    for step in layout.computed:
        found: list[Right] = []
        shared = varying.isdisjoint(step.needs)
        outcomes: list[Right] = []
        for position in range(len(solutions)):
            solution = solutions[position]
            if not shared or position == 0:
                outcomes = _outcomes(step, solution, accepted and accepted.get(step.id), flaws)
                found += outcomes
            if outcomes:
                solution[step.id] = outcomes[0].value
            if len(outcomes) > 1 and len(solutions) < _MOST_SOLUTIONS:
                solutions += [{**solution, step.id: other.value} for other in outcomes[1:]]
        rights[step.id] = found or [Right(key[step.id], None)]
        if len(found) > 1:
            varying.add(step.id)
    return rights


def _outcomes(
    step: Step, values: Values, accepted: Collection[str] | None, flaws: list[Flaw] | None
) -> list[Right]:
    """The different values that the step's methods give."""
    outcomes: list[Right] = []
    try:
        if flaws is None:
            methods = valid_methods(step, values, accepted or None)
        else:
            methods = [m for m in step.methods if m.when is None or m.when.guarded(values, flaws)]
    except FAILURES:
        methods = []
    for method in methods:
        try:
            formula = method.formula
            value = formula.of(values) if flaws is None else formula.guarded(values, flaws)
        except FAILURES as error:
            if flaws is not None:
                flaws.append(Flaw(f"{step.id} by {method.id} cannot be computed: {_cause(error)}"))
            continue
        if not outcomes or not any(same(value, other.value) for other in outcomes):
            outcomes.append(Right(value, method))
    return outcomes


def same(one: Value, other: Value) -> bool:
    return bool(one == other) or (type(one) is float and abs(one - other) <= 1e-9 * abs(one))
