"""One problem's rubric and pinned givens."""

import re
from typing import Any

from fastapi import Response

from api.pages.assignments import problem_in
from api.pages.catalogue import Offer, catalogue
from api.pages.forms import REFUSALS, Form, FormError, Posted
from api.pages.rendering import page_router, redirect, render
from api.pages.visits import CourseVisit, Instructor
from gradebook.assignments import Assignment
from gradebook.problems import Problem, problem_template, update_problem
from gradebook.regrades import start_regrade
from gradebook.submissions import list_submissions
from grader import Rubric
from grader.rubric import StepRubric
from grader.rules import CREDIT, ROUNDING
from problem_bank import Template
from problem_bank.layout import Layout
from problem_bank.pins import read_pins
from problem_bank.steps import Step
from problem_bank.tolerance import TOLERANCE

router = page_router("/courses/{course_id}/problems/{problem_id}/rubric")

_CREDITS = {
    "follow_through": "Follows an earlier error",
    "mistake": "Known mistake",
    "slip": "Sign, power of ten, °C for K",
    "close": "Close",
}
_BARE_NUMBER = re.compile(r"[-+−]?[\d.]+(?:[eE][-+]?\d+)?")


@router.get("")
def rubric_page(visit: Instructor, problem_id: int) -> Response:
    return _page(visit, *problem_in(visit, problem_id))


@router.post("")
def save(visit: Instructor, form: Posted, problem_id: int) -> Response:
    db, actor = visit.db, visit.actor
    assignment, problem = problem_in(visit, problem_id)
    template = problem_template(db, actor, problem.id)
    layout = _layout(template, assignment, problem)
    newer = _newer(visit, template) if "newer" in form else None
    try:
        rubric = _rubric(form, problem.rubric or {}, layout.steps)
        update_problem(
            db,
            actor,
            problem.id,
            template_text=newer.template.text if newer else None,
            rubric=rubric,
            givens=_givens(form, template, layout, problem),
            redeal="redeal" in form,
        )
    except REFUSALS as error:
        dealt = getattr(error, "code", "") == "already_dealt"
        return _page(visit, assignment, problem, dealt=dealt, **form.refused(error))
    changed = newer or rubric != Rubric.model_validate(problem.rubric or {})
    if changed and list_submissions(db, actor, problem.id, limit=1):
        regrade = start_regrade(db, actor, problem.id)
        done = "Saved. Earlier attempts are marked again only when you apply this regrade."
        return redirect(visit, f"{visit.url}/regrades/{regrade.id}", done)
    return redirect(visit, f"{visit.url}/assignments/{assignment.id}", "Rubric saved.")


def _page(visit: CourseVisit, assignment: Assignment, problem: Problem, **refusal: Any) -> Response:
    template = problem_template(visit.db, visit.actor, problem.id)
    layout = _layout(template, assignment, problem)
    rubric = Rubric.model_validate(problem.rubric or {})
    return render(
        visit,
        "assignments/rubric.html",
        tab="assignments",
        assignment=assignment,
        problem=problem,
        rubric=rubric,
        steps=[(step, rubric.steps.get(step.id, StepRubric())) for step in layout.steps],
        givens=[given for given in layout.givens.values() if not given.hidden],
        pins=_pins(template, layout, problem),
        credits=_CREDITS,
        usual={**CREDIT, "tolerance": TOLERANCE, "rounding": ROUNDING},
        newer=_newer(visit, template),
        **refusal,
    )


def _layout(template: Template, assignment: Assignment, problem: Problem) -> Layout:
    layout = template.layout(assignment.policy.units or template.units)
    if assignment.policy.properties == "printed":
        return layout
    return template.layout(layout.system, layout.tabulated.difference(problem.givens or ()))


def _newer(visit: CourseVisit, template: Template) -> Offer | None:
    """The bank's version of a problem's template, if that has changed since it was added."""
    namesakes = [offer for offer in catalogue(visit) if offer.template.id == template.id]
    if any(offer.template.hash == template.hash for offer in namesakes):
        return None
    return max(namesakes, key=lambda offer: offer.own, default=None)


def _rubric(form: Form, old: dict[str, Any], steps: tuple[Step, ...]) -> Rubric:
    """The form's rubric. Whatever only the API can set is carried over from the old one."""
    credit = dict(old.get("credit") or {})
    credit |= {name: form.fraction(f"credit.{name}", label) for name, label in _CREDITS.items()}
    by_step = dict(old.get("steps") or {})
    for step in steps:
        by_step[step.id] = {**by_step.get(step.id, {}), **_step_rubric(form, step)}
    checked = {name: StepRubric.model_validate(each) for name, each in by_step.items()}
    return Rubric.model_validate(
        {
            "points": form.number("points", "Total points"),
            "tolerance": _tolerance(form, "tolerance", "The tolerance"),
            "rounding": _tolerance(form, "rounding", "The allowance for rounding"),
            "require_units": "require_units" in form or None,
            "credit": {name: share for name, share in credit.items() if share is not None},
            "steps": {name: each for name, each in checked.items() if each != StepRubric()},
        }
    )


def _step_rubric(form: Form, step: Step) -> dict[str, Any]:
    offered, chosen = {method.id for method in step.methods}, form.getlist(f"methods.{step.id}")
    if len(offered) > 1 and not chosen:
        raise FormError(f"Accept at least one method for “{step.label}”.")
    return {
        "asked": step.id in form.getlist("asked"),
        "points": form.number(f"points.{step.id}", f"The points for “{step.label}”"),
        "tolerance": _tolerance(form, f"tolerance.{step.id}", f"The tolerance for “{step.label}”"),
        "methods": chosen if len(offered) > 1 and set(chosen) != offered else None,
    }


def _tolerance(form: Form, name: str, label: str) -> float | None:
    tolerance = form.fraction(name, label)
    if tolerance is not None and tolerance > 0.5:
        raise FormError(f"{label} can be at most 50%.")
    return tolerance


def _pins(template: Template, layout: Layout, problem: Problem) -> dict[str, str]:
    """The pinned givens as the statement prints them."""
    values = read_pins(template, layout.givens, problem.givens or {})
    return {name: layout.givens[name].text(value) for name, value in values.items()}


def _givens(form: Form, template: Template, layout: Layout, problem: Problem) -> dict[str, Any]:
    shown, givens = _pins(template, layout, problem), {}
    for name, given in layout.givens.items():
        if not (text := form.text(f"given.{name}")):
            continue
        if problem.givens and text == shown.get(name):
            givens[name] = problem.givens[name]
        elif given.numeric and _BARE_NUMBER.fullmatch(text):
            # Elsewhere a bare pin is in SI, but here it is typed beside the statement's unit.
            givens[name] = f"{text} {given.unit.name}".strip()
        else:
            givens[name] = text
    return givens
