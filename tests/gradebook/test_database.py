import subprocess
import sys
from contextlib import closing

import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext

from gradebook import tables
from gradebook.courses import create_course, get_course, list_courses
from gradebook.database import Database, UnusableDatabase
from gradebook.errors import NotFound
from tests.gradebook.classroom import ADMIN

MIGRATE = """
import sys, gradebook.migrations
from gradebook.database import Database
db = Database(sys.argv[1])
print(flush=True)
sys.stdin.read()
db.migrate()
"""


def test_processes_that_start_together_migrate_once(database_url):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    command = [sys.executable, "-c", MIGRATE, database_url]
    with subprocess.Popen(command, **pipes) as one, subprocess.Popen(command, **pipes) as other:
        for process in (one, other):
            process.stdout.readline()
        for process in (one, other):
            process.stdin.close()
    assert (one.returncode, other.returncode) == (0, 0)


def test_the_migrations_build_the_tables_that_the_code_declares(database):
    import api.app  # noqa: F401  (It imports every module that declares a table.)

    with database.read() as connection:
        assert compare_metadata(MigrationContext.configure(connection), tables.metadata) == []


def test_a_database_from_a_newer_version_is_refused(database):
    with database.write() as connection:
        connection.exec_driver_sql("INSERT INTO alembic_version VALUES ('9999')")
    with pytest.raises(UnusableDatabase, match="newer"):
        database.migrate()


@pytest.mark.parametrize("url", ["nonsense", "mysql://localhost/x", "sqlite://"])
def test_an_unusable_url_is_refused(url):
    with pytest.raises(UnusableDatabase), closing(Database(url)):
        pass


def test_nested_transactions_stand_or_fall_together_and_wake_only_after_commit(database):
    woken = []
    database.on_work = woken.append
    with pytest.raises(ZeroDivisionError), database.write():
        create_course(database, ADMIN, "Lost")
        database.wake("grade")
        raise ZeroDivisionError
    with database.write():
        create_course(database, ADMIN, "Kept")
        database.wake("regrade")
        assert woken == []
    assert ([c.title for c in list_courses(database, ADMIN)], woken) == (["Kept"], ["regrade"])


def test_odd_text_and_ids_are_safe(database):
    assert create_course(database, ADMIN, "a\x00b\ud800").title == "a\ufffdb\ufffd"
    for odd in (2**31, 2**63, -(2**70)):
        with pytest.raises(NotFound):
            get_course(database, ADMIN, odd)


def test_sqlite_commits_are_durable(sqlite_database):
    with sqlite_database.read() as connection:
        settings = [
            connection.exec_driver_sql(f"PRAGMA {n}").scalar()
            for n in ("journal_mode", "synchronous")
        ]
    assert settings == ["wal", 2]
