"""Judge a typed formula by evaluating it and the key at the same sample points."""

import math
from collections.abc import Callable, Collection, Sequence
from functools import lru_cache

from grader import feedback
from grader.reading import Expression
from grader.result import Finding
from grader.rules import Rule
from grader.working import Own, Working
from problem_bank.draws import chance
from problem_bank.formula import FAILURES, Values
from problem_bank.formula.vocabulary import CONSTANTS, SCALE_ZERO
from problem_bank.layout import Layout
from problem_bank.steps import Method, Step

_POINTS = 32
_FEWEST_POINTS = 3
_CONSTANT_VALUES = {name: value for name, (value, _, _) in CONSTANTS.items()}


class Formulas:
    """The typed formulas of one sheet. A later one may follow from an earlier one."""

    def __init__(self, working: Working) -> None:
        self.working = working
        variant = working.variant
        words = tuple((n, v) for n, v in variant.values.items() if not isinstance(v, float))
        self.key_points = _sample_points(
            variant.layout, tuple(variant.template.spec.variable), words
        )
        self.own_points = [dict(point) for point in self.key_points]
        self.own_values: Values = _CONSTANT_VALUES | working.key
        self.sources: dict[str, str] = {}

    def judge(self, expression: Expression, rule: Rule) -> Finding:
        step = rule.step
        finding = self._verdict(expression, rule)
        finding.read = expression.text
        if finding.verdict == "incorrect" and not self._is_attempt(expression, step):
            self.working.carried[step.id] = list
        else:
            correct = finding.verdict == "correct"
            self._carry(expression, step, None if correct else finding.source or step.id)
        return finding

    def _is_attempt(self, expression: Expression, step: Step) -> bool:
        """Whether a wrong formula is at most one symbol off, and so worth following.

        Otherwise typing `b` for a length, and then the value of b, would earn marks.
        """
        typed = self._inputs(expression.names)
        return len(typed) > 1 and any(
            len(typed - wanted) <= 1 and len(wanted - typed) <= 1
            for wanted in (self._inputs(method.needs) for method in step.methods)
        )

    def _inputs(self, names: Collection[str]) -> set[str]:
        """The givens and variables that these names come down to."""
        found = set(names)
        for step in reversed(self.working.variant.layout.computed):
            if step.id in found:
                found = found - {step.id} | set(step.needs)
        return found

    def _carry(self, expression: Expression, step: Step, source: str | None) -> None:
        for point in self.own_points:
            point[step.id] = expression.evaluate(point)
        self.own_values[step.id] = expression.evaluate(self.own_values)
        upstream = next((self.sources[n] for n in self.sources if n in expression.names), None)
        own: list[Own] = [
            (expression.evaluate(_CONSTANT_VALUES | self.working.key), source),
            (self.own_values[step.id], source or upstream),
        ]
        if source:
            self.sources[step.id] = source
        else:
            own.append((self.working.key[step.id], None))
        self.working.carried[step.id] = lambda: [each for each in own if math.isfinite(each[0])]

    def _verdict(self, expression: Expression, rule: Rule) -> Finding:
        step = rule.step
        accepted = self.working.accepted.get(step.id)
        methods = [m for m in step.methods if accepted is None or m.id in accepted]

        def fits(method: Method, points: Sequence[Values], sign: float = 1.0) -> bool:
            return _applies(method, self.working.key) and _agree(
                lambda point: sign * expression.evaluate(point), method, points, rule
            )

        for method in methods:
            if fits(method, self.key_points):
                return Finding("correct", feedback.CORRECT, method=method.id)
        for method in methods:
            source = next((self.sources[n] for n in method.needs if n in self.sources), None)
            if source and fits(method, self.own_points):
                text = feedback.follows(self.working.quantities[source])
                return Finding("follow_through", text, method=method.id, source=source)
        for mistake in step.mistakes:
            if any(fits(form, self.key_points) for form in mistake.forms):
                return Finding("mistake", mistake.say, mistake=mistake.id, credit=mistake.credit)
        if any(fits(method, self.key_points, -1.0) for method in methods):
            return Finding("mistake", feedback.SLIPS["sign"], mistake="sign")
        return Finding("incorrect", feedback.incorrect(step, False))


def _applies(method: Method, values: Values) -> bool:
    try:
        return method.applies(values)
    except FAILURES:
        return False


def _value(method: Method, point: Values) -> float:
    try:
        return float(method.formula.of(point))
    except FAILURES:
        return math.nan


def _agree(
    typed: Callable[[Values], float], method: Method, points: Sequence[Values], rule: Rule
) -> bool:
    ratios: list[float] = []
    for point in points:
        wanted = _value(method, point)
        if not math.isfinite(wanted) or not wanted:
            continue
        ratios.append(typed(point) / wanted)
        factor = ratios[0] if rule.step.scale else 1.0
        if not (0 < factor < math.inf and abs(ratios[-1] / factor - 1) <= rule.tolerance + 1e-9):
            return False
        if len(ratios) == 3 * _FEWEST_POINTS:
            break
    return len(ratios) >= _FEWEST_POINTS


@lru_cache(maxsize=64)
def _sample_points(
    layout: Layout, variables: tuple[str, ...], words: tuple[tuple[str, object], ...]
) -> list[Values]:
    """Each given and variable between 0.4 and 2.5, with all that is computed from them."""
    points: list[Values] = [{**_CONSTANT_VALUES, SCALE_ZERO: 0.0} for _ in range(_POINTS)]
    for name in (*layout.givens, *variables):
        for point, luck in zip(points, chance(name, _POINTS), strict=True):
            point[name] = 2.5 ** (luck / 2**63 - 1)
    for point in points:
        point.update(words)
        for step in layout.computed:
            if step.id not in point or isinstance(point[step.id], float):
                point[step.id] = _key_at(step, point)
    return points


def _key_at(step: Step, point: Values) -> float:
    return next((_value(m, point) for m in step.methods if _applies(m, point)), math.nan)
