"""A student's own values: what they may have carried from each step into the next."""

import itertools
import math
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from problem_bank import Variant
from problem_bank.fairness import ends_of
from problem_bank.formula import FAILURES, Value, Values
from problem_bank.key import Right, right_values, valid_methods
from problem_bank.steps import Method, Mistake, Step

# Blank steps multiply the possibilities. These bounds keep any sheet quick to mark.
_MOST_VALUES = 60
_MOST_COMBINATIONS = 400


class Own(NamedTuple):
    value: Value
    #: The step at which an error entered this value, if one did.
    source: str | None = None
    method: Method | None = None


class Working:
    """Worked out only on demand, since an answer that matches the key needs none of it."""

    def __init__(self, variant: Variant, accepted: Mapping[str, Collection[str]]) -> None:
        self.variant = variant
        self.key = variant.values
        self.quantities = variant.layout.quantities
        self.accepted = accepted
        #: For each answered step, how to list the values that the student may have carried on.
        self.carried: dict[str, Callable[[], list[Own]]] = {}
        self._own: dict[str, list[Own]] = {}
        self._derived: dict[str, list[Own]] = {}
        self._rights: dict[str, list[Right]] | None = None

    def rights(self, step: Step) -> list[Right]:
        """The step's value by every method that counts."""
        if self._rights is None:
            name = frozenset(self.accepted.items())
            if name not in self.variant.memo:
                self.variant.memo[name] = right_values(self.variant.layout, self.key, self.accepted)
            self._rights = self.variant.memo[name]
        return self._rights[step.id]

    def expected(self, step: Step) -> Value:
        return self.rights(step)[0].value if self.accepted else self.key[step.id]

    def own(self, step: Step) -> list[Own]:
        if step.id not in self._own:
            if step.id in self.carried:
                values = self.carried[step.id]()
            else:
                values = [Own(self.key[step.id])] * step.lookup + self.derived(step)
            if step.kind == "number" and step.id in self.variant.layout.step_ids:
                values = [own for own in values if self.possible(step, own.value)]
            self._own[step.id] = _distinct(values, step)
        return self._own[step.id]

    def derived(self, step: Step) -> list[Own]:
        """What each method that counts gives from the student's own values."""
        if step.id not in self._derived:
            self._derived[step.id] = self.by_methods(step, self.accepted.get(step.id))
        return self._derived[step.id]

    def by_methods(self, step: Step, accepted: Collection[str] | None) -> list[Own]:
        found = []
        for method in step.methods:
            for value, source, values in self._results(method):
                if accepted is None or method.id in accepted or _only(step, values, accepted):
                    found.append(Own(value, source, method))
        return found

    def mistaken(self, step: Step) -> Iterator[tuple[Mistake, Own]]:
        """What each listed mistake gives from the student's own values."""
        for mistake in step.mistakes:
            for form in mistake.forms:
                for value, source, _ in self._results(form):
                    yield mistake, Own(value, source)

    def after_error(self, step: Step) -> bool:
        inputs = [self.quantities[name] for name in step.needs if name in self.quantities]
        return any(not self.own(each) or self.own(each)[0].source for each in inputs)

    def possible(self, step: Step, value: float) -> bool:
        """False for an impossible or trivial value, from which nothing is followed."""
        key = self.key[step.id]
        if step.ends:
            # An end that is itself a result moves with the student's errors, so bounds nothing.
            fixed = [self.quantities.keys().isdisjoint(end.names) for end in step.ends]
            ends = itertools.compress(ends_of(step, self.key), fixed)
            return value > 0 and all((value - e) * math.copysign(1, key - e) > 1e-6 for e in ends)
        if step.at_most is not None and value > max(step.at_most, key):
            return False
        return value > 0 or (value < 0 and (step.signed or key < 0)) or value == key

    def _results(self, method: Method) -> Iterator[tuple[Value, str | None, Values]]:
        values = dict(self.key)
        names = [name for name in method.needs if name in self.quantities]
        choices = [self.own(self.quantities[name]) for name in names]
        for combination in itertools.islice(itertools.product(*choices), _MOST_COMBINATIONS):
            source = None
            for name, own in zip(names, combination, strict=True):
                values[name] = own.value
                source = source or own.source
            try:
                if method.when is None or method.when.of(values):
                    value = method.formula.of(values)
                    if type(value) is not float or math.isfinite(value):
                        yield value, source, values
            except FAILURES:
                continue


def _only(step: Step, values: Values, accepted: Collection[str]) -> bool:
    """Whether none of the accepted methods applies here, so that the others must count."""
    try:
        return not any(method.id in accepted for method in valid_methods(step, values, accepted))
    except FAILURES:
        return False


def _distinct(values: Sequence[Own], step: Step) -> list[Own]:
    if len(values) < 2:
        return list(values)
    found: dict[object, Own] = {}
    for own in values:
        value = own.value
        if type(value) is float:
            value = round(value, 3) if step.unit.absolute else f"{value:.4e}"
        if value not in found or (found[value].source and not own.source):
            found[value] = own
    return list(found.values())[:_MOST_VALUES]
