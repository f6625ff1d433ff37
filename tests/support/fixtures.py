"""Databases and running services, embedded and on PostgreSQL with Redis and a Celery worker.

Each test process starts at most one cluster, one Redis and one shared worker, when first asked.
"""

import os
import shutil
from contextlib import ExitStack, closing

import psycopg
import pytest

from gradebook.database import Database
from gradebook.settings import Settings, sqlite_url
from tests.support.browser import chromium_path, launch_chromium
from tests.support.processes import WorkerProcess
from tests.support.servers import Postgres, Redis, why_no_postgres, why_no_redis
from tests.support.waiting import eventually
from workers.opening import open_database

SWEEP_SECONDS = 0.25


@pytest.fixture(scope="session", autouse=True)
def _away_from_real_data(tmp_path_factory):
    """A developer's own settings must never point a test at their gradebook."""
    with pytest.MonkeyPatch.context() as patch:
        for name in list(os.environ):
            if name.startswith("HEATGRADE_") and not name.startswith("HEATGRADE_TEST_"):
                patch.delenv(name)
        patch.setenv("HEATGRADE_DATA_DIR", str(tmp_path_factory.mktemp("data")))
        yield


@pytest.fixture(scope="session")
def postgres():
    if why := why_no_postgres():
        pytest.skip(why)
    with Postgres() as cluster:
        yield cluster


@pytest.fixture(scope="session")
def redis_server(tmp_path_factory):
    if why := why_no_redis():
        pytest.skip(why)
    with Redis(tmp_path_factory.mktemp("redis")) as server:
        yield server


@pytest.fixture(scope="session")
def _migrated_file(tmp_path_factory):
    settings = Settings(data_dir=tmp_path_factory.mktemp("migrated"))
    with open_database(settings):
        return settings.database_file


@pytest.fixture(scope="session")
def _migrated_on_postgres(postgres):
    name = postgres.create()
    with open_database(Settings(database_url=postgres.url(name))):
        return name


@pytest.fixture
def data_dir(_migrated_file, tmp_path_factory):
    """A data folder with an empty, migrated database."""
    folder = tmp_path_factory.mktemp("data")
    shutil.copy(_migrated_file, folder)
    return folder


@pytest.fixture
def postgres_url(postgres, _migrated_on_postgres):
    """An empty, migrated database of this test's own."""
    name = postgres.create(_migrated_on_postgres)
    yield postgres.url(name)
    postgres.drop(name)


@pytest.fixture(params=["sqlite", "postgresql"])
def database_url(request, tmp_path):
    """A database with nothing in it, not even tables."""
    if request.param == "sqlite":
        return sqlite_url(tmp_path / "empty.db")
    cluster = request.getfixturevalue("postgres")
    return cluster.url(cluster.create())


@pytest.fixture
def sqlite_database(data_dir):
    with closing(Database(Settings(data_dir=data_dir).database)) as database:
        yield database


@pytest.fixture
def postgresql_database(postgres_url):
    with closing(Database(Settings(database_url=postgres_url).database)) as database:
        yield database


@pytest.fixture(params=["sqlite", "postgresql"])
def database(request):
    return request.getfixturevalue(f"{request.param}_database")


@pytest.fixture
def start_service(data_dir, sqlite_database):
    """Starts an embedded service with the settings it is given."""
    with ExitStack() as running:

        def start(**changes):
            from tests.support.service import serving

            settings = Settings(**{"data_dir": data_dir, "sweep_seconds": SWEEP_SECONDS} | changes)
            return running.enter_context(serving(settings, sqlite_database))

        yield start


@pytest.fixture
def embedded_service(start_service):
    return start_service()


@pytest.fixture(scope="session")
def _with_worker(postgres, redis_server, _migrated_on_postgres, tmp_path_factory):
    """The settings of a database that a worker process is serving."""
    folder = tmp_path_factory.mktemp("worker")
    settings = {
        "data_dir": folder,
        "database_url": postgres.url(postgres.create(_migrated_on_postgres)),
        "broker_url": redis_server.url,
        "sweep_seconds": SWEEP_SECONDS,
    }
    with WorkerProcess(folder / "worker.log", **settings):
        yield settings


@pytest.fixture
def celery_service(_with_worker):
    from tests.support.service import serving

    eventually(lambda: _emptied(_with_worker["database_url"]))
    settings = Settings(**_with_worker)
    with closing(Database(settings.database)) as database, serving(settings, database) as running:
        yield running


def _emptied(url):
    """Ids are not reused, so nothing that the worker has cached goes stale."""
    with psycopg.connect(url, autocommit=True) as connection:
        (tables,) = connection.execute(
            "SELECT string_agg(quote_ident(tablename), ', ') FROM pg_tables"
            " WHERE schemaname = 'public' AND tablename <> 'alembic_version'"
        ).fetchone()
        try:
            connection.execute(f"TRUNCATE {tables}")
        except psycopg.errors.DeadlockDetected:  # with the worker's sweep
            return False
    return True


@pytest.fixture(params=["embedded", "celery"])
def service(request):
    return request.getfixturevalue(f"{request.param}_service")


@pytest.fixture(scope="module")
def browser():
    """One for each module, since Playwright's event loop bars any other on its thread."""
    chromium_path()
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright, closing(launch_chromium(playwright)) as chromium:
        yield chromium
