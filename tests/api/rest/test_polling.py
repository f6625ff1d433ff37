"""A poll for a fresh submission looks again by itself, a bounded number of times."""

from datetime import timedelta

import pytest

from gradebook import clock
from gradebook.grading import grade_pending
from gradebook.tables import submissions
from tests.gradebook.classroom import worth


@pytest.fixture
def waiting(embedded_world, monkeypatch):
    """A submission that only the test will grade, and the statuses that the server then reads."""
    world, seen = embedded_world, []
    monkeypatch.setattr("workers.kinds.grade_pending", lambda *_, **__: 0)
    world.pending = world.post(world.submissions, {"student": "bo", "answers": worth(4)})["id"]
    polling = world.service.app.state.polling
    run = polling.run

    async def noting(secret, item):
        found = await run(secret, item)
        seen.append(found.status)
        world.after_look(len(seen))
        return found

    world.after_look = lambda looks: None
    monkeypatch.setattr(polling, "run", noting)
    return world, seen


def poll(world, age):
    with world.service.database.write() as connection:
        connection.execute(submissions.update().values(received_at=clock.now() - age))
    return world.admin.get(f"/v1/submissions/{world.pending}").raise_for_status().json()


# However slow the machine is, a submission dated ahead is still fresh when it is polled.
FRESH = timedelta(minutes=-5)


def test_marks_that_arrive_during_a_poll_are_in_its_reply(waiting):
    world, seen = waiting
    world.after_look = lambda looks: looks == 2 and grade_pending(world.service.database)
    assert poll(world, FRESH)["score"] == 4
    assert seen == ["pending", "pending", "graded"]


@pytest.mark.parametrize(("age", "looks"), [(FRESH, 6), (timedelta(minutes=1), 1)])
def test_a_poll_comes_back_when_nothing_is_grading(waiting, age, looks):
    world, seen = waiting
    assert poll(world, age)["status"] == "pending"
    assert seen == ["pending"] * looks
