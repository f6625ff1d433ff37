import json
import socket
import sqlite3
from contextlib import closing

import pytest
from typer.testing import CliRunner

from gradebook.errors import Unauthenticated
from gradebook.keys import key_actor
from heatgrade.cli import app
from tests.support.homework import Homework
from tests.support.processes import ServerProcess, free_port, heatgrade
from tests.support.service import http_client


@pytest.fixture
def run(monkeypatch, data_dir):
    """Runs a command in this process, on the test's data folder."""
    monkeypatch.setattr("workers.logs.configure_logging", lambda level: None)

    def run(*arguments, **settings):
        settings = {"data_dir": data_dir} | settings
        env = {f"HEATGRADE_{name.upper()}": str(value) for name, value in settings.items()}
        return CliRunner().invoke(app, [str(word) for word in arguments], env=env)

    return run


def refusal(result):
    assert (result.exit_code, result.stdout) == (2, "")
    return result.stderr


def key_names(run, **settings):
    lines = run("key", "list", "--json", **settings).stdout.splitlines()
    return [json.loads(line)["name"] for line in lines]


def test_serving_from_nothing_to_marks_and_a_clean_stop(tmp_path):
    folder = tmp_path / "data"
    with ServerProcess(tmp_path / "log", data_dir=folder, log_level="debug") as server:
        (key,) = heatgrade("key", "create", "registrar", data_dir=folder).stdout.splitlines()
        with closing(http_client(server.url, key)) as client:
            homework = Homework(client, students=2)
            homework.assert_full_marks(homework.submit(homework.students))
            for path in ("/enter/hunter2", "/hunter2", "/v1/courses?token=hunter2"):
                client.get(path)
        assert server.stop() == 0
    output = server.output()
    assert f"Heatgrade is serving at {server.url}\n" in output
    logged = [json.loads(line) for line in output.splitlines() if line.startswith("{")]
    assert ("POST", 202) in {(entry.get("method"), entry.get("status")) for entry in logged}
    assert "/enter/{token}" in {entry.get("route") for entry in logged}
    assert not any(secret in output for secret in (key, "hunter2", homework.students[1]))
    assert [path.name for path in folder.iterdir()] == ["heatgrade.db"]
    assert key.encode() not in (folder / "heatgrade.db").read_bytes()


def test_a_busy_port_is_named(run):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert f"port {port}: the port is in use" in refusal(run("serve", "--port", port))


def test_a_worker_needs_a_broker(run):
    assert "HEATGRADE_BROKER_URL" in refusal(run("worker"))


def test_a_database_that_cannot_be_used_is_explained(run, tmp_path):
    assert "HEATGRADE_DATABASE_URL: must look like" in refusal(run("migrate", database_url="db"))
    away = refusal(run("migrate", database_url=f"postgresql://a:hunter2@127.0.0.1:{free_port()}/b"))
    assert "refused" in away and "hunter2" not in away
    (tmp_path / "heatgrade.db").write_text("student,score\n" * 100)
    assert "not a database" in refusal(run("migrate", data_dir=tmp_path))
    assert "heatgrade.db" in refusal(run("migrate", data_dir=tmp_path / "heatgrade.db"))


def from_a_newer_release(file):
    with closing(sqlite3.connect(file)) as connection, connection:
        connection.execute("INSERT INTO alembic_version VALUES ('9999')")


def test_a_database_from_a_newer_release_is_refused(run, data_dir):
    from_a_newer_release(data_dir / "heatgrade.db")
    assert "newer Heatgrade" in refusal(run("serve", "--port", 0))


def test_keys_are_limited_listed_and_revoked(run, embedded_service):
    course = Homework(embedded_service.client, students=1).course
    made = run("key", "create", "[bold]ta", "--course", course, "--role", "assistant")
    (secret,) = made.stdout.splitlines()
    actor = key_actor(embedded_service.database, secret)
    assert (actor.role_in(course), actor.is_admin) == ("assistant", False)
    table = run("key", "list").stdout
    assert "[bold]ta" in table and secret not in table
    listed = json.loads(run("key", "list", "--json").stdout.splitlines()[-1])
    assert run("key", "revoke", listed["id"]).exit_code == 0
    with pytest.raises(Unauthenticated):
        key_actor(embedded_service.database, secret)
    assert "key" in refusal(run("key", "revoke", 10**30))
    assert "course" in refusal(run("key", "create", "lost", "--course", 999))


def test_a_backup_of_a_running_server_restores_on_another_machine(run, embedded_service, tmp_path):
    homework = Homework(embedded_service.client, students=2)
    submitted = homework.submit(homework.students)
    backup, elsewhere = tmp_path / "backup.db", tmp_path / "elsewhere"
    assert run("backup", backup).exit_code == 0
    assert list(tmp_path.iterdir()) == [backup]
    assert backup.stat().st_mode & 0o777 == 0o600
    assert "exists already" in refusal(run("backup", backup))
    assert "in use" in refusal(run("restore", backup))

    assert run("restore", backup, data_dir=elsewhere).exit_code == 0
    with (
        ServerProcess(tmp_path / "log", data_dir=elsewhere) as server,
        closing(http_client(server.url, embedded_service.key)) as homework.client,
    ):
        homework.assert_full_marks(submitted)


def test_a_restore_keeps_what_it_replaces_even_if_that_is_damaged(run, data_dir, tmp_path):
    backup = tmp_path / "backup.db"
    run("key", "create", "before")
    run("backup", backup)
    run("key", "create", "after")
    assert run("restore", backup).exit_code == 0
    assert key_names(run) == ["before"]
    (kept,) = data_dir.glob("*.replaced-*[0-9]")
    assert key_names(run, database_url=f"sqlite:///{kept}") == ["before", "after"]

    (data_dir / "heatgrade.db").write_bytes(b"\xff" * 5000)
    assert run("restore", backup).exit_code == 0
    assert key_names(run) == ["before"]


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda file: file.unlink(), "there is no file"),
        (lambda file: file.write_bytes(b""), "not a Heatgrade database"),
        (lambda file: file.write_text("student,score\n" * 100), "not a database"),
        (lambda file: file.write_bytes(file.read_bytes()[:50_000]), "malformed"),
        (from_a_newer_release, "newer Heatgrade"),
    ],
)
def test_a_bad_backup_changes_nothing(run, data_dir, tmp_path, spoil, cause):
    backup = tmp_path / "backup.db"
    run("backup", backup)
    run("key", "create", "after")
    spoil(backup)
    assert cause in refusal(run("restore", backup))
    assert key_names(run) == ["after"]
    assert [path.name for path in data_dir.iterdir()] == ["heatgrade.db"]


def test_there_is_no_backup_of_nothing_or_of_postgresql(run, tmp_path):
    backup = tmp_path / "backup.db"
    assert "there is no database" in refusal(run("backup", backup, data_dir=tmp_path / "typo"))
    assert "pg_dump" in refusal(run("backup", backup, database_url="postgresql://127.0.0.1:1/b"))
    assert list(tmp_path.iterdir()) == []
