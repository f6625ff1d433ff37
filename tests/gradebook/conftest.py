import pytest

from tests.gradebook.classroom import Classroom, Clock


@pytest.fixture
def time(monkeypatch):
    """The gradebook's clock, stopped until the test moves it."""
    stopped = Clock()
    monkeypatch.setattr("gradebook.clock.now", lambda: stopped.now)
    return stopped


@pytest.fixture
def room(database, time):
    return Classroom(database)
