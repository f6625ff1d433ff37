import re

import pytest

from gradebook.settings import Settings, SettingsError, load_settings
from tests.support.processes import ROOT
from workers.opening import open_database


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("DATABASE_URL", "mysql://root:hunter2@db/heatgrade"),
        ("DATABASE_URL", "hunter2"),
        ("DATABASE_URL", "postgresql://me:hunter2@db:port/heatgrade"),
        ("DATABASE_URL", "sqlite://"),
        ("BROKER_URL", "amqp://guest:hunter2@queue//"),
        ("BROKER_URL", "redis://:hunter2@queue:port/0"),
        ("PUBLIC_URL", "heatgrade.example.edu"),
        ("PUBLIC_URL", "https://example.edu/heatgrade"),
        ("REQUESTS_PER_MINUTE", "0"),
        ("SWEEP_SECONDS", "soon"),
        ("SWEEP_SECONDS", "inf"),
        ("LOG_LEVEL", "loud"),
    ],
)
def test_a_bad_setting_is_named_and_its_value_is_not(monkeypatch, name, value):
    monkeypatch.setenv(f"HEATGRADE_{name}", value)
    with pytest.raises(SettingsError, match=f"^HEATGRADE_{name}: ") as refusal:
        load_settings()
    assert "hunter2" not in str(refusal.value)


def test_settings_are_read_as_people_write_them(monkeypatch):
    monkeypatch.setenv("HEATGRADE_DATABASE_URL", "postgres://me:hunter2@db/heatgrade")
    monkeypatch.setenv("HEATGRADE_BROKER_URL", "")
    monkeypatch.setenv("HEATGRADE_PUBLIC_URL", " https://heatgrade.example.edu/ ")
    monkeypatch.setenv("HEATGRADE_LOG_LEVEL", "WARNING")
    settings = load_settings()
    assert (settings.broker_url, settings.database_file) == (None, None)
    assert (settings.public_url, settings.log_level) == ("https://heatgrade.example.edu", "warning")
    assert "hunter2" not in repr(settings)


def test_the_data_folder_may_have_any_name_and_is_private(tmp_path):
    folder = tmp_path / "new" / "ME 3304 #2 100%25 é?"
    with open_database(Settings(data_dir=folder)):
        modes = {path.name: path.stat().st_mode & 0o777 for path in folder.iterdir()}
    assert modes == {"heatgrade.db": 0o600, "heatgrade.db-wal": 0o600, "heatgrade.db-shm": 0o600}
    assert folder.stat().st_mode & 0o777 == 0o700


def test_the_docs_list_every_setting():
    docs = (ROOT / "docs" / "deploying.md").read_text(encoding="utf-8")
    listed = re.findall(r"^\| `HEATGRADE_(\w+)`", docs, re.MULTILINE)
    assert sorted(listed) == sorted(name.upper() for name in Settings.model_fields)
