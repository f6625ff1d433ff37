"""Marking outside any assignment. It reveals keys, so it is for staff only."""

from collections.abc import Mapping
from typing import Annotated

from pydantic import BeforeValidator, ConfigDict, Field

from gradebook.actors import Actor
from gradebook.answers import checked_answers
from gradebook.database import Database
from gradebook.errors import Forbidden
from gradebook.problem_specs import Givens, ProblemSpec, chosen_template, template_faults
from gradebook.results import ResultJson
from grader import mark
from grader.json_answers import Answer
from problem_bank import Template, deal
from problem_bank.library import bundled, bundled_ids
from problem_bank.schema import Properties, System


class LooseSubmission(ProblemSpec):
    """A submission that names its own variant, by a seed or by its givens."""

    # A dealt variant with answers added is a submission, whatever else it holds.
    model_config = ConfigDict(extra="ignore")

    givens: Annotated[Givens, BeforeValidator(lambda pinned: pinned or {})] = Field(
        default_factory=dict
    )
    student: str | int | None = None
    seed: Annotated[int, Field(gt=-(10**100), lt=10**100)] | None = None
    units: System | None = None
    properties: Properties = "printed"
    decimal_comma: bool = False
    answers: Mapping[str, Answer]


def list_templates(actor: Actor) -> list[Template]:
    _require_staff(actor)
    return [bundled(template_id) for template_id in bundled_ids()]


def mark_loose(db: Database, actor: Actor, sent: LooseSubmission) -> ResultJson:
    _require_staff(actor)
    template = chosen_template(db, sent.template, sent.template_text)
    with template_faults():
        sent.rubric.check(template)
        variant = deal(
            template, sent.seed, givens=sent.givens, units=sent.units, properties=sent.properties
        )
        answers = checked_answers(variant, sent.answers, sent.decimal_comma)
        result = mark(variant, answers, sent.rubric, decimal_comma=sent.decimal_comma)
    return {"student": sent.student, **result.to_json()}


def _require_staff(actor: Actor) -> None:
    if not actor.is_staff:
        raise Forbidden("Only staff may do this.")
