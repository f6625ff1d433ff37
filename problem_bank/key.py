"""Compute a variant's key."""

import math
from collections.abc import Callable
from functools import lru_cache

from problem_bank.errors import DealError, OutOfRange
from problem_bank.formula import FAILURES, Value, Values
from problem_bank.formula.vocabulary import SCALE_ZERO
from problem_bank.givens import Given
from problem_bank.layout import Layout
from problem_bank.steps import Step
from problem_bank.template import Template
from problem_bank.units import unit_of

_MOST_ROUNDS = 60
#: Under 0.01 K at room temperature, which moves no property by a printed digit's worth.
_SETTLED = 2e-5
_ENDLESS = (math.inf, -math.inf)
_SCALES = {"si": "degC", "us": "degF"}

Program = list[tuple[str, Callable[[Values], Value]]]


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
        raise DealError(f"{name} cannot be computed: {cause_of(error)}") from None


def cause_of(error: Exception) -> str:
    """Why a formula failed, in an author's words."""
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
        raise DealError(f"a first guess cannot be computed: {cause_of(error)}") from None
    for round_number in range(_MOST_ROUNDS):
        values.update(guesses)
        _run(cycle, values)
        for name, guess in guesses.items():
            if not math.isclose(values[name], guess, rel_tol=_SETTLED):
                break
        else:
            return
        # Half steps calm an iteration that swings.
        share = 1.0 if round_number < 8 else 0.5
        guesses = {name: old + share * (values[name] - old) for name, old in guesses.items()}
    raise DealError(f"the iteration of {', '.join(guesses)} does not settle")
