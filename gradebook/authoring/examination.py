"""Check a template, and time all that the service will do with it. This runs in a child process."""

import gc
import time
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import Any

from grader import mark
from grader.check import check_template
from grader.simulate import miscalculation, work_sheet
from problem_bank import DealError, Template, TemplateError, Variant, deal
from problem_bank.library import parse_template
from problem_bank.markup import math_html, math_text, to_html
from problem_bank.schema import Properties, System
from problem_bank.schematic import schematic_svg
from problem_bank.solution import worked_solution
from problem_bank.statement import statement_html
from problem_bank.variant import restore

#: How many variants are checked as the template is written, and in each other setting.
VARIANTS, OTHER_VARIANTS = 40, 4
#: Processor seconds for doing each once, and what an author can do about it.
LIMITS = {
    "load": (1.0, "Use fewer formulas."),
    "deal": (1.0, "Choose ranges in which more draws are fair, or use fewer roots and methods."),
    "show": (1.0, "Use less LaTeX, or shorter formulas."),
    "mark": (0.25, "Use fewer methods, mistakes and roots."),
}

Seconds = dict[str, float]


class TooSlow(Exception):
    """One of `LIMITS` is passed."""


def examine(text: str) -> dict[str, Any]:
    """The fields of an `admission.Findings`."""
    try:
        template, undealt = time_tasks(text, {})
    except TemplateError as error:
        return {"problems": [str(error).removeprefix("template: ")]}
    except TooSlow as error:
        return {"problems": [str(error)], "slow": True}
    if template.units in undealt:
        return {"problems": [undealt[template.units]]}
    report = check_template(template, count=VARIANTS)
    # An author who never sets the other units or look-ups need not mend them.
    notes = report.notes + [f"in {units.upper()} units, {why}" for units, why in undealt.items()]
    others = [setting for setting in _settings(template)[1:] if setting[0] not in undealt]
    for units, properties in others if report.ok else ():
        other = check_template(template, count=OTHER_VARIANTS, units=units, properties=properties)
        setting = f"in {units.upper()} units" + " with look-ups" * (properties == "lookup")
        notes += [f"{setting}, {problem}" for problem in other.problems]
    return {"problems": report.problems, "notes": notes, "variants": report.variants}


def time_tasks(text: str, longest: Seconds) -> tuple[Template, dict[System, str]]:
    """The template, and why it cannot be dealt in some units. Raises TemplateError or TooSlow.

    It fills `longest` with the longest that each task took.
    """
    _level_the_ground()
    with _timing("load", longest):
        template = parse_template(text)
    undealt: dict[System, str] = {}
    for units, properties in _settings(template):
        # Finding that no draw is fair takes seconds, so it is done once.
        if units in undealt or template.units in undealt:
            continue
        try:
            _time_variants(template, units, properties, longest)
        except DealError as error:
            undealt[units] = str(error)
    return template, undealt


def _time_variants(
    template: Template, units: System, properties: Properties, longest: Seconds
) -> None:
    for seed in range(OTHER_VARIANTS):
        with _timing("deal", longest):
            variant = deal(template, seed, units=units, properties=properties)
    with _timing("show", longest):
        _show(variant)
    stored = variant.stored()
    for sheet in _hard_sheets(variant):
        with _timing("mark", longest):
            mark(restore(template, stored), sheet)


def _level_the_ground() -> None:
    """Charge a template nothing for the libraries, and give it nothing from an earlier draft."""
    statement_html(deal("pin_fin", 0))
    for name in ("scipy.optimize", "scipy.special"):
        import_module(name)
    for cached in (parse_template, math_html, math_text):
        cached.cache_clear()
    # A collection that walked every library's objects would fall into some timing.
    gc.collect()
    gc.freeze()


def _settings(template: Template) -> list[tuple[System, Properties]]:
    systems = sorted(template.systems, key=lambda system: system != template.units)
    settings: list[tuple[System, Properties]] = [(system, "printed") for system in systems]
    if template.layout(template.units).tabulated:
        settings += [(system, "lookup") for system in systems]
    return settings


@contextmanager
def _timing(task: str, longest: Seconds) -> Iterator[None]:
    start = time.process_time()
    yield
    longest[task] = seconds = max(longest.get(task, 0.0), time.process_time() - start)
    most, advice = LIMITS[task]
    if seconds > most:
        raise TooSlow(f"it takes {seconds:.2f} s to {task}, and may take {most:g} s. {advice}")


def _show(variant: Variant) -> None:
    statement_html(variant)
    schematic_svg(variant)
    to_html(variant.template.summary)
    for step in variant.steps:
        math_html(step.symbol)
        texts = [step.label, step.hint, *step.choices.values()]
        for text in (*texts, *(m.title for m in step.methods), *(m.say for m in step.mistakes)):
            to_html(text)
    for line in worked_solution(variant):
        for part in line.parts:
            math_html(part)
        to_html(line.label)


def _hard_sheets(variant: Variant) -> Iterator[dict[str, str]]:
    """Marking works hardest on a wrong answer after blank or coarsely rounded ones."""
    slips = {s.id: miscalculation(variant, s, 1.37) for s in variant.steps if s.kind != "formula"}
    wrong = work_sheet(variant, slips=slips, digits=2)
    wrong |= {s.id: f"1 + {s.symbols[0]}**7" for s in variant.steps if s.kind == "formula"}
    answers = list(wrong.items())
    yield wrong
    yield work_sheet(variant, digits=2, carry_rounded=True) | dict(answers[-1:])
    for first in range(3):
        yield dict(answers[first::3])
    for answer in answers:
        yield dict([answer])
