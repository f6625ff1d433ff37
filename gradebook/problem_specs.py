"""What an instructor asks for as a problem, and the trial that it passes before it is stored."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from pydantic import BaseModel, ConfigDict, Field, FiniteFloat, StrictBool

from gradebook.authoring.admission import admitted
from gradebook.database import Database
from gradebook.errors import Invalid
from gradebook.materials import store_template
from gradebook.policy import Policy
from grader import Rubric
from grader.rubric import RubricError
from problem_bank import DealError, Template, TemplateError, deal
from problem_bank.library import bundled

Givens = dict[str, StrictBool | FiniteFloat | str]


class ProblemSpec(BaseModel):
    """A problem to set. It takes either `template` or `template_text`."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    template: str | None = Field(
        default=None, description="A bundled template's id.", examples=["pin_fin"]
    )
    template_text: str | None = Field(default=None, description="A template of your own, as TOML.")
    rubric: Rubric = Field(default_factory=Rubric)
    givens: Givens = Field(
        default_factory=dict, description="Values to pin: SI with °C, or text with a unit."
    )


@contextmanager
def template_faults() -> Iterator[None]:
    """Turn the complaints of the problem bank and the grader into a refusal."""
    try:
        yield
    except (TemplateError, DealError, RubricError) as error:
        raise Invalid(str(error)) from None


def chosen_template(db: Database, template: str | None, text: str | None) -> Template:
    if (template is None) == (text is None):
        raise Invalid("Give either a template's id or a template's text.")
    with template_faults():
        return bundled(template) if template is not None else admitted(db, text or "")


def prepared(
    db: Database, template: Template, rubric: Rubric, givens: Mapping[str, Any], policy: Policy
) -> dict[str, Any]:
    """A problem's columns, once a trial deal has shown that students can be dealt it.

    Dealing may take seconds, so call this before a transaction begins.
    """
    with template_faults():
        rubric.check(template)
        sample = deal(template, 0, givens=givens, units=policy.units, properties=policy.properties)
        max_score = sum(points for _, points in rubric.asked(sample))
    store_template(db, template)
    return {
        "template": template.id,
        "title": template.title,
        "template_hash": template.hash,
        "rubric": rubric.model_dump_json(exclude_unset=True),
        "givens": dict(givens),
        "max_score": round(max_score, 6),
    }


def prepared_spec(db: Database, spec: ProblemSpec, policy: Policy) -> dict[str, Any]:
    template = chosen_template(db, spec.template, spec.template_text)
    return prepared(db, template, spec.rubric, spec.givens, policy)
