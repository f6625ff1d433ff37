"""Judge a choice."""

from grader import feedback
from grader.result import Finding
from grader.working import Own, Working
from problem_bank.steps import Step


def judge_choice(first: str, latest: str | None, step: Step, working: Working) -> Finding:
    """`first` is marked. Later steps may follow it or the `latest` answer."""
    finding = _verdict(first, step, working)
    finding.read = first
    if latest != first:
        finding.feedback = feedback.first_choice(step.choices[first], finding.feedback)

    def carried() -> list[Own]:
        # A student may also have gone on with what their own numbers say, whatever they chose.
        chosen = [(word, _source(word, step, working)) for word in (latest or first, first)]
        implied = [(word, source) for word, source, _ in working.derived(step)]
        return list(dict.fromkeys(chosen + implied))

    working.carried[step.id] = carried
    working.typed[step.id] = first, _source(first, step, working)
    return finding


def _source(word: str, step: Step, working: Working) -> str | None:
    """Where the error in this choice entered: nowhere, upstream, or here."""
    if word == working.expected(step):
        return None
    sources = [source for value, source, _ in working.derived(step) if value == word]
    return None if None in sources else sources[0] if sources else step.id


def _verdict(word: str, step: Step, working: Working) -> Finding:
    source = _source(word, step, working)
    if source is None:
        return Finding("correct", feedback.CORRECT)
    if source != step.id:
        return Finding(
            "follow_through", feedback.follows(working.quantities[source]), source=source
        )
    for mistake in step.mistakes:
        if any(value == word for value, _, _ in working.results(mistake.forms)):
            return Finding("mistake", mistake.say, mistake=mistake.id, credit=mistake.credit)
    return Finding("incorrect", feedback.incorrect(step, working.after_error(step)))
