"""A step of a problem: what is asked, each valid way to get it, and the usual mistakes."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

from problem_bank.formula import Formula, Value, Values
from problem_bank.units import ZERO_CELSIUS, Unit


@dataclass(frozen=True, slots=True, eq=False)
class Method:
    id: str
    title: str
    formula: Formula
    when: Formula | None = None
    #: The names that its formula and its condition use.
    needs: tuple[str, ...] = field(init=False)

    def __post_init__(self) -> None:
        names = dict.fromkeys(name for formula in self.formulas for name in formula.names)
        object.__setattr__(self, "needs", tuple(names))

    @property
    def formulas(self) -> tuple[Formula, ...]:
        return (self.formula, self.when) if self.when else (self.formula,)

    def applies(self, values: Values) -> bool:
        return self.when is None or bool(self.when.of(values))


@dataclass(frozen=True, slots=True, eq=False)
class Mistake:
    id: str
    say: str
    credit: float | None
    #: The wrong ways to compute the step that count as this mistake.
    forms: tuple[Method, ...]


@dataclass(frozen=True, eq=False)
class Step:
    """A step, or a working value that is not asked for."""

    id: str
    label: str
    symbol: str
    unit: Unit
    methods: tuple[Method, ...]
    kind: Literal["number", "choice", "formula"] = "number"
    #: The names that its methods use.
    needs: tuple[str, ...] = ()
    points: float = 0.0
    hint: str = ""
    if_wrong: str = ""
    mistakes: tuple[Mistake, ...] = ()
    tolerance: float | None = None
    ends: tuple[Formula, ...] = ()
    signed: bool = False
    at_most: float | None = None
    choices: Mapping[str, str] = field(default_factory=dict)
    symbols: tuple[str, ...] = ()
    scale: bool = False
    #: A property that the student looks up.
    lookup: bool = False

    @cached_property
    def of(self) -> Callable[[Values], Value]:
        """Computes the step by its key method."""
        first = self.methods[0]
        if first.when is None:
            return first.formula.of
        return lambda values: self.key_method(values).formula.of(values)

    @cached_property
    def plain(self) -> bool:
        """Whether it has one method, with no condition, range or boundary."""
        first, *others = self.methods
        return not (others or first.when or first.formula.has_limits)

    @cached_property
    def conditional(self) -> bool:
        return any(method.when for method in self.methods)

    @cached_property
    def mistake_of(self) -> dict[Method | None, Mistake]:
        return {form: mistake for mistake in self.mistakes for form in mistake.forms}

    @cached_property
    def wrong_ways(self) -> tuple[Method, ...]:
        """Every form of every mistake."""
        return tuple(form for mistake in self.mistakes for form in mistake.forms)

    def key_method(self, values: Values) -> Method:
        for method in self.methods:
            if method.when is None or method.when.of(values):
                return method
        raise ValueError("none of its methods applies")

    def to_json(self) -> dict[str, Any]:
        shown: dict[str, Any] = {
            "id": self.id,
            "label": self.label,
            "unit": self.unit.name,
            "points": self.points,
            "kind": self.kind,
        }
        if self.choices:
            shown["choices"] = list(self.choices)
        if self.symbols:
            shown["symbols"] = list(self.symbols)
        return shown


def json_value(value: Value, unit: Unit) -> Value:
    """A value as JSON carries it: coherent SI, but temperatures in °C."""
    return round(value - ZERO_CELSIUS, 10) if unit.absolute else value
