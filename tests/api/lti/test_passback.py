"""Scores on their way to the LMS."""

import threading
from datetime import UTC, datetime, timedelta

import pytest

from gradebook import clock
from gradebook.allowances import set_allowance
from gradebook.assignments import update_assignment
from gradebook.lti import delivery_claims, passback
from gradebook.overrides import set_override
from gradebook.submissions import get_submission
from tests.api.lti.classroom import ADMINISTRATOR, WRONG, Classroom, text_of
from tests.lms.platform.profiles import PROFILES
from tests.lms.platform.visitor import Visitor
from tests.lms.platform.wire import Reply, Server
from tests.support.waiting import eventually


@pytest.fixture
def no_spacing(monkeypatch):
    """Canvas keeps fractions of a second, so its tests need not wait between two scores."""
    monkeypatch.setattr(delivery_claims, "SPACING", timedelta())


def override(room, submission, points):
    room.service.graded(submission)
    set_override(room.db, ADMINISTRATOR, submission, "Re_D", points, "Seen on paper")


def on_scores(room, answer):
    room.lms.intercept = lambda request: answer() if request.path.endswith("/scores") else None


@pytest.mark.parametrize("profile", PROFILES)
def test_a_grade_and_a_real_zero_arrive_and_unstarted_work_does_not(classroom, profile):
    room = classroom(profile)
    right, wrong, idle = (room.add_student() for _ in range(3))
    room.key(idle)
    set_allowance(room.db, ADMINISTRATOR, room.assignment.id, idle.id, extra_attempts=1)
    room.hand_in(right)
    room.hand_in(wrong, WRONG)
    assert room.delivery(right, "delivered")["sent_score"] == room.assignment.max_score
    room.delivery(wrong, "delivered")
    assert room.link.column.points() == {right.id: room.assignment.max_score, wrong.id: 0}
    assert (len(room.lms.scores), room.lms.rejections) == (2, [])
    assert idle.id not in room.deliveries()


def test_quick_changes_send_only_the_newest_score_and_moodle_never_finds_it_stale(classroom):
    room = classroom("moodle")
    student = room.add_student()
    submission = room.hand_in(student, WRONG)
    room.await_points(student, 0)
    with room.db.write():
        for points in (0.25, 0.5, 1):
            set_override(room.db, ADMINISTRATOR, submission, "Re_D", points, "Seen on paper")
    room.await_points(student, 1)
    assert ([one["scoreGiven"] for one in room.lms.scores], room.lms.rejections) == ([0, 1], [])
    first, second = (datetime.fromisoformat(one["timestamp"]) for one in room.lms.scores)
    assert second - first > timedelta(seconds=1)


def test_a_score_that_changes_while_it_is_being_sent_is_sent_again(room, no_spacing):
    student, arrived, release = room.add_student(), threading.Event(), threading.Event()
    on_scores(room, lambda: (arrived.set(), release.wait(20), None)[-1])
    submission = room.hand_in(student, WRONG)
    assert arrived.wait(20)
    override(room, submission, 1)
    release.set()
    room.await_points(student, 1)


def test_a_slow_lms_does_not_delay_grading(room):
    first, second, release = room.add_student(), room.add_student(), threading.Event()
    on_scores(room, lambda: release.wait(20) and None)
    room.service.graded(room.hand_in(first))
    room.service.graded(room.hand_in(second))
    assert room.lms.scores == []
    release.set()
    room.delivery(second, "delivered")


def test_canvas_counts_an_attempt_for_a_submission_but_not_for_an_override(room, no_spacing):
    student = room.add_student()
    submission = room.hand_in(student, WRONG)
    room.await_points(student, 0)
    override(room, submission, 1)
    room.await_points(student, 1)
    grade = room.link.column.grades[student.id]
    received = get_submission(room.db, ADMINISTRATOR, submission).received_at
    assert grade.attempts == 1
    assert abs(grade.submitted_at - received) < timedelta(milliseconds=1)
    room.hand_in(student)
    room.await_points(student, room.assignment.max_score)
    assert room.link.column.grades[student.id].attempts == 2


def test_an_excusal_takes_the_score_back(room, no_spacing):
    student = room.add_student()
    room.hand_in(student, WRONG)
    room.await_points(student, 0)
    set_allowance(room.db, ADMINISTRATOR, room.assignment.id, student.id, excused=True)
    room.await_points(student, None)


