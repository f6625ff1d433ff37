"""A problem as one student meets it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from gradebook import clock
from gradebook.actors import Actor
from gradebook.database import Database
from gradebook.errors import Forbidden, GradebookError
from gradebook.terms import Terms
from gradebook.work import Work, load_work, load_works
from gradebook.work_rows import Wanted
from grader import Rubric
from problem_bank import Variant
from problem_bank.steps import Step


@dataclass(frozen=True, slots=True)
class ProblemView:
    problem_id: int
    assignment_id: int
    course_id: int
    student: str
    #: Holds the seed and the key. Show a student neither, except the key if `key_visible`.
    variant: Variant
    rubric: Rubric
    decimal_comma: bool
    hints: bool
    terms: Terms
    attempts_used: int
    attempts_left: int | None
    #: Why a submission would be refused now.
    refusal: str | None
    feedback_released: bool
    solution_released: bool
    for_staff: bool

    @property
    def steps(self) -> list[tuple[Step, float]]:
        """The steps that the rubric asks, with their points."""
        return self.rubric.asked(self.variant)

    @property
    def key_visible(self) -> bool:
        return self.for_staff or self.solution_released

    def require_key(self) -> None:
        if not self.key_visible:
            raise Forbidden("The solution has not been released.", code="not_released")

    def to_json(self, key: bool = False) -> dict[str, Any]:
        """The variant, holding only what the actor may see."""
        variant, steps = self.variant, self.steps
        shown: dict[str, Any] = {
            "template": variant.template.id,
            "title": variant.template.title,
            "units": variant.units,
            "properties": variant.properties,
            "statement": variant.statement,
            "givens": variant.givens,
            "steps": [{**step.to_json(), "points": points} for step, points in steps],
        }
        if self.for_staff:
            # A seed deals the key, and a warning can quote one of its values.
            shown |= {"seed": variant.seed, "warnings": list(variant.warnings)}
        if key:
            self.require_key()
            for name, values in (("key", variant.key), ("key_text", variant.key_text)):
                shown[name] = {step.id: values[step.id] for step, _ in steps}
        return shown


def open_problem(
    db: Database, actor: Actor, problem_id: int, student: str | None = None
) -> ProblemView:
    """The student's variant, which is dealt when it is first opened and is then kept."""
    return view_of(actor, load_work(db, actor, problem_id, student))


def open_problems(
    db: Database, asked: Sequence[tuple[Actor, Wanted]]
) -> list[ProblemView | GradebookError]:
    """What `open_problem` gives or raises for each."""
    return [
        view_of(actor, work) if isinstance(work, Work) else work
        for (actor, _), work in zip(asked, load_works(db, asked), strict=True)
    ]


def view_of(actor: Actor, work: Work) -> ProblemView:
    now, row, rules = clock.now(), work.row, work.rules
    refusal = work.refusal(now)
    return ProblemView(
        problem_id=row.problem_id,
        assignment_id=row.assignment_id,
        course_id=row.course_id,
        student=row.student,
        variant=work.variant,
        rubric=work.rubric,
        decimal_comma=work.decimal_comma,
        hints=rules.policy.hints,
        terms=rules.terms,
        attempts_used=row.attempts_used,
        attempts_left=rules.attempts_left(row.attempts_used),
        refusal=refusal.message if refusal else None,
        feedback_released=rules.feedback_released(now),
        solution_released=work.solution_released(now),
        for_staff=actor.is_staff_in(row.course_id),
    )
