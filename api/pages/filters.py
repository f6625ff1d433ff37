"""How the pages write numbers, times and an author's text."""

import re
from collections.abc import Callable
from datetime import datetime
from functools import lru_cache
from typing import Any

from jinja2 import pass_context
from jinja2.runtime import Context
from markupsafe import Markup

from gradebook import clock
from problem_bank import Variant
from problem_bank.markup import inline_html, math_html, to_html, to_text
from problem_bank.notation import result_text
from problem_bank.schematic import schematic_svg
from problem_bank.statement import statement_html
from problem_bank.steps import Step

_NOTHING = "–"


def points(value: float | None) -> str:
    return _NOTHING if value is None else f"{value:.2f}".rstrip("0").rstrip(".")


def counted(number: float, noun: str) -> str:
    return f"{points(number)} {noun}{'' if number == 1 else 's'}"


def percent(fraction: float | None) -> str:
    return _NOTHING if fraction is None else f"{fraction:.0%}"


def percent_field(fraction: float | None) -> str:
    """For a form, which must send back the same value."""
    return "" if fraction is None else f"{fraction * 100:.12g}"


def time_field(moment: datetime | None, zone: str) -> str:
    return "" if moment is None else f"{clock.in_zone(moment, zone):%Y-%m-%dT%H:%M}"


@pass_context
def _when(context: Context, moment: datetime) -> Markup:
    course = context.get("course")
    local = clock.in_zone(moment, course.time_zone if course else "UTC")
    year = "" if local.year == clock.now().year else f" {local.year}"
    words = f"{local:%a} {local.day} {local:%b}{year}, {local:%H:%M}\N{NO-BREAK SPACE}{local:%Z}"
    return Markup('<time datetime="{}">{}</time>').format(local.isoformat("T", "seconds"), words)


def _key(variant: Variant, step: Step) -> str:
    """A step's right answer, with its unit written as the sheet writes it."""
    if step.kind == "number":
        return result_text(variant.values[step.id], step.unit, 5)
    text = variant.key_text[step.id]
    return Markup(inline_html(step.choices[text])) if step.choices else text


#: Labels and hints are the same on every student's page.
_remembered = lru_cache(maxsize=512)

FILTERS: dict[str, Callable[..., Any]] = {
    "points": points,
    "counted": counted,
    "percent": percent,
    "percent_field": percent_field,
    "time_field": time_field,
    "when": _when,
    # The audit record adds an identity in brackets, which only tells namesakes apart.
    "signer": lambda signature: re.sub(r" \([^()]*\)$", "", signature),
    "plain": _remembered(to_text),
    # The problem bank escapes whatever an author wrote, so its HTML is safe as it comes.
    "inline": _remembered(lambda text: Markup(inline_html(text))),
    "markup": _remembered(lambda text: Markup(to_html(text))),
    "math": lambda latex: Markup(math_html(latex)),
    "statement": lambda variant: Markup(statement_html(variant)),
    "key": _key,
    "schematic": lambda variant: Markup(schematic_svg(variant) or ""),
}
