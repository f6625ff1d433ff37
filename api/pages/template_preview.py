"""What the editor shows beside a draft: its check, and a variant. A child process makes both."""

from dataclasses import dataclass

from markupsafe import Markup

from api.pages.forms import Form
from api.pages.rendering import fragment
from api.pages.visits import CourseVisit
from gradebook.authoring.admission import Findings
from gradebook.authoring.isolation import Busy, isolated
from gradebook.authoring.templates import check_text
from gradebook.errors import Invalid
from problem_bank import DealError, TemplateError, deal
from problem_bank.library import parse_template
from problem_bank.schema import Properties, System
from problem_bank.toml_text import LARGEST

_LAST_SEED = 10**9


@dataclass(frozen=True)
class Preview:
    seed: int
    findings: Findings | None = None
    #: Why there are no findings.
    refusal: str = ""
    variant: Markup | None = None


def preview_of(visit: CourseVisit, text: str, form: Form) -> Preview:
    """`form` says which variant to show."""
    seed = seed_in(form) % _LAST_SEED + 1 if form.get("do") == "deal" else seed_in(form)
    units = form.get("units") if form.get("units") in ("si", "us") else None
    properties = "lookup" if form.get("properties") == "lookup" else "printed"
    try:
        findings = check_text(visit.db, visit.actor, visit.course.id, text)
        html = len(text) <= LARGEST and isolated(variant_html, text, seed, units, properties)
    except (Invalid, Busy) as error:
        return Preview(seed, refusal=error.message)
    return Preview(seed, findings, variant=Markup(html) if html else None)


def seed_in(form: Form) -> int:
    text = form.text("seed")
    return min(int(text), _LAST_SEED) if text.isdecimal() and len(text) < 20 else 1


def variant_html(text: str, seed: int, units: System | None, properties: Properties) -> str:
    """Runs in the child. It is empty for a template that does not load, as the check explains."""
    try:
        variant = deal(parse_template(text), seed, units=units, properties=properties)
    except TemplateError:
        return ""
    except DealError as error:
        return fragment("authoring/variant.html", undealt=str(error))
    return fragment("authoring/variant.html", variant=variant)
