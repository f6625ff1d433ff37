"""Test a template by dealing it, answering it in every listed way, and marking the answers."""

import math
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field
from typing import Any

from grader.marker import mark
from grader.result import Result
from grader.simulate import work_sheet
from problem_bank import DealError, Template, Variant, deal
from problem_bank.dealing import fair_variants
from problem_bank.formula import FAILURES
from problem_bank.markup import math_html
from problem_bank.schema import Properties, System
from problem_bank.solution import worked_solution
from problem_bank.steps import Method, Mistake, Step

#: Each variant tries this share of the methods and mistakes, and all that are not yet tried.
_TURNS = 4
_PLENTY = 1_000_000


@dataclass
class Report:
    template: str
    units: str
    properties: str
    #: How many were dealt and tested.
    variants: int = 0
    #: An estimate of how many different fair variants there are.
    fair_variants: int = 0
    methods: int = 0
    mistakes: int = 0
    problems: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def ok(self) -> bool:
        return not self.problems

    def to_json(self) -> dict[str, Any]:
        return {**asdict(self), "ok": self.ok}


def check_template(
    template: Template,
    *,
    count: int = 200,
    units: System | None = None,
    properties: Properties = "printed",
) -> Report:
    report = Report(template.id, units or template.units, properties)
    tried: set[Method | Mistake] = set()
    problems: dict[str, str] = {}
    for seed in range(count):
        try:
            variant = deal(template, seed, units=units, properties=properties)
        except DealError as error:
            problems["dealing"] = f"seed {seed}: {error}"
            break
        for subject, problem in (*_fair(variant), *_answered(variant, seed, tried)):
            problems.setdefault(subject, f"seed {seed}: {problem}")
        report.variants += 1
    report.problems = list(problems.values())
    if report.variants:
        _summarise(report, template, units or template.units, tried)
    return report


def _fair(variant: Variant) -> Iterator[tuple[str, str]]:
    """The printed numbers alone must be fair, and must give the same key."""
    printed = deal(variant.template, variant.seed, units=variant.units)
    try:
        again = deal(variant.template, givens=printed.givens, units=variant.units)
    except DealError as error:
        yield "printed", f"it cannot be solved from its printed values: {error}"
        return
    for warning in again.warnings:
        yield warning, f"it is not fair: {warning}"
    for name, value in printed.key.items():
        if isinstance(value, float) and not math.isclose(value, again.key[name], abs_tol=1e-12):
            yield f"key {name}", f"the key of {name} does not come from the printed values"
    for line in worked_solution(variant) if variant.seed in (0, 1) else ():
        if not math_html(line.latex).startswith("<math"):
            yield f"solution {line.id}", f"the solution of {line.id} cannot be typeset"


def _answered(
    variant: Variant, seed: int, tried: set[Method | Mistake]
) -> Iterator[tuple[str, str]]:
    if lost := _lost(mark(variant, variant.key_text)):
        yield "key", f"its key loses marks: {lost}"
    for turn, (step, case) in enumerate(_cases(variant.layout.computed)):
        if case in tried and (turn + seed) % _TURNS:
            continue
        forms = (case,) if isinstance(case, Method) else case.forms
        usable = [form for form in forms if _usable(form, variant)]
        if not usable:
            continue
        tried.add(case)
        way = {step.id: usable[seed // _TURNS % len(usable)]}
        if isinstance(case, Method):
            sheet = work_sheet(variant, way, digits=3, carry_rounded=bool(seed // _TURNS % 2))
            if lost := _lost(mark(variant, sheet)):
                yield f"{step.id} {case.id}", f"{step.id} by {case.id} loses marks: {lost}"
            continue
        found = next(s for s in mark(variant, work_sheet(variant, way)).steps if s.id == step.id)
        if found.mistake != case.id and not _twin(step, found.mistake, way[step.id], variant):
            taken = found.mistake or found.verdict
            yield f"{step.id} {case.id}", f"the mistake {case.id} in {step.id} is taken for {taken}"


def _cases(steps: tuple[Step, ...]) -> list[tuple[Step, Method | Mistake]]:
    cases: list[tuple[Step, Method | Mistake]] = []
    for step in steps:
        cases += [(step, method) for method in step.methods if len(step.methods) > 1]
        cases += [(step, mistake) for mistake in step.mistakes]
    return cases


def _usable(form: Method, variant: Variant) -> bool:
    try:
        if not form.applies(variant.values):
            return False
        value = form.formula.of(variant.values)
    except FAILURES:
        return False
    # An endless number is nothing that a student would type.
    return not isinstance(value, float) or abs(value) < 1e99


def _twin(step: Step, other: str | None, form: Method, variant: Variant) -> bool:
    """Whether, with these numbers, another listed mistake gives the very same value."""
    if step.kind != "number":
        return False
    value = form.formula.of(variant.values)
    forms = [f for m in step.mistakes if m.id == other for f in m.forms if _usable(f, variant)]
    reach = {"abs_tol": 0.011} if step.ends else {"rel_tol": 1e-6}
    return any(math.isclose(value, f.formula.of(variant.values), **reach) for f in forms)


def _lost(result: Result) -> str:
    return "; ".join(
        f"{step.id} is {step.verdict} ({step.feedback})"
        for step in result.steps
        if step.verdict != "correct"
    )


def _summarise(
    report: Report, template: Template, units: System, tried: set[Method | Mistake]
) -> None:
    report.methods = sum(isinstance(case, Method) for case in tried)
    report.mistakes = len(tried) - report.methods
    for step, case in _cases(template.layout(units).computed):
        if isinstance(case, Mistake) and case not in tried:
            report.notes.append(f"the mistake {case.id} in {step.id} applied to no variant tried")
    report.fair_variants = fair_variants(template, units, draws=2 * report.variants)
    if report.fair_variants < _PLENTY:
        report.notes.append(f"there are only about {report.fair_variants:,} fair variants")
