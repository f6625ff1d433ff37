import queue
import threading
from dataclasses import replace

import pytest

from gradebook.settings import Settings
from workers.kinds import JobKind
from workers.runner import Runner

NEVER_SWEEPING = {"sweep_seconds": 3600}


class Jobs:
    """A kind of job whose rows are functions."""

    def __init__(self, name):
        self.due = queue.SimpleQueue()
        self.idle = threading.Event()
        self.kind = JobKind(name, self.run, backlog=None)

    def run(self, database, settings):
        if self.due.empty():
            self.idle.set()
            return 0
        self.due.get()()
        return 1

    def add(self):
        done = threading.Event()
        self.due.put(done.set)
        return done


def test_work_is_done_at_start_up_and_when_its_transaction_commits(sqlite_database):
    jobs = Jobs("grade")
    left_over = jobs.add()
    with Runner(sqlite_database, Settings(**NEVER_SWEEPING), [jobs.kind]):
        assert left_over.wait(30) and jobs.idle.wait(30)
        fresh = jobs.add()
        with sqlite_database.write():
            sqlite_database.wake("grade")
        assert fresh.wait(30)


def test_the_sweep_finds_work_that_woke_nobody_even_after_a_failure(sqlite_database, caplog):
    jobs = Jobs("grade")
    with Runner(sqlite_database, Settings(sweep_seconds=0.01), [jobs.kind]):
        assert jobs.idle.wait(30)
        jobs.due.put(lambda: 1 / 0)
        assert jobs.add().wait(30)
    assert "ZeroDivisionError" in caplog.text


def test_a_stuck_kind_delays_no_other_and_holds_up_no_message(sqlite_database):
    passback, grade = Jobs("passback"), Jobs("grade")
    stuck, released = threading.Event(), threading.Event()
    passback.due.put(lambda: (stuck.set(), released.wait(60)))
    kinds = [passback.kind, grade.kind]
    with Runner(sqlite_database, Settings(**NEVER_SWEEPING), kinds) as runner:
        assert stuck.wait(30)
        next_score, marks = passback.add(), grade.add()
        runner.work("passback")
        runner.work("grade")
        assert marks.wait(30)
        assert not next_score.is_set()
        released.set()
        assert next_score.wait(30)


@pytest.mark.parametrize(("seconds_each", "is_rush"), [(3600, True), (0.001, False)])
def test_other_kinds_give_way_to_a_rush_but_not_to_a_trickle(
    sqlite_database, monkeypatch, seconds_each, is_rush
):
    monkeypatch.setattr("workers.runner._RUSH_SECONDS_EACH", seconds_each)
    monkeypatch.setattr("workers.runner._LULL_SECONDS", 3600)
    monkeypatch.setattr("workers.runner._SHARE_IN_A_RUSH", 1e-12)
    regrade, grade = Jobs("regrade"), Jobs("grade")
    kinds = [regrade.kind, replace(grade.kind, urgent=True)]
    with Runner(sqlite_database, Settings(**NEVER_SWEEPING), kinds) as runner:
        calm = [regrade.add(), regrade.add()]
        runner.work("regrade")
        assert all(chunk.wait(30) for chunk in calm)

        marks = [grade.add(), grade.add()]
        runner.work("grade")
        assert all(batch.wait(30) for batch in marks)
        first, second = regrade.add(), regrade.add()
        runner.wake("regrade")
        assert first.wait(30)
        assert second.wait(0.2 if is_rush else 30) != is_rush
