"""Judge a numeric step. The checks run in order, and the first that fits gives the verdict."""

from functools import partial

from grader import feedback
from grader.reading import Reading
from grader.result import Finding, StepResult
from grader.rules import Rule
from grader.slips import find_slip
from grader.typed_number import TypedNumber
from grader.working import Own, Working
from problem_bank.fairness import ends_of, mistaken_values
from problem_bank.rights import Derived
from problem_bank.steps import Step, json_value

#: Values nearer than this lead to the same marks, so only one of them is followed.
_SAME = 1e-3


def plainly_right(text: str, reading: Reading, rule: Rule, working: Working) -> StepResult | None:
    """A short cut for the usual answer: within tolerance of the key, and not a temperature."""
    step, value = rule.step, reading.value
    key = working.key[step.id]
    if step.ends or working.accepted or abs(value - key) > rule.tolerance * abs(key):
        return None
    working.carried[step.id] = partial(_carried_key, text, reading, rule, working)
    working.typed[step.id] = value, None
    method = None if step.lookup else rule.usual_method or step.key_method(working.key).id
    points = rule.points * rule.credit["correct"]
    return StepResult(
        step.id, "correct", points, rule.points, value, key, feedback.CORRECT, None, None, method
    )


def _carried_key(text: str, reading: Reading, rule: Rule, working: Working) -> list[Own]:
    value, key = reading.value, working.key[rule.step.id]
    if abs(value - key) < _SAME * abs(key):
        return [(value, None)]
    typed = TypedNumber(text, reading, rule, ())
    matches = typed.among(working.valid(rule.step)) if typed.coarse else []
    return [(value, None), (key, None), *[(each[0], None) for each in matches]]


def judge_number(text: str, reading: Reading, rule: Rule, working: Working) -> Finding:
    step = rule.step
    typed = TypedNumber(text, reading, rule, ends_of(step, working.key) if step.ends else ())
    finding = (
        _valid(typed, step, working)
        or _listed_mistake(typed, step, working)
        or _general_slip(typed, step, working)
        or _wrong(typed, step, working)
    )
    if not step.ends and working.possible(step, reading.value):
        followed = finding.verdict in ("correct", "follow_through")
        working.typed[step.id] = reading.value, finding.source if followed else step.id
    finding.read = json_value(reading.value, step.unit)
    return finding


def _carried(typed: TypedNumber, matches: list[Derived], source: str | None) -> list[Own]:
    """The answer as typed, and the unrounded values that it may stand for."""
    values = [typed.matching(matches[0][0]) or 0.0]
    same = _SAME * (2.0 if typed.ends else abs(values[0]))
    for value, _, _ in matches if typed.coarse else matches[:1]:
        if all(abs(value - other) > same for other in values):
            values.append(value)
    return [(value, source) for value in values]


def _carried_valid(typed: TypedNumber, matches: list[Derived], working: Working) -> list[Own]:
    if typed.coarse:
        matches = matches + typed.among(working.derived(typed.rule.step))
    return _carried(typed, matches, matches[0][1])


def _valid(typed: TypedNumber, step: Step, working: Working) -> Finding | None:
    matches = typed.among(working.direct(step))
    if not matches or matches[0][1]:
        matches = typed.among(working.rights(step)) or matches or typed.among(working.derived(step))
    if not matches:
        return None
    _, source, method = matches[0]
    working.carried[step.id] = partial(_carried_valid, typed, matches, working)
    method_id = method.id if method else None
    if source is None:
        return Finding("correct", feedback.correct(step, method), method=method_id)
    text = feedback.follows(working.quantities[source])
    return Finding("follow_through", text, method=method_id, source=source)


def _listed_mistake(typed: TypedNumber, step: Step, working: Working) -> Finding | None:
    if not step.mistakes:
        return None
    matches = typed.among(working.results(step.wrong_ways))
    if not matches and working.after_error(step):
        matches = typed.among(mistaken_values(step, working.key))
    if not matches:
        return None
    _, source, form = matches[0]
    mistake = step.mistake_of[form]
    working.carried[step.id] = partial(_carried, typed, matches, step.id)
    text = feedback.mistake(mistake.say, working.quantities.get(source or ""))
    return Finding("mistake", text, source=source, mistake=mistake.id, credit=mistake.credit)


def _general_slip(typed: TypedNumber, step: Step, working: Working) -> Finding | None:
    found = find_slip(typed, working.valid(step))
    if found is None:
        return None
    slip, (value, source, _) = found
    # The slip may have been made only in typing, so the value behind it is followed too.
    working.carried[step.id] = partial(_carried_wrong, typed, step, working, [value])
    text = feedback.mistake(feedback.SLIPS[slip], working.quantities.get(source or ""))
    return Finding("mistake", text, source=source, mistake=slip)


def _wrong(typed: TypedNumber, step: Step, working: Working) -> Finding:
    working.carried[step.id] = partial(_carried_wrong, typed, step, working, [])
    excluded = _excluded_method(typed, step, working) if step.id in working.accepted else None
    if near := typed.close_to(working.valid(step)):
        return Finding("close", excluded or feedback.CLOSE, source=near[1])
    if not any(working.possible(step, value) for value in typed.values()):
        return Finding("incorrect", feedback.impossible(step))
    return Finding("incorrect", excluded or feedback.incorrect(step, working.after_error(step)))


def _carried_wrong(
    typed: TypedNumber, step: Step, working: Working, also: list[float]
) -> list[Own]:
    values = [value for value in typed.values() if working.possible(step, value)]
    unrounded = [near for value in values for near in typed.unrounded(value)]
    return [(value, step.id) for value in (*values, *also, *unrounded)]


def _excluded_method(typed: TypedNumber, step: Step, working: Working) -> str | None:
    """Feedback for an answer by a valid method that the rubric does not count."""
    rights = working.variant.rights({})[step.id]
    matches = typed.among([*rights, *working.results(step.methods)])
    return feedback.not_accepted(matches[0][2]) if matches and matches[0][2] else None
