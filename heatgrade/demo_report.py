"""The demo on the terminal: a made-up class is dealt, answers, and is marked."""

import random

from grader import Result, mark
from grader.simulate import realistic_sheet
from heatgrade import report
from heatgrade.homework import plan_homework
from heatgrade.made_up_class import TEMPLATES, made_up_class
from heatgrade.output import show, with_progress
from heatgrade.submissions.model import Submission
from heatgrade.tally import Tally


def _telling(marked: tuple[Submission, Result]) -> tuple[bool, int]:
    """Ranks highest the sheet where one named mistake is carried through the most steps."""
    verdicts = [step.verdict for step in marked[1].steps]
    others = set(verdicts) - {"correct", "follow_through", "mistake"}
    return verdicts.count("mistake") == 1 and not others, verdicts.count("follow_through")


def show_demo() -> None:
    parts = plan_homework(TEMPLATES, {}, None, "printed", None)
    students, tally, marked = made_up_class(), Tally(), []
    for person in with_progress(students, "Dealing and marking", len(students)):
        for part in parts:
            seed = part.seed_for(person.student, 1)
            variant = part.deal(seed).variant
            answers = realistic_sheet(variant, random.Random(seed), person.care)
            submission = Submission("demo", person.student, person.name, variant, answers)
            marked.append((submission, mark(variant, answers)))
            tally.add(*marked[-1])

    show("Heatgrade demo", "bold underline")
    show(
        f"A made-up class of {len(students)} gets {len(parts)} problems, each student with their "
        "own numbers. The students and their slips are simulated. The marking is real.\n"
    )
    submission, result = max(marked, key=_telling)
    show(f"One student's problem: {submission.variant.template.title}", "bold")
    show(f"\n{submission.variant.statement}\n")
    report.show_submission(submission, result)
    report.show_steps(tally)
    report.show_students(tally)
    show("\nTo deal to your own class: heatgrade generate pin_fin --roster class.csv --out hw1")
