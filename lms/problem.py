"""A variant as it is set on paper or in another system: what is asked, and what is accepted."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from problem_bank import Variant
from problem_bank.rights import right_values
from problem_bank.steps import Step
from problem_bank.tolerance import TOLERANCE, allowance


class Range(NamedTuple):
    """In the step's own unit."""

    low: float
    high: float


@dataclass(frozen=True, slots=True)
class Problem:
    variant: Variant
    #: Each step that is asked, with its points.
    asked: Sequence[tuple[Step, float]]
    #: By step, where a rubric departs from the template.
    tolerances: Mapping[str, float] = field(default_factory=dict)
    methods: Mapping[str, Collection[str]] = field(default_factory=dict)
    #: By step, the share of its points that each verdict earns. The marking scheme prints it.
    credits: Mapping[str, Mapping[str, float]] = field(default_factory=dict)

    @property
    def points(self) -> float:
        return sum(points for _, points in self.asked)

    def tolerance(self, step: Step) -> float:
        return self.tolerances.get(step.id, step.tolerance or TOLERANCE)

    def accepted(self) -> dict[str, list[Range]]:
        """For each numeric step, the answers that are right by some valid method."""
        values = self.variant.values
        rights = right_values(self.variant.layout, values, self.methods)
        accepted = {}
        for step, _ in self.asked:
            if step.kind != "number":
                continue
            ends = [end.of(values) for end in step.ends]
            merged: list[Range] = []
            for value in sorted(value for value, _, _ in rights[step.id]):
                margin = allowance(value, ends, self.tolerance(step))
                low, high = step.unit.from_si(value - margin), step.unit.from_si(value + margin)
                if merged and low <= merged[-1].high:
                    low = merged.pop().low
                merged.append(Range(low, high))
            accepted[step.id] = merged
        return accepted
