"""Whatever breaks, each acknowledged submission is graded exactly once.

Every wait for marks gives up after a minute.
"""

from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from datetime import timedelta

import httpx
import pytest
from sqlalchemy import select, update

from gradebook import clock
from gradebook.settings import Settings
from gradebook.tables import submissions, variants
from tests.support.homework import Homework
from tests.support.processes import ServerProcess, WorkerProcess
from tests.support.servers import Redis, why_no_redis
from tests.support.service import administrator_key, http_client, serving
from tests.support.waiting import eventually
from tests.workers.ledger import Ledger
from workers import broker

QUICK = {"sweep_seconds": 0.25, "lease_seconds": 2}
STALLING = "tests.workers.stalling"


class Deployment:
    """A server on PostgreSQL, with a Redis of its own and whatever workers a test starts."""

    def __init__(self, stack, folder, database_url, database):
        self._stack = stack
        self.folder = folder
        self.redis = stack.enter_context(Redis(folder))
        self.settings = {
            "data_dir": folder,
            "database_url": database_url,
            "broker_url": self.redis.url,
            **QUICK,
        }
        self.ledger = Ledger(database)
        self.client = stack.enter_context(serving(Settings(**self.settings), database)).client
        self.homework = Homework(self.client)

    def start_worker(self, name="worker", **changes):
        process = WorkerProcess(self.folder / f"{name}.log", **self.settings | changes)
        return self._stack.enter_context(process)

    def send_messages(self, count, kind="grade"):
        """Send what the server sends, and wait until a worker has taken it all."""
        with broker.celery_app(self.redis.url) as app:
            for _ in range(count):
                app.send_task(broker.TASK, args=(kind,), task_id="one-and-the-same")
        eventually(lambda: not self.redis.client.llen(broker.QUEUE), seconds=60)

    def assert_graded_once(self, acknowledged):
        self.homework.assert_full_marks(acknowledged)
        self.ledger.assert_stored_and_graded_once(acknowledged)


@pytest.fixture
def deployment(postgres_url, postgresql_database, tmp_path):
    if why := why_no_redis():
        pytest.skip(why)
    with ExitStack() as stack:
        yield Deployment(stack, tmp_path, postgres_url, postgresql_database)


def test_the_server_killed_in_a_job_and_amid_submits(data_dir, sqlite_database):
    ledger = Ledger(sqlite_database)
    with (
        ServerProcess(data_dir / "log", STALLING, data_dir=data_dir, **QUICK) as server,
        closing(http_client(server.url, administrator_key(sqlite_database))) as client,
        ThreadPoolExecutor(8) as pool,
    ):
        homework = Homework(client, students=60)
        first, *others = homework.students
        acknowledged = {first: homework.submit([first])[0]}
        eventually(lambda: "stalled" in server.output())
        replies = {student: pool.submit(homework.send, student) for student in others}
        replies[others[8]].result()
        server.kill()
        for student, reply in replies.items():
            if not isinstance(reply.exception(), httpx.TransportError):
                acknowledged[student] = reply.result().raise_for_status().json()["id"]

        (data_dir / "go").touch()
        server.start()
        homework.assert_full_marks(acknowledged.values())
        # Nobody knows whether an unanswered request was stored, so every client sends again.
        again = dict(zip(homework.students, homework.submit(homework.students), strict=True))
        assert acknowledged.items() <= again.items()
        homework.assert_full_marks(again.values())
    ledger.assert_stored_and_graded_once(again.values())


def test_a_worker_killed_in_a_job(deployment):
    doomed = deployment.start_worker("doomed", module=STALLING)
    acknowledged = deployment.homework.submit(deployment.homework.students)
    eventually(lambda: "stalled" in doomed.output())
    doomed.kill()
    deployment.start_worker()
    deployment.assert_graded_once(acknowledged)


def test_a_worker_that_outlives_its_lease_stores_nothing(deployment):
    acknowledged = deployment.homework.submit(deployment.homework.students)
    slow = deployment.start_worker("slow", module=STALLING)
    eventually(lambda: "stalled" in slow.output())
    deployment.start_worker()
    deployment.homework.assert_full_marks(acknowledged)
    (deployment.folder / "go").touch()
    eventually(lambda: slow.output().count("stalled") == len(acknowledged))
    assert slow.stop() == 0
    deployment.assert_graded_once(acknowledged)


