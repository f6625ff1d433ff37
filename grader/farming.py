"""Withdraw credit that a sheet would otherwise earn without working its own problem."""

from collections import Counter
from collections.abc import Mapping, Sequence

from grader import feedback
from grader.result import StepResult
from grader.rules import Rule

_MOST_REPEATS = 2


def withdraw_unearned(
    doubtful: Sequence[StepResult],
    steps: Sequence[StepResult],
    rules: Sequence[Rule],
    answers: Mapping[str, str],
) -> None:
    """`doubtful` are the steps that were read and are not correct."""
    if _someone_elses(steps, rules):
        for result in doubtful:
            if result.source and result.points:
                result.points, result.feedback = 0.0, feedback.NOT_OWN
    if len(doubtful) <= _MOST_REPEATS:
        return
    # One number in many boxes is bound to be a power of ten away from something.
    texts = [str(answers.get(result.id, result.id)).strip() for result in doubtful]
    if len(set(texts)) > len(texts) - _MOST_REPEATS:
        return
    repeats = Counter(texts)
    guesses = [r for r, text in zip(doubtful, texts, strict=True) if repeats[text] > _MOST_REPEATS]
    numeric = [r for r, rule in zip(steps, rules, strict=True) if rule.step.kind == "number"]
    if guesses and len({str(answers.get(result.id)).strip() for result in numeric}) == 1:
        guesses += numeric
    for result in guesses:
        if result.points:
            result.points, result.feedback = 0.0, feedback.REPEATED


def _someone_elses(steps: Sequence[StepResult], rules: Sequence[Rule]) -> bool:
    """Whether the sheet is for other numbers: nothing is right, and more is wrong than follows."""
    balance = 0
    for result, rule in zip(steps, rules, strict=True):
        if result.verdict == "correct" and rule.step.kind == "number":
            return False
        balance += (result.verdict == "incorrect") - (result.verdict == "follow_through")
    return balance > 0
