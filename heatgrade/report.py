"""Marks as tables for a person to read."""

from itertools import islice

from grader import Result
from heatgrade.output import show, show_table, styled
from heatgrade.submissions.model import Submission
from heatgrade.tally import StepTally, Tally, points_text, who
from problem_bank.markup import to_text

_COLOURS = {
    "correct": "green",
    "follow_through": "cyan",
    "mistake": "yellow",
    "close": "yellow",
    "incorrect": "red",
    "unreadable": "magenta",
    "blank": "dim",
}
# rich holds a whole table in memory to size its columns.
_ROWS_A_TABLE = 500
_BAR = 10


def _out_of(points: float, most: float) -> str:
    return f"{points_text(points)}/{points_text(most)}"


def _bar(points: float, most: float) -> str:
    share = points / most if most else 0.0
    return f"{'█' * round(share * _BAR):░<{_BAR}} {share:4.0%}"


def show_submission(submission: Submission, result: Result) -> None:
    variant = submission.variant
    person = " ".join(dict.fromkeys(filter(None, (who(submission), submission.name))))
    show(f"{person} · {variant.template.id} · {_out_of(result.score, result.max_score)}", "bold")
    show_table(
        ("Step", "Answer", "Key", "Verdict", ">Points", "Feedback"),
        (
            (
                step.id,
                " ".join(submission.answers.get(step.id, "")[:200].split()),
                variant.key_text[step.id],
                styled(step.verdict, _COLOURS[step.verdict]),
                _out_of(step.points, step.max_points),
                "" if step.verdict in ("correct", "blank") else step.feedback,
            )
            for step in result.steps
        ),
    )
    show()


def show_steps(tally: Tally) -> None:
    for template, steps in tally.steps.items():
        show(f"By step: {tally.titles[template]} ({template})", "bold")
        show_table(
            ("Step", "", "Points earned", ">Right", ">Followed", ">Wrong", ">Blank", "Top mistake"),
            ((step_id, *_step_cells(step)) for step_id, step in steps.items()),
        )
        show()


def _step_cells(step: StepTally) -> tuple[str, ...]:
    right, followed, blank = (step.verdicts[v] for v in ("correct", "follow_through", "blank"))
    wrong = step.verdicts.total() - right - followed - blank
    mistake = "".join(f"{name} ×{count}" for name, count in step.mistakes.most_common(1))
    counts = (str(count) for count in (right, followed, wrong, blank))
    return to_text(step.label), _bar(step.points, step.max_points), *counts, mistake


def show_students(tally: Tally) -> None:
    templates = list(tally.steps) if 1 < len(tally.steps) <= 6 else []
    rows = (
        (
            student_id,
            student.name,
            *(_out_of(*student.scores[t]) if t in student.scores else "" for t in templates),
            _out_of(student.score, student.max_score),
            _bar(student.score, student.max_score),
        )
        for student_id, student in tally.students.items()
    )
    show("By student", "bold")
    while some := list(islice(rows, _ROWS_A_TABLE)):
        show_table(("Student", "Name", *(f">{t}" for t in templates), ">Score", ""), some)
