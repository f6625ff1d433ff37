from contextlib import ExitStack
from datetime import timedelta

import pytest

from gradebook.lti import services
from tests.api.lti.classroom import Classroom
from tests.lms.platform.lms import Lms
from tests.lms.platform.profiles import PROFILES


@pytest.fixture
def start_lms():
    with ExitStack() as running:
        yield lambda profile="canvas": running.enter_context(Lms(PROFILES[profile]))


@pytest.fixture
def classroom(start_lms, embedded_service):
    """Makes a course with one deep-linked assignment, on a platform of the named profile."""
    return lambda profile="canvas": Classroom(embedded_service, start_lms(profile)).add_homework()


@pytest.fixture
def room(classroom):
    return classroom()


@pytest.fixture
def short_delays(monkeypatch):
    """Back-off in hundredths of a second. It does not reach a worker process."""
    monkeypatch.setattr(services, "FIRST_DELAY", timedelta(seconds=0.01))
