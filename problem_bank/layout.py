"""A template's givens and steps as one student meets them: in SI or US, printed or looked up."""

from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

from problem_bank.fluids import PROPERTY_LABELS
from problem_bank.formula import Values
from problem_bank.givens import Given
from problem_bank.schema import System
from problem_bank.steps import Method, Step

#: Textbooks' tables differ by up to 4.4%.
LOOKUP_TOLERANCE = 0.05
LOOKUP_POINTS = 0.5


@dataclass(frozen=True, eq=False)
class Layout:
    system: System
    givens: Mapping[str, Given]
    #: Computed givens, working values and steps, each after all that it needs.
    order: tuple[Given | Step, ...]
    #: The ids of the template's steps, as opposed to its working values.
    asked: tuple[str, ...]
    #: Results that a property depends on, although they depend on that property.
    iterated: frozenset[str]
    #: The properties that the student looks up.
    lookups: frozenset[str] = frozenset()

    @cached_property
    def computed(self) -> tuple[Step, ...]:
        """Working values and steps, in the order of computing."""
        return tuple(node for node in self.order if isinstance(node, Step))

    @cached_property
    def quantities(self) -> dict[str, Step]:
        """Everything that a student works out for themselves."""
        looked_up = [self._lookup(g) for g in self.givens.values() if g.id in self.lookups]
        return {step.id: step for step in (*looked_up, *self.computed)}

    @cached_property
    def steps(self) -> tuple[Step, ...]:
        """The steps in order, each look-up just before the first step that needs it."""
        names: dict[str, None] = {}
        for name in self.asked:
            needed = self.upstream(self.quantities[name].needs)
            names |= dict.fromkeys([*(g for g in self.givens if g in needed & self.lookups), name])
        return tuple(self.quantities[name] for name in names)

    @cached_property
    def step_ids(self) -> frozenset[str]:
        return frozenset(step.id for step in self.steps)

    @cached_property
    def tabulated(self) -> frozenset[str]:
        """The properties that look-up mode turns into steps."""
        used = self.upstream(self.asked)
        return frozenset(g.id for g in self.givens.values() if g.can_be_looked_up and g.id in used)

    @cached_property
    def seeded(self) -> tuple[str, ...]:
        """The printed givens that only a seed or a pin can supply."""
        hidden = {name for name, given in self.givens.items() if given.hidden}
        return tuple(
            name
            for name, given in self.givens.items()
            if not given.hidden
            and (
                hidden.intersection(given.formula.names)
                if given.formula
                else len(given.options) > 1
            )
        )

    @cached_property
    def drawn_hidden(self) -> tuple[str, ...]:
        return tuple(g.id for g in self.givens.values() if g.hidden and g.options)

    @cached_property
    def fixed(self) -> Values:
        """The givens that are the same for everyone."""
        return {g.id: g.options[0] for g in self.givens.values() if len(g.options) == 1}

    @cached_property
    def branching(self) -> frozenset[str]:
        """The quantities whose right value may depend on a choice of method."""
        found: set[str] = set()
        for step in self.computed:
            if len(step.methods) > 1 or not found.isdisjoint(step.needs):
                found.add(step.id)
        return frozenset(found)

    @cached_property
    def inputs(self) -> dict[Method, tuple[str, ...]]:
        """For each method and mistake, the names whose values depend on the student."""
        moving = set(self.step_ids | self.branching)
        for step in self.computed:
            if not moving.isdisjoint(step.needs):
                moving.add(step.id)
        return {
            way: tuple(name for name in way.needs if name in moving)
            for step in self.quantities.values()
            for way in (*step.methods, *step.wrong_ways)
        }

    def missing(self, pinned: Container[str]) -> list[str]:
        return [name for name in self.seeded if name not in pinned]

    def upstream(self, names: Iterable[str]) -> set[str]:
        """`names` and all that they are computed from, as far back as the givens."""
        found = set(names)
        for step in reversed(self.computed):
            if step.id in found:
                found.update(step.needs)
        return found

    def _lookup(self, given: Given) -> Step:
        assert given.formula
        # An iterated temperature is typed after its properties, so they cannot follow from it.
        follows = self.iterated.isdisjoint(given.formula.names)
        what = f"{PROPERTY_LABELS[given.tabulated]} of {given.fluid}"
        where = f" at {given.at}" if given.at else ""
        return Step(
            id=given.id,
            label=what + where,
            symbol=given.symbol,
            unit=given.unit,
            methods=(Method("table", "", given.formula),) if follows else (),
            needs=given.formula.names if follows else (),
            points=LOOKUP_POINTS,
            hint=f"Interpolate in the table for {given.fluid}{where}.",
            if_wrong="Check the temperature at which you read the table, and its power of ten.",
            tolerance=LOOKUP_TOLERANCE,
            lookup=True,
        )
