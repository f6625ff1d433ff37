"""A class's marks added up: by student, and by step."""

from collections import Counter
from dataclasses import dataclass, field

from grader import Result
from heatgrade.submissions.model import Submission


@dataclass(slots=True)
class StudentTally:
    name: str
    #: By template, the score and its maximum.
    scores: dict[str, tuple[float, float]] = field(default_factory=dict)

    @property
    def score(self) -> float:
        return sum(score for score, _ in self.scores.values())

    @property
    def max_score(self) -> float:
        return sum(most for _, most in self.scores.values())


@dataclass(slots=True)
class StepTally:
    label: str
    points: float = 0.0
    max_points: float = 0.0
    verdicts: Counter[str] = field(default_factory=Counter)
    mistakes: Counter[str] = field(default_factory=Counter)


@dataclass(slots=True)
class Tally:
    students: dict[str, StudentTally] = field(default_factory=dict)
    #: By template, then by step.
    steps: dict[str, dict[str, StepTally]] = field(default_factory=dict)
    titles: dict[str, str] = field(default_factory=dict)
    #: Whether some student has two submissions for one template.
    replaced: bool = False

    def add(self, submission: Submission, result: Result) -> None:
        template = submission.variant.template
        self.titles[template.id] = template.title
        student = self.students.setdefault(who(submission), StudentTally(submission.name))
        self.replaced |= template.id in student.scores
        student.scores[template.id] = (result.score, result.max_score)
        steps = self.steps.setdefault(template.id, {})
        for marked in result.steps:
            if marked.id not in steps:
                label = next(s.label for s in submission.variant.steps if s.id == marked.id)
                steps[marked.id] = StepTally(label)
            step = steps[marked.id]
            step.points += marked.points
            step.max_points += marked.max_points
            step.verdicts[marked.verdict] += 1
            if marked.mistake:
                step.mistakes[marked.mistake] += 1


def who(submission: Submission) -> str:
    """The student, or where the submission stands if it names none."""
    if submission.student in (None, ""):
        return submission.name or submission.place
    return str(submission.student)


def points_text(points: float) -> str:
    return f"{round(points, 2):g}"
