"""A student's own values: what they may have carried from each step into the next."""

import math
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from itertools import compress, islice, product

from problem_bank import Variant
from problem_bank.fairness import ends_of
from problem_bank.formula import FAILURES, Value, Values
from problem_bank.rights import Derived, Rights
from problem_bank.steps import Method, Step

# Blank steps multiply the possibilities. These bounds keep any sheet quick to mark.
_MOST_VALUES = 60
_MOST_COMBINATIONS = 400
# A look-up that is left blank may have come from any textbook's table.
_OTHER_BOOKS = (1.0, 0.985, 1.015, 0.97, 1.03)


#: A value that a student may hold, and the step at which an error entered it, if one did.
Own = tuple[Value, str | None]


class Working:
    """Worked out only on demand, since an answer that matches the key needs none of it."""

    def __init__(self, variant: Variant, accepted: Mapping[str, frozenset[str]]) -> None:
        self.variant = variant
        self.key = variant.values
        self._layout = variant.layout
        self.quantities = self._layout.quantities
        self.accepted = accepted
        #: For each answered step, how to list the values that the student may have carried on.
        self.carried: dict[str, Callable[[], list[Own]]] = {}
        #: The answers that are plainly possible, as they were typed.
        self.typed: dict[str, Own] = {}
        self._inputs = self._layout.inputs
        self._bounds: dict[str, tuple[float, float]] = {}
        self._own: dict[str, list[Own]] = {}
        self._derived: dict[str, list[Derived]] = {}
        self._rights: Rights = {}
        self._scratch: Values = {}

    def expected(self, step: Step) -> Value:
        if self.accepted:
            return self.rights(step)[0][0]
        return self.key[step.id]

    def rights(self, step: Step) -> list[Derived]:
        """The step's value by every method that counts."""
        if step.id not in self._layout.branching and not step.lookup:
            return [(self.key[step.id], None, step.methods[0])]
        self._rights = self._rights or self.variant.rights(self.accepted)
        return self._rights[step.id]

    def valid(self, step: Step) -> list[Derived]:
        """The right values, then those that follow from the student's own."""
        return self.rights(step) + self.derived(step)

    def own(self, name: str) -> list[Own]:
        values = self._own.get(name)
        if values is None:
            step = self.quantities[name]
            if name in self.carried:
                values = self.carried[name]()
            else:
                values = [(value, source) for value, source, _ in self.derived(step)]
                if step.lookup:
                    values += [(self.key[name] * book, None) for book in _OTHER_BOOKS]
            if step.kind == "number" and name in self._layout.step_ids:
                for value, _ in values:
                    if step.ends or step.at_most is not None or not value > 0:
                        values = [each for each in values if self.possible(step, each[0])]
                        break
            values = self._own[name] = _distinct(values, step) if len(values) > 3 else values
        return values

    def derived(self, step: Step) -> list[Derived]:
        """What each method that counts gives from the student's own values."""
        if step.id not in self._derived:
            self._derived[step.id] = self.results(step.methods, self.accepted.get(step.id))
        return self._derived[step.id]

    def direct(self, step: Step) -> list[Derived]:
        """The part of `derived` that is quickest to find: from the answers exactly as typed."""
        found: list[Derived] = []
        values = self._scratch = self._scratch or self.key.copy()
        for method in () if self.accepted else step.methods:
            source = None
            try:
                for name in self._inputs[method]:
                    values[name], entered = self.typed[name]
                    source = source or entered
                if method.when is None or method.when.of(values):
                    found.append((method.formula.of(values), source, method))
            except (KeyError, *FAILURES):
                return []
        return found

    def results(
        self, methods: Sequence[Method], accepted: Collection[str] | None = None
    ) -> list[Derived]:
        found: list[Derived] = []
        values = self._scratch = self._scratch or self.key.copy()
        known, inputs = self._own, self._inputs
        for method in methods:
            # Most inputs have one value, and only the others need combining.
            single = None
            several: dict[str, list[Own]] = {}
            for name in inputs[method]:
                owns = known[name] if name in known else self.own(name)
                if len(owns) == 1:
                    values[name], entered = owns[0]
                    single = single or entered
                else:
                    several[name] = owns
            when, formula = method.when, method.formula.of
            excluded = accepted is not None and method.id not in accepted
            for source in _combinations(values, several, single) if several else (single,):
                try:
                    if when is None or when.of(values):
                        if excluded and self._accepted_applies(methods, accepted or ()):
                            continue
                        found.append((formula(values), source, method))
                except FAILURES:
                    continue
        return found

    def _accepted_applies(self, methods: Sequence[Method], accepted: Collection[str]) -> bool:
        """A rubric narrows the methods only where one of its own applies."""
        return any(m.id in accepted and m.applies(self._scratch) for m in methods)

    def after_error(self, step: Step) -> bool:
        for method in step.methods:
            for name in self._inputs[method]:
                values = self.own(name)
                if not values or values[0][1]:
                    return True
        return False

    def possible(self, step: Step, value: float) -> bool:
        """False for an impossible or trivial value, from which nothing is followed."""
        key = self.key[step.id]
        if step.ends:
            low, high = self._bounds.get(step.id) or self._temperature_bounds(step)
            return low + 1e-6 < value < high - 1e-6
        if step.at_most is not None and value > max(step.at_most, key):
            return False
        return value > 0 or (value < 0 and (step.signed or key < 0)) or value == key

    def _temperature_bounds(self, step: Step) -> tuple[float, float]:
        # An end that is itself a result moves with the student's errors, so bounds nothing.
        fixed = [self.quantities.keys().isdisjoint(end.names) for end in step.ends]
        ends, key = list(compress(ends_of(step, self.key), fixed)), self.key[step.id]
        low = max([end for end in ends if end <= key], default=0.0)
        self._bounds[step.id] = low, min([end for end in ends if end > key], default=math.inf)
        return self._bounds[step.id]


def _combinations(
    values: Values, several: dict[str, list[Own]], source: str | None
) -> Iterator[str | None]:
    """Put each combination into `values` in turn, and yield where an error entered it."""
    if len(several) == 1:
        name, owns = several.popitem()
        for values[name], entered in owns:
            yield source or entered
        return
    for combination in islice(product(*several.values()), _MOST_COMBINATIONS):
        first = source
        for name, (value, entered) in zip(several, combination, strict=True):
            values[name] = value
            first = first or entered
        yield first


def _distinct(values: Sequence[Own], step: Step) -> list[Own]:
    found: dict[object, Own] = {}
    for own in values:
        value, source = own
        if type(value) is float:
            value = round(value, 3) if step.unit.absolute else f"{value:.3e}"
        if value not in found or (found[value][1] and not source):
            found[value] = own
    return list(found.values())[:_MOST_VALUES]
