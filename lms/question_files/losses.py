"""What an LMS's own marking cannot do."""

from collections.abc import Sequence

from lms.problem import Problem


def marking_lost(problems: Sequence[Problem], format: str) -> list[str]:
    lost = [
        "Follow-through: one slip costs every step that rests on it.",
        "Partial credit and feedback for known mistakes and near misses.",
        "Rounding: an answer rounded to two digits can fall outside the tolerance.",
        "Units: Moodle ignores a typed unit, so 1250 kW passes for 1250 W."
        if format == "moodle"
        else "Units: Canvas takes a bare number, in the unit that the question names.",
    ]
    formulas = {
        f"{problem.variant.template.id}.{step.id}": None
        for problem in problems
        for step, _ in problem.asked
        if step.kind == "formula"
    }
    if formulas:
        lost.append(f"Formula steps are left out: {', '.join(formulas)}.")
    return lost