def test_a_score_is_held_until_its_student_may_see_it(room):
    def release(feedback):
        update_assignment(room.db, ADMINISTRATOR, room.assignment.id, policy={"feedback": feedback})

    release("withheld")
    student = room.add_student()
    room.hand_in(student, WRONG)
    room.delivery(student, "held")
    assert room.lms.scores == []
    moment = datetime.now(UTC) + timedelta(seconds=0.4)
    release(moment)
    room.await_points(student, 0)
    assert room.link.column.grades[student.id].timestamp > moment - timedelta(milliseconds=1)


def test_a_refused_score_blocks_no_other_shows_its_reason_and_can_be_resent(classroom, no_spacing):
    room = classroom("moodle")
    dropped, staying = room.add_student(), room.add_student()
    dropped.active = False
    room.hand_in(dropped, WRONG)
    room.hand_in(staying, WRONG)
    room.await_points(staying, 0)
    refused = room.delivery(dropped, "refused")
    with Visitor(room.lms) as browser:
        browser.launch(room.course, room.teacher, room.link)
        page = browser.get(f"{room.service.url}/courses/{room.course_id}/lms")
        assert "Refused The LMS refused (400 User not found in course)" in text_of(page)
        dropped.active = True
        browser.submit(page, to=f"/deliveries/{refused['id']}/resend")
    assert room.delivery(dropped, "delivered")["reason"] is None
    assert room.lms.calls["score"] == 3


def test_retries_are_bounded_even_for_a_500(classroom, short_delays, no_spacing, monkeypatch):
    monkeypatch.setattr(passback, "MAX_TRIES", 3)
    room = classroom("moodle")
    student, room.link.column.locked = room.add_student(), True
    room.hand_in(student, WRONG)
    assert "locked" in room.delivery(student, "failed")["reason"]
    assert room.lms.calls["score"] == 3
    room.link.column.locked = False
    assert room.rest("POST", "/lti/resend", json={}) == {"queued": 1}
    room.await_points(student, 0)


def test_resending_all_restores_what_was_changed_in_the_lms(service, start_lms):
    room = Classroom(service, start_lms()).add_homework()
    student = room.add_student()
    room.hand_in(student, WRONG)
    room.delivery(student, "delivered")
    room.link.column.grades.clear()
    assert room.rest("POST", "/lti/resend", json={}) == {"queued": 0}
    assert room.rest("POST", "/lti/resend", json={"delivered_too": True}) == {"queued": 1}
    room.await_points(student, 0)


def test_retry_after_pauses_that_platform_and_no_other(classroom, monkeypatch):
    busy, other, asked = classroom("brightspace"), classroom(), []
    on_scores(busy, lambda: asked.append(1) or Reply(429, headers={"Retry-After": "600"}))
    first, second, elsewhere = busy.add_student(), busy.add_student(), other.add_student()
    busy.hand_in(first, WRONG)
    eventually(lambda: "slow down" in (busy.delivery(first, "waiting")["reason"] or ""))
    busy.service.graded(busy.hand_in(second, WRONG))
    other.hand_in(elsewhere, WRONG)
    other.await_points(elsewhere, 0)
    assert len(asked) == 1
    assert busy.rest("GET", "/lti")["paused_until"] is not None
    on_scores(busy, lambda: None)
    monkeypatch.setattr(clock, "now", lambda: datetime.now(UTC) + timedelta(seconds=601))
    eventually(lambda: len(busy.link.column.points()) == 2)


def test_a_dead_senders_deliveries_are_taken_over(room, monkeypatch):
    student, lost = room.add_student(), []

    def die(db, jobs, outcomes):
        lost.extend(jobs)

    with monkeypatch.context() as patch:
        patch.setattr(passback, "settle", die)
        room.hand_in(student, WRONG)
        eventually(lambda: lost)
    assert room.deliveries()[student.id]["state"] == "waiting"
    monkeypatch.setattr(clock, "now", lambda: datetime.now(UTC) + timedelta(minutes=1))
    room.delivery(student, "delivered")


def test_a_link_without_a_column_gets_one(room):
    student = room.add_student()
    room.link = room.lms.add_link(room.course, custom=room.link.custom, maximum=None)
    room.open(student)
    room.hand_in(student, WRONG)
    (made,) = eventually(lambda: [c for c in room.course.columns.values() if c.made_by_tool])
    eventually(lambda: made.points() == {student.id: 0})
    assert (made.link, made.maximum) == (room.link.id, room.assignment.max_score)


def test_no_score_goes_to_a_site_that_is_not_admitted(room):
    requests = []
    with Server(lambda request: requests.append(request) or Reply()) as stranger:
        room.lms.column_url = lambda *_: f"{stranger.url}/column"
        student = room.add_student()
        room.hand_in(student, WRONG)
        assert stranger.url in room.delivery(student, "refused")["reason"]
    assert requests == []
