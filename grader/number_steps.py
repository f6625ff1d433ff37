"""Judge a numeric step. The checks run in order, and the first that fits gives the verdict."""

from collections.abc import Iterable

from grader import feedback
from grader.reading import Reading
from grader.result import Finding
from grader.rules import Rule
from grader.slips import slip_from
from grader.typed_number import TypedNumber
from grader.working import Own, Working
from problem_bank.fairness import ends_of, mistaken_values
from problem_bank.key import right_values
from problem_bank.steps import Step, json_value


def judge_number(text: str, reading: Reading, rule: Rule, working: Working) -> Finding:
    step = rule.step
    typed = TypedNumber(text, reading, rule, ends_of(step, working.key) if step.ends else ())
    finding = (
        _the_key(typed, step, working)
        or _valid(typed, step, working)
        or _listed_mistake(typed, step, working)
        or _general_slip(typed, step, working)
        or _wrong(typed, step, working)
    )
    finding.read = json_value(reading.value, step.unit)
    return finding


def _the_key(typed: TypedNumber, step: Step, working: Working) -> Finding | None:
    """The usual case, which needs no other value worked out."""
    value = None if working.accepted else typed.matching(working.key[step.id])
    if value is None:
        return None
    working.carried[step.id] = lambda: _carried(typed, Own(value), _valid_values(step, working))
    method = step.key_method(working.key).id if not step.lookup else None
    return Finding("correct", feedback.CORRECT, method=method)


def _valid_values(step: Step, working: Working) -> list[Own]:
    """The right values, then those that follow from the student's own."""
    rights = [Own(right.value, None, right.method) for right in working.rights(step)]
    return rights + working.derived(step)


def _carried(typed: TypedNumber, answer: Own, behind: Iterable[Own]) -> list[Own]:
    """The answer as typed, and each unrounded value that it may stand for."""
    matches = [own for own in behind if typed.matching(own.value) is not None]
    return [answer, *(Own(own.value, answer.source) for own in matches)]


def _valid(typed: TypedNumber, step: Step, working: Working) -> Finding | None:
    valid = _valid_values(step, working)
    matches = [own for own in valid if typed.matching(own.value) is not None]
    if not matches:
        return None
    best = min(matches, key=lambda own: (bool(own.source), abs(own.value - typed.reading.value)))
    answer = Own(typed.matching(best.value), best.source)
    working.carried[step.id] = lambda: _carried(typed, answer, matches)
    method = best.method.id if best.method else None
    if best.source is None:
        return Finding("correct", feedback.correct(step, best.method), method=method)
    text = feedback.follows(working.quantities[best.source])
    return Finding("follow_through", text, method=method, source=best.source)


def _listed_mistake(typed: TypedNumber, step: Step, working: Working) -> Finding | None:
    from_key = ((mistake, Own(value)) for mistake, value in mistaken_values(step, working.key))
    matches = [
        (mistake, own)
        for mistake, own in (*working.mistaken(step), *from_key)
        if typed.matching(own.value) is not None
    ]
    if not matches:
        return None
    mistake, best = min(matches, key=lambda match: abs(match[1].value - typed.reading.value))
    answer = Own(typed.matching(best.value), step.id)
    working.carried[step.id] = lambda: _carried(typed, answer, (own for _, own in matches))
    text = feedback.mistake(mistake.say, working.quantities.get(best.source or ""))
    return Finding("mistake", text, source=best.source, mistake=mistake.id, credit=mistake.credit)


def _general_slip(typed: TypedNumber, step: Step, working: Working) -> Finding | None:
    for own in _valid_values(step, working):
        if slip := slip_from(typed, own.value):
            # The slip may have been made only in typing, so the value behind it is followed too.
            _carry_wrong(typed, step, working, [own.value])
            text = feedback.mistake(feedback.SLIPS[slip], working.quantities.get(own.source or ""))
            return Finding("mistake", text, source=own.source, mistake=slip)
    return None


def _wrong(typed: TypedNumber, step: Step, working: Working) -> Finding:
    _carry_wrong(typed, step, working, [])
    excluded = _excluded_method(typed, step, working) if working.accepted else None
    if any(typed.close_to(own.value) for own in _valid_values(step, working)):
        return Finding("close", excluded or feedback.CLOSE)
    if not any(working.possible(step, value) for value in typed.values()):
        return Finding("incorrect", feedback.impossible(step))
    return Finding("incorrect", excluded or feedback.incorrect(step, working.after_error(step)))


def _carry_wrong(typed: TypedNumber, step: Step, working: Working, also: list[float]) -> None:
    def carried() -> list[Own]:
        values = [value for value in typed.values() if working.possible(step, value)]
        unrounded = [near for value in values for near in typed.unrounded(value)]
        return [Own(value, step.id) for value in (*values, *also, *unrounded)]

    working.carried[step.id] = carried


def _excluded_method(typed: TypedNumber, step: Step, working: Working) -> str | None:
    """Feedback for an answer by a valid method that the rubric does not count."""
    if step.id not in working.accepted:
        return None
    rights = right_values(working.variant.layout, working.key)[step.id]
    for value, method in (*rights, *((o.value, o.method) for o in working.by_methods(step, None))):
        if method and typed.matching(value) is not None:
            return feedback.not_accepted(method)
    return None
