"""Mark a stored submission under its problem's present template and rubric."""

from collections.abc import Sequence

from gradebook.materials import stored_rubric, uses_decimal_comma
from gradebook.results import ResultJson
from gradebook.rows import Row
from grader import mark
from problem_bank import Variant


def mark_submission(
    variant: Variant, problem: Row, submission: Row, history: Sequence[Row]
) -> ResultJson:
    """`history` holds the variant's submissions, oldest first. Only the earlier ones matter."""
    earlier = [
        row.answers for row in history if row.number < submission.number and row.status != "parked"
    ]
    result = mark(
        variant,
        # A changed template may have dropped a step that the student answered.
        {s.id: submission.answers[s.id] for s in variant.steps if s.id in submission.answers},
        stored_rubric(problem.rubric),
        earlier=earlier,
        decimal_comma=uses_decimal_comma(problem),
    )
    return result.to_json()
