"""A loaded template."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from problem_bank.formula import Formula
from problem_bank.layout import Layout
from problem_bank.schema import System, TemplateSpec


@dataclass(frozen=True, eq=False, repr=False)
class Template:
    """One problem, from which variants are dealt. Get one from `load_template`."""

    id: str
    title: str
    topic: str
    summary: str
    #: The system of units that it is dealt in by default.
    units: System
    #: The TOML that it was read from, and where that came from.
    text: str
    source: str
    spec: TemplateSpec
    systems: Mapping[System, Layout]
    requires: tuple[tuple[Formula, str], ...]
    first_guesses: Mapping[str, Formula]
    story_conditions: Mapping[str, Formula]
    _layouts: dict[tuple[System, frozenset[str]], Layout] = field(default_factory=dict)

    @cached_property
    def hash(self) -> str:
        return hashlib.sha256(self.text.encode()).hexdigest()

    @cached_property
    def early_requires(self) -> tuple[tuple[Formula, str], ...]:
        """The rules about drawn givens alone, which can refuse a draw before it is solved."""
        drawn = {given.id for given in self.systems[self.units].givens.values() if given.options}
        return tuple(rule for rule in self.requires if drawn.issuperset(rule[0].names))

    def layout(self, system: System, lookups: frozenset[str] = frozenset()) -> Layout:
        if not lookups:
            return self.systems[system]
        if (system, lookups) not in self._layouts:
            self._layouts[system, lookups] = replace(self.systems[system], lookups=lookups)
        return self._layouts[system, lookups]

    def __repr__(self) -> str:
        return f"<Template {self.id}>"
