"""How a class did: its scores, and where in each problem it went wrong."""

import statistics
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import Any, Literal

from sqlalchemy import func, select

from gradebook.actors import Actor
from gradebook.assignments import get_assignment
from gradebook.class_work import class_variants, for_variants
from gradebook.database import Database
from gradebook.materials import stored_template
from gradebook.problems import Problem
from gradebook.results import overridden, scaled
from gradebook.roster import ON_ROSTER
from gradebook.rows import IDS
from gradebook.tables import grades, members, submissions, variants
from grader.rubric import all_steps
from problem_bank.markup import to_text
from problem_bank.steps import Step

WhichAttempt = Literal["first", "counted"]
BANDS = 10
MISTAKES_SHOWN = 5

_earlier = submissions.alias("earlier")
_first_graded = (
    select(func.min(_earlier.c.number))
    .where(_earlier.c.variant_id == variants.c.id, _earlier.c.status == "graded")
    .scalar_subquery()
)
_results = (
    select(*submissions.c["result", "overrides"]).join(variants).where(variants.c.id.in_(IDS))
)
_RESULTS = {
    "first": _results.where(submissions.c.number == _first_graded),
    "counted": _results.where(submissions.c.id == variants.c.counted_id),
}


@dataclass(frozen=True, slots=True)
class Band:
    """Students with at least `low` and under `high` points. The top band includes its `high`."""

    low: float
    high: float
    count: int


@dataclass(frozen=True, slots=True)
class CommonMistake:
    id: str
    feedback: str
    count: int


@dataclass(frozen=True, slots=True)
class StepAnalysis:
    """`success_rate` is the share of students with full points for the step.

    `discrimination` is the correlation of the step's points with those for the rest of the problem.
    """

    id: str
    label: str
    answered: int
    success_rate: float
    discrimination: float | None
    verdicts: dict[str, int]
    mistakes: list[CommonMistake]


@dataclass(frozen=True, slots=True)
class ProblemAnalysis:
    id: int
    title: str
    students: int
    mean: float | None
    max_score: float
    steps: list[StepAnalysis]


@dataclass(frozen=True, slots=True)
class ClassView:
    """Test and dropped students are left out of everything, and excused ones out of the scores."""

    students: int
    started: int
    mean: float | None
    median: float | None
    max_score: float
    distribution: list[Band]
    problems: list[ProblemAnalysis]


def class_view(
    db: Database, actor: Actor, assignment_id: int, *, attempt: WhichAttempt = "first"
) -> ClassView:
    """The scores as they count, and an item analysis of each student's first or counted attempt."""
    assignment = get_assignment(db, actor, assignment_id)
    actor.require(assignment.course_id, "assistant")
    their_grade = (grades.c.member_id == members.c.id) & (grades.c.assignment_id == assignment_id)
    query = (
        select(grades.c.score)
        .select_from(members.outerjoin(grades, their_grade))
        .where(members.c.course_id == assignment.course_id, ON_ROSTER, members.c.active)
        .where(~members.c.is_test, grades.c.excused.is_not(True))
    )
    with db.read() as connection:
        everyone = connection.scalars(query).all()
    scores = [score for score in everyone if score is not None]
    return ClassView(
        students=len(everyone),
        started=len(scores),
        mean=_mean(scores),
        median=round(statistics.median(scores), 6) if scores else None,
        max_score=assignment.max_score,
        distribution=_distribution(scores, assignment.max_score),
        problems=[_problem_analysis(db, problem, attempt) for problem in assignment.problems],
    )


@dataclass
class _Tally:
    points: list[float] = field(default_factory=list)
    rest: list[float] = field(default_factory=list)
    successes: int = 0
    verdicts: Counter[str] = field(default_factory=Counter)
    mistakes: Counter[str] = field(default_factory=Counter)
    feedback: dict[str, str] = field(default_factory=dict)

    def add(self, step: dict[str, Any], score: float) -> None:
        self.points.append(step["points"])
        self.rest.append(round(score - step["points"], 6))
        if step["max_points"]:
            self.successes += step["points"] >= step["max_points"]
        else:
            self.successes += step["verdict"] in ("correct", "follow_through")
        self.verdicts[step["verdict"]] += 1
        if step["mistake"]:
            self.mistakes[step["mistake"]] += 1
            self.feedback.setdefault(step["mistake"], step["feedback"])

    def analysis(self, step: Step) -> StepAnalysis:
        # One student's feedback may speak of their own numbers; the template's wording does not.
        wording = self.feedback | {each.id: to_text(each.say) for each in step.mistakes}
        varies = len(set(self.points)) > 1 and len(set(self.rest)) > 1
        return StepAnalysis(
            id=step.id,
            label=to_text(step.label),
            answered=len(self.points) - self.verdicts["blank"],
            success_rate=round(self.successes / len(self.points), 6),
            discrimination=round(statistics.correlation(self.points, self.rest), 6)
            if varies
            else None,
            verdicts=dict(self.verdicts),
            mistakes=[
                CommonMistake(mistake, wording[mistake], count)
                for mistake, count in self.mistakes.most_common(MISTAKES_SHOWN)
            ],
        )


def _problem_analysis(db: Database, problem: Problem, attempt: WhichAttempt) -> ProblemAnalysis:
    tallies: dict[str, _Tally] = defaultdict(_Tally)
    scores = []
    dealt = class_variants(db, problem.id, with_dropped=False)
    for row in for_variants(db, _RESULTS[attempt], dealt):
        result = overridden(row.result, row.overrides)
        scores.append(scaled(result["score"], result["max_score"], problem.max_score))
        for step in result["steps"]:
            tallies[step["id"]].add(step, result["score"])
    steps = all_steps(stored_template(db, problem.template_hash))
    analysed = [tallies[step.id].analysis(step) for step in steps if step.id in tallies]
    return ProblemAnalysis(
        problem.id, problem.title, len(scores), _mean(scores), problem.max_score, analysed
    )


def _mean(scores: list[float]) -> float | None:
    return round(statistics.fmean(scores), 6) if scores else None


def _distribution(scores: list[float], most: float) -> list[Band]:
    counts = Counter(min(int(round(scaled(s, most, BANDS), 6)), BANDS - 1) for s in scores)
    edges = [round(most * band / BANDS, 6) for band in range(BANDS + 1)]
    return [Band(edges[band], edges[band + 1], counts[band]) for band in range(BANDS)]
