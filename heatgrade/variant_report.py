"""A variant and its worked solution, on standard output."""

from heatgrade.messages import say
from heatgrade.output import print_json, show, show_table
from heatgrade.tally import points_text
from lms.problem import Problem
from lms.roster import RosterEntry
from problem_bank import Variant
from problem_bank.markup import to_text
from problem_bank.solution import Line

_MAX_WARNINGS = 20


def warn_about(variant: Variant, said: set[str]) -> None:
    """Pinned givens can leave a correlation's range. A class of them needs no page of warnings."""
    for warning in variant.warnings:
        if warning not in said and len(said) < _MAX_WARNINGS:
            said.add(warning)
            say(f"warning: {variant.template.id}: {warning}")


def print_problem(problem: Problem, entry: RosterEntry | None, key: bool) -> None:
    record = problem.variant.to_json(key=key)
    record["steps"] = [step.to_json() | {"points": points} for step, points in problem.asked]
    print_json({"student": entry.student, "name": entry.name, **record} if entry else record)


def _show_statement(variant: Variant, person: str = "") -> None:
    seed = "" if variant.seed is None else f"seed {variant.seed}"
    heading = (person, f"{variant.template.title} ({variant.template.id})", seed)
    show(" · ".join(filter(None, heading)), "bold")
    show(f"\n{variant.statement}\n")


def show_problem(problem: Problem, entry: RosterEntry | None, key: bool) -> None:
    variant = problem.variant
    _show_statement(variant, f"{entry.student} {entry.name}".strip() if entry else "")
    show_table(
        ("Step", "Find", "Answer in", ">Points", *(["Key"] if key else [])),
        (
            (
                step.id,
                to_text(step.label),
                " / ".join(step.choices) if step.kind == "choice" else step.unit.text,
                points_text(points),
                *([variant.key_text[step.id]] if key else []),
            )
            for step, points in problem.asked
        ),
    )
    show()


def show_solution(variant: Variant, lines: list[Line]) -> None:
    _show_statement(variant)
    for line in lines:
        method = f" ({line.method})" if line.method else ""
        show(f"{to_text(line.label)}{method}", "bold" if line.asked else "")
        show(f"  {line.text}")
        for title, value in line.alternatives:
            show(f"  also right: {value} ({title})", "dim")
