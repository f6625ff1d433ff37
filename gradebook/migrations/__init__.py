"""The schema's history, as Alembic revisions in versions/."""

from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import Connection, func, select

from gradebook.database import UnusableDatabase

_ADVISORY_LOCK = int.from_bytes(b"heatgrad")


def upgrade(connection: Connection) -> None:
    """Apply every missing revision, inside the caller's transaction."""
    if connection.dialect.name == "postgresql":
        # On SQLite the transaction itself keeps other processes out.
        connection.execute(select(func.pg_advisory_xact_lock(_ADVISORY_LOCK)))
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(Path(__file__).parent).replace("%", "%%"))
    known = {script.revision for script in ScriptDirectory.from_config(config).walk_revisions()}
    if unknown := set(MigrationContext.configure(connection).get_current_heads()) - known:
        raise UnusableDatabase(
            f"A newer Heatgrade wrote this database (revision {min(unknown)}). Upgrade to use it."
        )
    command.upgrade(config, "heads")
