from contextlib import ExitStack
from datetime import timedelta

import pytest

from gradebook.lti import services
from gradebook.lti.tables import platforms
from gradebook.settings import Settings
from gradebook.tables import courses
from tests.api.lti.classroom import Classroom
from tests.lms.platform.lms import Lms
from tests.lms.platform.profiles import PROFILES
from tests.support.service import serving
from workers.opening import open_database


@pytest.fixture(scope="package")
def _shared_service(tmp_path_factory):
    settings = Settings(data_dir=tmp_path_factory.mktemp("lti"), sweep_seconds=0.1)
    with open_database(settings) as database, serving(settings, database) as service:
        yield service


@pytest.fixture
def embedded_service(_shared_service):
    """One server for all these tests, emptied after each: starting one takes longer than most."""
    yield _shared_service
    with _shared_service.database.write() as connection:
        connection.execute(platforms.delete())
        connection.execute(courses.delete())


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
