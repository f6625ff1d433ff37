"""`heatgrade backup`, `restore` and `migrate`: looking after the database."""

from pathlib import Path
from typing import Annotated

import typer

from heatgrade.commands.opening import service_errors
from heatgrade.messages import say


def backup(file: Annotated[Path, typer.Argument(help="The new file to write.")]) -> None:
    """Copy the embedded database to a file. The server may keep running."""
    from gradebook.settings import load_settings
    from workers import backups

    with service_errors(backups.BackupError):
        backups.back_up(load_settings(), file)
    say(f"Backed up to {file}. It holds students' work and the service's secrets.")


def restore(file: Annotated[Path, typer.Argument(help="A file written by `backup`.")]) -> None:
    """Replace the embedded database with a backup. Stop the server first."""
    from gradebook.settings import load_settings
    from workers import backups

    with service_errors(backups.BackupError):
        kept = backups.restore(load_settings(), file)
    say(f"Restored {file}." + (f" The database it replaced is kept as {kept}" if kept else ""))


def migrate() -> None:
    """Create or upgrade the database. `serve` and `worker` also do so as they start."""
    from gradebook.settings import load_settings
    from workers.opening import open_database

    with service_errors(), open_database(load_settings()):
        say("The database is up to date.")
