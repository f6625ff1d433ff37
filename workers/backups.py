"""Backs up and restores the embedded database, which holds all of the service's state."""

import sqlite3
import tempfile
from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path

from gradebook.settings import Settings, sqlite_url
from workers.opening import create_private, open_database

_JOURNALS = ("-wal", "-shm")


class BackupError(Exception):
    """Nothing was changed, and the message says why."""


def back_up(settings: Settings, target: Path) -> None:
    """Write a consistent copy as one file. The server may be running."""
    source = _embedded(settings, "pg_dump")
    if not source.exists():
        raise BackupError(f"there is no database at {source}. Is HEATGRADE_DATA_DIR set?")
    if target.exists():
        raise BackupError(f"{target} exists already. Name a new file")
    if not target.parent.is_dir():
        raise BackupError(f"there is no folder {target.parent}")
    # Made beside the target and then renamed, so that half a backup never has a backup's name.
    with tempfile.TemporaryDirectory(dir=target.parent) as folder:
        _checked_copy(source, Path(folder, "copy")).replace(target)


def restore(settings: Settings, backup: Path) -> Path | None:
    """Put a backup in place, and return where the database that it replaced is kept."""
    current = _embedded(settings, "pg_restore")
    if not backup.is_file():
        raise BackupError(f"there is no file {backup}")
    current.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=current.parent) as folder:
        copy = _checked_copy(backup, Path(folder, "copy"))
        # Upgrading the copy first shows that this release can open it.
        with open_database(settings.model_copy(update={"database_url": sqlite_url(copy)})):
            pass
        kept = _set_aside(current)
        copy.replace(current)
    return kept


def _embedded(settings: Settings, instead: str) -> Path:
    if settings.database_file is None:
        raise BackupError(f"this command is for the embedded database. Use {instead} on PostgreSQL")
    return settings.database_file


def _checked_copy(source: Path, target: Path) -> Path:
    create_private(target)
    try:
        with closing(sqlite3.connect(source)) as old, closing(sqlite3.connect(target)) as new:
            # Asked first, since the copy would wait for ever on a locked file.
            names = {name for (name,) in old.execute("SELECT name FROM sqlite_master")}
            if not {"alembic_version", "submissions"} <= names:
                raise BackupError(f"{source} is not a Heatgrade database")
            old.backup(new)
            new.execute("PRAGMA journal_mode = DELETE")
            (verdict,) = new.execute("PRAGMA integrity_check").fetchone()
    except sqlite3.Error as error:
        raise BackupError(f"cannot copy {source}: {error}") from None
    if verdict != "ok":
        raise BackupError(f"{source} is damaged: {verdict}")
    return target


def _set_aside(current: Path) -> Path | None:
    """Journals move too, even alone: SQLite would replay them into the restored file."""
    kept = current.with_name(f"{current.name}.replaced-{datetime.now(UTC):%Y%m%d-%H%M%S-%f}")
    if current.exists() and _in_use(current):
        raise BackupError(f"{current} is in use. Stop the server and any worker first")
    for suffix in (*_JOURNALS, ""):
        if (file := Path(f"{current}{suffix}")).exists():
            file.replace(f"{kept}{suffix}")
    return kept if kept.exists() else None


def _in_use(file: Path) -> bool:
    """Each open connection to a database in WAL mode holds a lock that bars an exclusive one."""
    try:
        with closing(sqlite3.connect(file, timeout=1)) as connection:
            connection.execute("PRAGMA locking_mode = EXCLUSIVE")
            connection.execute("BEGIN EXCLUSIVE")
    except sqlite3.Error as error:
        # Any other error means a damaged file, which is what a restore is for.
        return error.sqlite_errorcode == sqlite3.SQLITE_BUSY
    return False
