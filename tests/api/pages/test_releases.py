"""What the pages say of when marks and solutions appear."""

from datetime import UTC, datetime

import pytest

from api.pages.releases import marks_release, solutions_release
from gradebook import clock
from gradebook.allowances import extend
from gradebook.policy import Policy
from tests.api.pages.course import ONE_SLIP
from tests.api.pages.plain_browser import words

DUE = datetime(2090, 3, 1, tzinfo=UTC)


@pytest.mark.parametrize(
    ("policy", "marks", "solutions"),
    [
        ({"feedback": "after_due"}, "withheld", "withheld"),
        ({"feedback": "after_due", "due": DUE}, "after_due", "after_close"),
        ({"due": DUE, "late_penalty": 0}, "immediate", "withheld"),
        ({"due": DUE, "late_penalty_per_day": 0.1, "closes": DUE}, "immediate", "after_close"),
        ({"solutions": "after_attempts"}, "immediate", "withheld"),
        ({"solutions": "after_attempts", "attempts": 2}, "immediate", "after_attempts"),
    ],
)
def test_a_release_that_never_comes_is_told_as_withheld(policy, marks, solutions):
    assert marks_release(Policy(**policy)) == marks
    assert solutions_release(Policy(**policy)) == solutions


def test_staff_and_students_are_told_where_the_solutions_stand(course):
    instructor, ada, ben = course.as_staff(), course.as_student(), course.as_student("008")
    course.submit(ONE_SLIP)
    course.set_policy(due=DUE)
    assert "never closes" not in words(instructor.open(course.assignment_url))
    course.set_policy(late_penalty_per_day=0.1)
    assert "never closes" in words(instructor.open(course.assignment_url))
    before = words(ada.open(course.assignment_url))
    assert "Solutions When the instructor releases them" in before and "1 left" in before

    extend(course.db, course.admin, course.assignment_id, ["008"], days=2)
    course.set_policy(solutions=clock.now())
    assert "Fins Solutions released" in words(instructor.open(course.url))
    after = words(ada.open(course.assignment_url))
    assert "no more work is accepted" in after and "1 left" not in after
    assert "no more work is accepted" not in words(ben.open(course.assignment_url))
