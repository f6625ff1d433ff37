"""Compute a variant's key, and every other value that a valid method gives."""

import math
from collections.abc import Callable, Collection, Mapping
from functools import lru_cache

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
#: Under 0.01 K at room temperature, which moves no property by a printed digit's worth.
_SETTLED = 2e-5
_MOST_SOLUTIONS = 400
_ENDLESS = (math.inf, -math.inf)
_SCALES = {"si": "degC", "us": "degF"}

Program = list[tuple[str, Callable[[Values], Value]]]
#: A value of a step, the step at which an error entered it (None in a right one), and its method.
Derived = tuple[Value, str | None, Method | None]
Rights = dict[str, list[Derived]]


def solve(template: Template, layout: Layout, known: Values) -> Values:
    """`known` with the missing computed givens and the key added. Raises DealError."""
    values = {**layout.fixed, **known, SCALE_ZERO: unit_of(_SCALES[layout.system]).offset}
    for name in template.spec.variable:
        values[name] = 1.0
    cycle, final = _programs(layout, frozenset(known))
    if cycle:
        _converge(template, cycle, values)
    _run(final, values)
    return values


@lru_cache(maxsize=512)
def _programs(layout: Layout, known: frozenset[str]) -> tuple[Program, Program]:
    """What to repeat until the iterated results settle, and what to compute after that."""
    nodes = [node for node in layout.order if node.id not in known]
    if not layout.missing(known) and not known.issuperset(layout.drawn_hidden):
        # Pinned values stand in for all that the hidden givens would have been used for.
        nodes = [node for node in nodes if isinstance(node, Step) or not node.hidden]
    cycle: Program = []
    if layout.iterated and len(nodes) > len(layout.computed):
        last = max(place for place, node in enumerate(nodes) if node.id in layout.iterated)
        cycle = [(node.id, _function(node, rounding=False)) for node in nodes[: last + 1]]
    return cycle, [(node.id, _function(node, rounding=True)) for node in nodes]


def _function(node: Given | Step, *, rounding: bool) -> Callable[[Values], Value]:
    if isinstance(node, Step):
        return node.of
    assert node.formula
    exact = node.formula.of
    return (lambda values: node.rounded(exact(values))) if rounding else exact


def _run(program: Program, values: Values) -> None:
    try:
        for name, function in program:
            values[name] = value = function(values)
            if value != value or value in _ENDLESS:
                raise OverflowError
    except FAILURES as error:
        raise DealError(f"{name} cannot be computed: {_cause(error)}") from None


def _cause(error: Exception) -> str:
    if isinstance(error, ZeroDivisionError):
        return "it divides by zero"
    if isinstance(error, OverflowError):
        return "it is too large"
    if isinstance(error, OutOfRange) or "method" in str(error):
        return str(error)
    return "it has no real value"


def _converge(template: Template, cycle: Program, values: Values) -> None:
    """Repeat until the results that properties are taken at have settled."""
    try:
        guesses = {name: guess.of(values) for name, guess in template.first_guesses.items()}
    except FAILURES as error:
        raise DealError(f"a first guess cannot be computed: {_cause(error)}") from None
    for round_number in range(_MOST_ROUNDS):
        values.update(guesses)
        _run(cycle, values)
        if all(
            math.isclose(values[name], guess, rel_tol=_SETTLED) for name, guess in guesses.items()
        ):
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
) -> Rights:
    """Each quantity's value in every solution that valid methods give, the key's first.

    With `flaws`, adds to it each range and boundary that any of those solutions offends.
    """
    solutions = [dict(key)]
    varying: set[str] = set()
    rights: Rights = {name: [(key[name], None, None)] for name in layout.lookups}
    for step in layout.computed:
        shared = varying.isdisjoint(step.needs)
        if step.plain:
            found = [] if shared else _plain_outcomes(step, solutions, flaws)
        else:
            found = _branch(step, solutions, shared, (accepted or {}).get(step.id), flaws)
        rights[step.id] = found or [(key[step.id], None, step.methods[0])]
        if len(found) > 1 or (found and found[0][0] != key[step.id]):
            varying.add(step.id)
    return rights


def _plain_outcomes(step: Step, solutions: list[Values], flaws: list[Flaw] | None) -> list[Derived]:
    found: list[Derived] = []
    for solution in solutions:
        try:
            solution[step.id] = value = step.of(solution)
            found.append((value, None, step.methods[0]))
        except FAILURES as error:
            if flaws is not None:
                flaws.append(Flaw(f"{step.id} cannot be computed by every method: {_cause(error)}"))
    return found


def _branch(
    step: Step,
    solutions: list[Values],
    shared: bool,
    accepted: Collection[str] | None,
    flaws: list[Flaw] | None,
) -> list[Derived]:
    """Compute the step in each solution, adding a solution for each method that differs."""
    found: list[Derived] = []
    outcomes: list[Derived] = []
    for position in range(len(solutions)):
        solution = solutions[position]
        if not shared or position == 0:
            outcomes = _outcomes(step, solution, accepted, flaws)
            found += outcomes
        if outcomes:
            solution[step.id] = outcomes[0][0]
        if len(outcomes) > 1 and len(solutions) < _MOST_SOLUTIONS:
            solutions += [{**solution, step.id: other[0]} for other in outcomes[1:]]
    return found


def _outcomes(
    step: Step, values: Values, accepted: Collection[str] | None, flaws: list[Flaw] | None
) -> list[Derived]:
    """The different values that the step's methods give."""
    outcomes: list[Derived] = []
    try:
        if flaws is None:
            methods = valid_methods(step, values, accepted)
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
        for other in outcomes:
            if same(value, other[0]):
                break
        else:
            outcomes.append((value, None, method))
    return outcomes


def same(one: Value, other: Value) -> bool:
    return bool(one == other) or (type(one) is float and abs(one - other) <= 1e-9 * abs(one))
