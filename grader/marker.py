"""Mark a sheet of answers, step by step."""

from collections.abc import Mapping, Sequence

from grader import feedback
from grader.answers import check_steps, read_step
from grader.choice_steps import judge_choice
from grader.farming import withdraw_unearned
from grader.formula_steps import Formulas
from grader.number_steps import judge_number, plainly_right
from grader.reading import Expression, Reading, UnreadableAnswer
from grader.result import Finding, Result, StepResult
from grader.rubric import Rubric
from grader.rules import Rule
from grader.working import Working
from problem_bank import Variant

DEFAULT_RUBRIC = Rubric()
_BLANK = Finding("blank", feedback.BLANK)


def mark(
    variant: Variant,
    answers: Mapping[str, str],
    rubric: Rubric | None = None,
    *,
    earlier: Sequence[Mapping[str, str]] = (),
    decimal_comma: bool = False,
) -> Result:
    """Mark what a student typed, given as `{step id: text}`.

    `earlier` holds their earlier attempts, oldest first, since a choice counts as first answered.
    With `decimal_comma`, `1,234` is a little over one. Raises ValueError for an unknown step id.
    """
    check_steps(variant, answers)
    rules = (rubric or DEFAULT_RUBRIC).rules(variant)
    working = Working(variant, rules.accepted)
    formulas: Formulas | None = None
    steps, doubtful = [], []
    for rule in rules.asked:
        step = rule.step
        text = answers.get(step.id)
        text = "" if text is None else str(text)
        finding = _BLANK
        try:
            answer = read_step(text, rule, decimal_comma)
        except UnreadableAnswer as error:
            answer, finding = None, Finding("unreadable", str(error))
        if type(answer) is Reading:
            if result := plainly_right(text, answer, rule, working):
                steps.append(result)
                continue
            finding = judge_number(text, answer, rule, working)
        elif isinstance(answer, Expression):
            formulas = formulas or Formulas(working)
            finding = formulas.judge(answer, rule)
        elif step.kind == "choice":
            latest = answer if isinstance(answer, str) else None
            if first := _first_choice(rule, earlier) or latest:
                finding = judge_choice(first, latest, step, working)
        steps.append(_scored(finding, rule, variant.expected(step, working.expected(step))))
        if finding.read is not None and finding.verdict != "correct":
            doubtful.append(steps[-1])
    # These refer back to the working, which would otherwise wait for the garbage collector.
    working.carried.clear()
    if doubtful:
        withdraw_unearned(doubtful, steps, rules.asked, answers)
    score = 0.0
    for result in steps:
        score += result.points
    if not (score * 64).is_integer():  # rounding is slow, and most scores are whole or halves
        score = round(score, 6)
    return Result(variant.template.id, score, rules.max_score, steps)


def _first_choice(rule: Rule, earlier: Sequence[Mapping[str, str]]) -> str | None:
    for attempt in earlier:
        try:
            if word := read_step(attempt.get(rule.step.id) or "", rule, False):
                return str(word)
        except UnreadableAnswer:
            continue
    return None


def _scored(finding: Finding, rule: Rule, expected: float | str) -> StepResult:
    credit = rule.credit[finding.verdict]
    if finding.mistake is not None:
        if finding.mistake in feedback.SLIPS and finding.credit is None:
            credit = rule.credit["slip"]
        # A wrong choice earns nothing, whatever other mistakes earn, or guessing would pay.
        elif finding.credit == 0 or (finding.credit and not rule.overrides_mistakes):
            credit = finding.credit
    return StepResult(
        rule.step.id,
        finding.verdict,
        rule.points * credit,
        rule.points,
        finding.read,
        expected,
        finding.feedback,
        finding.mistake,
        finding.source,
        finding.method,
    )
