"""Every value that a step can rightly have, by any mix of valid methods."""

from collections.abc import Collection, Mapping, Sequence

from problem_bank.formula import FAILURES, Value, Values
from problem_bank.formula.guards import Flaw
from problem_bank.key import cause_of
from problem_bank.layout import Layout
from problem_bank.steps import Method, Step

_MOST_SOLUTIONS = 400

#: A value of a step, the step at which an error entered it (None in a right one), and its method.
Derived = tuple[Value, str | None, Method | None]
Rights = dict[str, list[Derived]]


def right_values(
    layout: Layout,
    key: Values,
    accepted: Mapping[str, Collection[str]] | None = None,
    flaws: list[Flaw] | None = None,
) -> Rights:
    """Each quantity's value in every solution that valid methods give, the key's first.

    With `flaws`, adds to it each range and boundary that any of those solutions offends.
    """
    solutions = [key.copy()]
    varying: set[str] = set()
    rights: Rights = {}
    for name in layout.lookups:
        rights[name] = [(key[name], None, None)]
    for step in layout.computed:
        name, shared = step.id, varying.isdisjoint(step.needs)
        if not step.plain:
            found = _branch(
                step, solutions, shared, accepted.get(name) if accepted else None, flaws
            )
        else:
            found = [] if shared else _plain_outcomes(step, solutions, flaws)
        if not found:
            found.append((key[name], None, step.methods[0]))
        elif len(found) > 1 or found[0][0] != key[name]:
            varying.add(name)
        rights[name] = found
    return rights


def _plain_outcomes(step: Step, solutions: list[Values], flaws: list[Flaw] | None) -> list[Derived]:
    found: list[Derived] = []
    name, compute, method = step.id, step.of, step.methods[0]
    for solution in solutions:
        try:
            solution[name] = value = compute(solution)
            found.append((value, None, method))
        except FAILURES as error:
            if flaws is not None:
                flaws.append(Flaw(f"{name} cannot be computed by every method: {cause_of(error)}"))
    return found


def _branch(
    step: Step,
    solutions: list[Values],
    shared: bool,
    accepted: Collection[str] | None,
    flaws: list[Flaw] | None,
) -> list[Derived]:
    """Compute the step in each solution, adding a solution for each method that differs."""
    name = step.id
    found: list[Derived] = []
    outcomes: list[Derived] | None = None
    sift = step.conditional or accepted is not None
    for solution in solutions[:]:
        if outcomes is None or not shared:
            methods = _counting(step, solution, accepted, flaws) if sift else step.methods
            outcomes = _outcomes(name, methods, solution, flaws)
            found += outcomes
        if outcomes:
            solution[name] = outcomes[0][0]
            if len(outcomes) > 1 and len(solutions) < _MOST_SOLUTIONS:
                for value, _, _ in outcomes[1:]:
                    solutions.append(solution.copy())
                    solutions[-1][name] = value
    return found


def _counting(
    step: Step, values: Values, accepted: Collection[str] | None, flaws: list[Flaw] | None
) -> list[Method]:
    """The methods that count here. A rubric narrows them only where one of its own applies."""
    try:
        if flaws is not None:
            return [m for m in step.methods if m.when is None or m.when.guarded(values, flaws)]
        methods = [m for m in step.methods if m.when is None or m.when.of(values)]
    except FAILURES:
        return []
    return methods if accepted is None else [m for m in methods if m.id in accepted] or methods


def _outcomes(
    name: str, methods: Sequence[Method], values: Values, flaws: list[Flaw] | None
) -> list[Derived]:
    """The different values that these methods give."""
    outcomes: list[Derived] = []
    for method in methods:
        formula = method.formula
        try:
            value = formula.of(values) if flaws is None else formula.guarded(values, flaws)
        except FAILURES as error:
            if flaws is not None:
                flaws.append(Flaw(f"{name} by {method.id} cannot be computed: {cause_of(error)}"))
            continue
        for other in outcomes:
            if same(value, other[0]):
                break
        else:
            outcomes.append((value, None, method))
    return outcomes


def same(one: Value, other: Value) -> bool:
    return True if one == other else type(one) is float and abs(one - other) <= 1e-9 * abs(one)
