"""An instructor's rubric: points, tolerances, credits, and what counts."""

from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field

from grader.result import Verdict
from grader.rules import Rules, rules_for
from problem_bank import Template, Variant
from problem_bank.formula.dimensions import suggestion
from problem_bank.schema import Name
from problem_bank.steps import Step

Share = Annotated[float, Field(ge=0, le=1, allow_inf_nan=False)]


class RubricError(ValueError):
    """A rubric cannot be read, or names what its template does not have."""


class _Settings(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, use_attribute_docstrings=True)

    points: float | None = Field(default=None, ge=0, le=10_000, allow_inf_nan=False)
    """For a step, its points. For a problem, its total, to which the steps are scaled."""
    tolerance: float | None = Field(default=None, ge=0, le=0.5, allow_inf_nan=False)
    """As a fraction: 0.02 is 2%."""
    credit: dict[Verdict | Literal["slip"], Share] = {}
    """The share of the points that a verdict earns. `slip` is a general slip."""
    methods: list[Name] | None = Field(default=None, min_length=1, max_length=100)
    """The ids of the methods that count."""
    require_units: bool | None = None
    """Whether a unit must be typed."""


class StepRubric(_Settings):
    """What differs for one step."""

    asked: bool = True
    """A step that is not asked is computed from the student's own values."""


class Rubric(_Settings):
    """How to mark one problem. Everything has a default."""

    rounding: float | None = Field(default=None, ge=0, le=0.5, allow_inf_nan=False)
    """How far off a correctly rounded value may be: 0.05 by default."""
    steps: dict[Name, StepRubric] = Field(default={}, max_length=100)

    def check(self, template: Template) -> None:
        """Raises RubricError if this rubric does not fit `template`."""
        steps = {step.id: step for step in all_steps(template)}
        for name, settings in self.steps.items():
            if name not in steps:
                raise RubricError(f"{template.id} has no step {name}{suggestion(name, steps)}")
            _check_methods(settings.methods, [steps[name]], f"step {name} of {template.id}")
        _check_methods(self.methods, list(steps.values()), template.id)
        if not any(self.steps.get(name, StepRubric()).asked for name in template.spec.step):
            raise RubricError(f"the rubric asks for no step of {template.id}")

    def asked(self, variant: Variant) -> list[tuple[Step, float]]:
        """The steps that a student answers, each with its points."""
        return [(rule.step, rule.points) for rule in self.rules(variant).asked]

    def rules(self, variant: Variant) -> Rules:
        return rules_for(self, variant.layout)


def all_steps(template: Template) -> tuple[Step, ...]:
    """A template's steps, with those that only look-up mode has."""
    return template.layout(template.units, template.layout(template.units).tabulated).steps


def _check_methods(methods: list[str] | None, steps: list[Step], owner: str) -> None:
    known = dict.fromkeys(method.id for step in steps for method in step.methods)
    for method in methods or []:
        if method not in known:
            raise RubricError(f"{owner} has no method {method}; it has {', '.join(known)}")
