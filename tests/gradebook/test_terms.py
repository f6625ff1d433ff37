from datetime import UTC, datetime, timedelta
from types import SimpleNamespace

import pytest

from gradebook.errors import Invalid
from gradebook.policy import Policy
from gradebook.terms import rules_of

ZONE = "America/New_York"  # In 2030 its clocks go forward on 10 March and back on 3 November.


def utc(text):
    return datetime.fromisoformat(text).replace(tzinfo=UTC)


def rules(extension=None, **policy):
    text = Policy(**policy).fixed(ZONE).model_dump_json()
    student = {"is_trial": False, "due": extension, "extra_attempts": 0, "excused": False}
    return rules_of(SimpleNamespace(policy=text, time_zone=ZONE, **student))


@pytest.mark.parametrize(
    ("due", "expected"),
    [
        ("2030-03-09T23:59", "2030-03-10T04:59"),
        ("2030-03-10T23:59", "2030-03-11T03:59"),
        ("2030-11-03T01:30", "2030-11-03T06:30"),
        ("2999-01-01T00:00Z", "2999-01-01T00:00"),
        ("2030-07-01", "2030-07-02T03:59:59"),
        ("2030-07-01T12:00+02:00", "2030-07-01T10:00"),
    ],
)
def test_a_due_time_is_read_on_the_courses_clocks(due, expected):
    assert rules(due=due).terms.due == utc(expected)


@pytest.mark.parametrize(
    ("policy", "cause"),
    [
        ({"due": "2030-03-10T02:30"}, "clocks skip"),
        ({"due": "0001-01-01T00:00+14:00"}, "year"),
        ({"opens": "2030-02-02T00:00", "due": "2030-02-01"}, "'due' is before"),
        ({"due": "2030-02-02", "closes": "2030-02-01"}, "'closes' is before"),
    ],
)
def test_impossible_times_are_refused(policy, cause):
    with pytest.raises(Invalid, match=cause):
        rules(**policy)


@pytest.mark.parametrize(
    ("due", "hours_late", "penalty"),
    [
        ("2030-01-10T17:00", 0, 0),
        ("2030-01-10T17:00", 0.001, 0.25),
        ("2030-01-10T17:00", 24, 0.25),
        ("2030-01-10T17:00", 24.001, 0.45),
        ("2030-01-10T17:00", 2400, 1),
        ("2030-03-09T17:00", 23.5, 0.45),
        ("2030-11-02T17:00", 24.5, 0.25),
    ],
)
def test_a_late_day_ends_at_the_due_time_on_the_courses_clocks(due, hours_late, penalty):
    found = rules(due=due, late_penalty=0.05, late_penalty_per_day=0.2)
    assert found.penalty(found.terms.due + timedelta(hours=hours_late)) == penalty


def test_an_extension_moves_the_close_too_and_never_takes_time_away():
    times = {"due": utc("2030-01-10T00:00"), "closes": utc("2030-01-12T00:00")}
    assert rules(utc("2030-01-15T00:00"), **times).terms.closes == utc("2030-01-17T00:00")
    assert rules(utc("2030-01-05T00:00"), **times).terms.due == times["due"]


def test_a_timed_solution_waits_for_a_students_extension():
    times = {"due": utc("2030-01-10T00:00"), "solutions": utc("2030-01-11T00:00")}
    extended = rules(utc("2030-01-15T00:00"), **times)
    assert rules(**times).solution_released(utc("2030-01-12T00:00"), 0)
    assert not extended.solution_released(utc("2030-01-12T00:00"), 0)
    assert extended.solution_released(utc("2030-01-16T00:00"), 0)


@pytest.mark.parametrize(
    "policy",
    [
        {},
        {"due": "2030-01-10", "late_penalty": 0.5},
        {"due": "2030-01-10", "feedback": "withheld"},
        {"due": "2030-01-10", "solutions": "withheld"},
        {"due": "2030-01-10", "published": False},
        {"solutions": "after_attempts"},
    ],
)
def test_these_policies_never_release_the_solution(policy):
    assert not rules(**policy).solution_released(utc("2040-01-01T00:00"), 99)
