"""Mark a few answers, given by step id, and look only at those steps."""

from grader import mark


def marked(variant, rubric=None, /, **answers):
    result = mark(variant, {step_id: str(answer) for step_id, answer in answers.items()}, rubric)
    return {step.id: step for step in result.steps if step.id in answers}


def verdicts(variant, /, **answers):
    return [step.verdict for step in marked(variant, **answers).values()]


def findings(variant, /, **answers):
    """By step, the id of the mistake that was recognised, or else the verdict."""
    return {name: step.mistake or step.verdict for name, step in marked(variant, **answers).items()}
