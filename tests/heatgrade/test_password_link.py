from typer.testing import CliRunner

from gradebook.accounts.invitations import invited_person
from gradebook.people import create_person
from heatgrade.cli import app


def test_the_server_s_owner_can_reset_even_an_administrator(data_dir, sqlite_database):
    def run(email):
        settings = {"HEATGRADE_DATA_DIR": str(data_dir), "HEATGRADE_PUBLIC_URL": "https://x.edu"}
        return CliRunner().invoke(app, ["password-link", email], env=settings)

    person = create_person(sqlite_database, "Test Admin", "admin@example.edu", is_admin=True)
    token = run("Admin@example.edu").stdout.strip().removeprefix("https://x.edu/password/")
    assert invited_person(sqlite_database, token) == person
    unknown = run("nobody@example.edu")
    assert unknown.exit_code == 2 and "no account" in unknown.stderr


def test_a_guessed_address_is_said_to_be_one(data_dir, sqlite_database):
    create_person(sqlite_database, "Test Admin", "admin@example.edu")
    settings = {"HEATGRADE_DATA_DIR": str(data_dir)}
    result = CliRunner().invoke(app, ["password-link", "admin@example.edu"], env=settings)
    assert result.stdout.startswith("http://127.0.0.1:8000/password/")
    assert "set HEATGRADE_PUBLIC_URL" in result.stderr
