"""A rubric worked out for each step, with every default filled in."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from problem_bank.layout import Layout
from problem_bank.steps import Step
from problem_bank.tolerance import TOLERANCE
from problem_bank.units import TEMPERATURE

if TYPE_CHECKING:
    from grader.rubric import Rubric

CREDIT = {
    "blank": 0.0,
    "unreadable": 0.0,
    "correct": 1.0,
    "follow_through": 1.0,
    "mistake": 0.25,
    "slip": 0.5,
    "close": 0.5,
    "incorrect": 0.0,
}
ROUNDING = 0.05


@dataclass(frozen=True, slots=True)
class Rule:
    step: Step
    points: float
    tolerance: float
    rounding: float
    #: The larger of those two.
    widest: float
    credit: Mapping[str, float]
    #: The rubric sets the credit for a mistake, so the template's own credits give way.
    overrides_mistakes: bool
    needs_unit: bool
    #: A temperature or a difference of two.
    in_degrees: bool
    #: The id of the key's method, if that is the same in every variant.
    usual_method: str | None


@dataclass(frozen=True, slots=True)
class Rules:
    asked: tuple[Rule, ...]
    max_score: float
    #: The methods that count, for the steps at which some do not.
    accepted: Mapping[str, frozenset[str]]


_known: dict[tuple[str, Layout], Rules] = {}
_MOST_KNOWN = 1024


def rules_for(rubric: "Rubric", layout: Layout) -> Rules:
    key = rubric.model_dump_json() if rubric.model_fields_set else "", layout
    rules = _known.get(key)
    if rules is None:
        if len(_known) >= _MOST_KNOWN:
            _known.clear()
        rules = _known[key] = _work_out(rubric, layout)
    return rules


def _work_out(rubric: "Rubric", layout: Layout) -> Rules:
    asked, accepted = [], {}
    for step in layout.steps:
        own = rubric.steps.get(step.id)
        ids = {method.id for method in step.methods}
        if counting := ids.intersection((own and own.methods) or rubric.methods or ()):
            accepted[step.id] = frozenset(counting)
        if own is None or own.asked:
            asked.append(_rule(rubric, step))
    total = sum(rule.points for rule in asked)
    if rubric.points is not None and total:
        asked = [replace(rule, points=rule.points * rubric.points / total) for rule in asked]
    return Rules(tuple(asked), round(sum(rule.points for rule in asked), 6), accepted)


def _rule(rubric: "Rubric", step: Step) -> Rule:
    own = rubric.steps.get(step.id)
    # A tolerance for the whole problem never narrows one that a table or a chart makes necessary.
    tolerance = TOLERANCE if rubric.tolerance is None else rubric.tolerance
    tolerance = max(tolerance, step.tolerance or 0)
    credit = dict(CREDIT)
    for settings in (rubric, own) if own else (rubric,):
        # A general slip has the verdict `mistake`, so that credit covers it unless `slip` is set.
        credit["slip"] = settings.credit.get("mistake", credit["slip"])
        credit |= {str(verdict): share for verdict, share in settings.credit.items()}
    units = own.require_units if own and own.require_units is not None else rubric.require_units
    if own and own.tolerance is not None:
        tolerance = own.tolerance
    rounding = ROUNDING if rubric.rounding is None else rubric.rounding
    return Rule(
        step=step,
        points=own.points if own and own.points is not None else step.points,
        tolerance=tolerance,
        rounding=rounding,
        widest=max(tolerance, rounding),
        credit=credit,
        overrides_mistakes="mistake" in rubric.credit or bool(own and "mistake" in own.credit),
        needs_unit=bool(units) and any(step.unit.dimension),
        in_degrees=step.unit.dimension == TEMPERATURE,
        usual_method=next((m.id for m in step.methods[:1] if m.when is None), None),
    )
