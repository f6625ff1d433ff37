"""When a policy's marks and solutions really appear, so that no page promises what never comes."""

from datetime import datetime

from gradebook import clock
from gradebook.grades import StudentAssignment
from gradebook.policy import Policy
from gradebook.terms import Rules


def marks_release(policy: Policy) -> str | datetime:
    never_due = not (policy.due or policy.closes)
    return "withheld" if policy.feedback == "after_due" and never_due else policy.feedback


def solutions_release(policy: Policy) -> str | datetime:
    release = policy.solutions
    if release == "after_attempts" and policy.attempts is None:
        release = "after_close"
    refuses_late_work = policy.late_penalty is None and policy.late_penalty_per_day is None
    closes = policy.closes or (policy.due and refuses_late_work)
    return "withheld" if release == "after_close" and not closes else release


def solutions_are_out(policy: Policy, work: StudentAssignment, zone: str) -> bool:
    """For all of a student's problems, however many attempts they have left."""
    extended = work.terms.due != (policy.due or policy.closes)
    return Rules(policy, zone, work.terms, extended).solution_released(clock.now(), 0)
