"""The queue: leases, retries and parking."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import pytest

from gradebook import grading, marking
from gradebook.audit import list_audit
from gradebook.errors import Conflict
from gradebook.grading import grade_pending
from gradebook.jobs import grading_backlog, list_parked, retry_submission
from gradebook.overrides import set_override
from gradebook.queue import LEASE_SECONDS, MAX_TRIES
from gradebook.submissions import get_submission
from grader import mark
from tests.gradebook.classroom import ADMIN, NOON, PIN_FIN, RIGHT, Classroom, drain, worth

POISON = worth(5)


class Killed(BaseException):
    """Stands for the death of a worker, which no handler sees."""


def poison(monkeypatch, failure):

    def failing(variant, answers, *others, **options):
        if answers == POISON:
            raise failure
        return mark(variant, answers, *others, **options)

    monkeypatch.setattr(marking, "mark", failing)


def run_until_settled(db, time):
    for _ in range(MAX_TRIES + 2):
        with suppress(Killed):
            drain(db)
        time.advance(seconds=LEASE_SECONDS + 1)


@pytest.mark.parametrize("failure", [ValueError("secret 42"), Killed()])
def test_a_job_that_always_fails_is_parked_and_blocks_no_other(room, time, monkeypatch, failure):
    homework = room.homework(attempts=1)
    poison(monkeypatch, failure)
    bad, _ = homework.submit("ada", POISON).id, homework.submit("bo", RIGHT)
    run_until_settled(room.db, time)
    assert homework.score("bo") == 10
    (parked,) = list_parked(room.db, room.assistant, room.id)
    assert (parked.id, parked.student) == (bad, "ada")
    assert "secret" not in parked.error
    assert (grading_backlog(room.db).pending, grading_backlog(room.db).parked) == (0, 1)

    homework.hand_in("ada", worth(4))  # The parked one used no attempt.
    monkeypatch.setattr(marking, "mark", mark)
    retry_submission(room.db, room.assistant, bad)
    drain(room.db)
    assert homework.score("ada") == 5
    assert get_submission(room.db, ADMIN, bad).received_at == NOON
    with pytest.raises(Conflict):
        retry_submission(room.db, room.assistant, bad)


def test_sending_parked_answers_again_queues_them_again(room, time, monkeypatch):
    homework = room.homework()
    with monkeypatch.context() as patch:
        poison(patch, ValueError())
        bad = homework.submit("ada", POISON).id
        run_until_settled(room.db, time)
    assert homework.hand_in("ada", POISON) == bad
    assert homework.score("ada") == 5


def test_a_worker_that_outlives_its_lease_stores_nothing(room, time, monkeypatch):
    homework, store = room.homework(), grading._store
    sent = homework.submit("ada", worth(4)).id
    assert (grading_backlog(room.db).pending, grading_backlog(room.db).oldest) == (1, NOON)

    def stalled(*arguments):
        monkeypatch.setattr(grading, "_store", store)
        assert grade_pending(room.db) == 0
        time.advance(seconds=LEASE_SECONDS + 1)
        assert grade_pending(room.db) == 1
        set_override(room.db, ADMIN, sent, "h", 1, "Fine.")
        store(*arguments)

    monkeypatch.setattr(grading, "_store", stalled)
    grade_pending(room.db)
    assert homework.score("ada") == 5
    assert [each.reason for each in list_audit(room.db, ADMIN, homework.id)] == [
        "graded",
        "override",
    ]


def test_many_workers_grade_each_submission_once(database, monkeypatch):
    monkeypatch.setattr(grading, "BATCH", 3)
    students = [f"s{number}" for number in range(12)]
    homework = Classroom(database, students).homework(PIN_FIN, PIN_FIN)
    for student in students:
        for problem in (0, 1):
            homework.submit(student, worth(7), problem)

    def work(_):
        return sum(iter(lambda: grade_pending(database), 0))

    with ThreadPoolExecutor(4) as pool:
        assert sum(pool.map(work, range(4))) == 24
    assert {homework.score(student) for student in students} == {14}
