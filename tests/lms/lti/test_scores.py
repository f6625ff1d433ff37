from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest

from lms.lti.errors import Refused, TryLater, Unavailable
from lms.lti.scores import Score, create_line_item, find_line_item, send_score
from tests.lms.platform.profiles import PROFILES

HANDED_IN = datetime(2024, 3, 1, 23, 58, tzinfo=UTC)


class Column:
    """One student's place in a column of 100 points."""

    def __init__(self, lms, service):
        self.lms, self.service = lms, service
        self.course = lms.add_course()
        self.user = lms.add_user(self.course)
        self.column = lms.add_link(self.course).column

    def send(self, points, **changes):
        score = replace(Score(self.user.id, points, 20, HANDED_IN, True), **changes)
        send_score(self.service, self.lms.column_url(self.course, self.column), score)
        return self.column.points().get(self.user.id)

    def date_grade(self, seconds):
        self.column.grades[self.user.id].timestamp = datetime.now(UTC) + timedelta(seconds=seconds)


@pytest.mark.parametrize("profile", PROFILES)
def test_a_score_a_zero_and_taking_it_back(connect, profile):
    place = Column(*connect(profile))
    for points, shown in [(15, 75), (0, 0), (None, None)]:
        assert place.send(points) == shown
        place.date_grade(-2)
    assert place.lms.rejections == []


@pytest.mark.parametrize("profile", PROFILES)
def test_after_a_stale_rejection_the_results_decide(connect, profile):
    place = Column(*connect(profile))
    place.send(15)
    place.date_grade(+60)
    assert place.send(15) == 75
    with pytest.raises(TryLater, match="dates later"):
        place.send(16)
    assert place.lms.calls["results"] == 2


@pytest.mark.parametrize(
    ("profile", "what", "change", "status"),
    [
        ("canvas", "user", {"active": False}, 422),
        ("moodle", "user", {"active": False}, 400),
        ("brightspace", "user", {"active": False}, 403),
        ("blackboard", "user", {"active": False}, 400),
        ("canvas", "user", {"role": "instructor"}, 422),
        ("moodle", "user", {"role": "instructor"}, 400),
        ("brightspace", "user", {"role": "instructor"}, 422),
        ("canvas", "course", {"concluded": True}, 422),
        ("canvas", "column", {"published": False}, 422),
        ("canvas", "column", {"deleted": True}, 404),
        ("moodle", "column", {"deleted": True}, 404),
    ],
)
def test_refusals_carry_the_platforms_reason(connect, profile, what, change, status):
    place = Column(*connect(profile))
    vars(getattr(place, what)).update(change)
    with pytest.raises(Refused) as refusal:
        place.send(15)
    assert refusal.value.status == status
    assert place.lms.rejections[0].removeprefix(f"{status} ") in str(refusal.value)


def test_moodle_takes_scores_of_the_suspended_and_of_ended_courses_but_not_locked(connect):
    place = Column(*connect("moodle"))
    place.user.suspended = place.course.concluded = True
    assert place.send(15) == 75
    place.column.locked = True
    with pytest.raises(TryLater, match="locked") as failure:
        place.send(16)
    assert failure.type is not Unavailable


def test_in_canvas_a_regrade_is_neither_late_nor_another_attempt(connect):
    place = Column(*connect("canvas"))
    place.send(15)
    assert place.send(16, new_submission=False) == 80
    grade = place.column.grades[place.user.id]
    assert (grade.attempts, grade.submitted_at, grade.comments) == (1, HANDED_IN, [])


def test_a_score_arrives_although_canvas_has_no_attempt_left(connect):
    place = Column(*connect("canvas"))
    place.column.allowed_attempts = 1
    place.send(15)
    assert place.send(20) == 100


def test_a_revoked_token_is_replaced(connect):
    place = Column(*connect("canvas"))
    place.send(15)
    place.lms.tokens.clear()
    assert place.send(20) == 100


def test_a_wrong_audience_is_explained(connect):
    place = Column(*connect("brightspace", audience=None))
    with pytest.raises(Unavailable, match=r"no access token.*wrong audience"):
        place.send(15)


@pytest.mark.parametrize("profile", ["canvas", "moodle"])
def test_a_column_is_found_or_made(connect, profile):
    lms, service = connect(profile)
    course = lms.add_course()
    lms.add_link(course)
    link, columns = lms.add_link(course, maximum=None), lms.column_url(course)
    assert find_line_item(service, columns, link.id) is None
    made = create_line_item(service, columns, link.id, label="Fins", maximum=12)
    assert find_line_item(service, columns, link.id) == made