def test_a_message_alone_brings_marks_and_a_repeated_one_changes_nothing(deployment):
    for name in ("one", "two"):
        deployment.start_worker(name, sweep_seconds=3600)
    homework = deployment.homework
    acknowledged = homework.submit(homework.students[:6])
    homework.assert_full_marks(acknowledged)
    with ThreadPoolExecutor(1) as pool:
        repeating = pool.submit(deployment.send_messages, 100)
        acknowledged += homework.submit(homework.students[6:])
        repeating.result()
    deployment.assert_graded_once(acknowledged)


def test_redis_flushed_frozen_and_stopped(deployment):
    homework, redis = deployment.homework, deployment.redis
    students = homework.students

    acknowledged = homework.submit(students[:3])
    eventually(lambda: redis.client.llen(broker.QUEUE))
    redis.client.flushall()
    worker = deployment.start_worker()
    homework.assert_full_marks(acknowledged)

    for batch, break_it, mend_it in (
        (students[3:6], redis.freeze, redis.thaw),
        (students[6:9], redis.kill, redis.start),
    ):
        break_it()
        acknowledged += homework.submit(batch)
        homework.assert_full_marks(acknowledged)
        assert deployment.client.get("/readyz").status_code == 200
        mend_it()
        deployment.send_messages(1)

    redis.client.flushall()
    deployment.send_messages(1)
    deployment.assert_graded_once(acknowledged + homework.submit(students[9:]))
    redis.kill()
    assert worker.stop() == 0


def test_a_worker_started_while_redis_is_down_grades_and_then_connects(deployment):
    deployment.redis.kill()
    worker = WorkerProcess(deployment.folder / "worker.log", **deployment.settings).launch()
    try:
        deployment.assert_graded_once(deployment.homework.submit(deployment.homework.students))
        deployment.redis.start()
        deployment.send_messages(1)
    finally:
        worker.stop()


def test_a_worker_stops_when_told_to_in_a_long_regrade(deployment):
    worker = deployment.start_worker(module="tests.workers.endless", sweep_seconds=3600)
    deployment.send_messages(1, "regrade")
    eventually(lambda: "regrading" in worker.output())
    assert worker.stop() == 0


def test_a_submit_never_waits_for_redis(monkeypatch, request):
    # With no time-out to rescue it, a submit that touched the frozen Redis would never return.
    monkeypatch.setattr(broker, "_SOCKET_SECONDS", 3600)
    deployment = request.getfixturevalue("deployment")
    deployment.redis.freeze()
    try:
        assert len(set(deployment.homework.submit(deployment.homework.students))) == 12
    finally:
        deployment.redis.thaw()


def test_postgresql_crashes_while_a_worker_is_in_a_job(deployment, postgres):
    homework = deployment.homework
    worker = deployment.start_worker(module=STALLING)
    acknowledged = homework.submit(homework.students[:6])
    eventually(lambda: "stalled" in worker.output())
    postgres.crash()
    try:
        (deployment.folder / "go").touch()
        eventually(lambda: "database unavailable" in worker.output())
        for refused in (homework.send(homework.students[6]), deployment.client.get("/readyz")):
            assert (refused.status_code, refused.json()["error"]["code"]) == (503, "unavailable")
            assert int(refused.headers["Retry-After"]) > 0
        assert deployment.client.get("/healthz").status_code == 200
    finally:
        postgres.start()
    deployment.assert_graded_once(acknowledged + homework.submit(homework.students[6:]))


def test_a_job_that_always_fails_is_parked_and_shown_and_blocks_no_other(service):
    homework = Homework(service.client)
    poisoned = homework.submit(homework.students[:1])[0]
    homework.assert_full_marks([poisoned])
    pending = update(submissions).where(submissions.c.id == poisoned)
    with service.database.write() as connection:
        variant = connection.scalar(select(submissions.c.variant_id))
        connection.execute(update(variants).where(variants.c.id == variant).values(stored="{"))
        connection.execute(pending.values(status="pending", result=None, run_at=clock.now()))
    homework.assert_full_marks(homework.submit(homework.students[1:]))

    def parked():
        with service.database.write() as connection:  # skips the delay before the next try
            waiting = pending.where(
                submissions.c.run_at.is_not(None), submissions.c.claim.is_(None)
            )
            connection.execute(waiting.values(run_at=clock.now() - timedelta(seconds=1)))
        return service.client.get(f"/v1/submissions/{poisoned}").json()["status"] == "parked"

    eventually(parked, seconds=60)
    assert 'heatgrade_jobs_parked{kind="grade"} 1.0' in service.client.get("/metrics").text
    shown = service.client.get(f"/v1/courses/{homework.course}/parked-submissions").json()["items"]
    assert [(job["id"], job["student"]) for job in shown] == [(poisoned, homework.students[0])]
