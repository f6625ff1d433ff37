"""Connections and transactions, alike on SQLite and PostgreSQL."""

import sqlite3
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import Any

from sqlalchemy import URL, Connection, Engine, Table, create_engine, event, make_url
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.exc import ArgumentError, DisconnectionError

BUSY_SECONDS = 30
POOL_SIZE = 16


class UnusableDatabase(ValueError):
    """The database's address or schema is not one that this version can work with."""


class _ThreadState(threading.local):
    connection: Connection | None = None
    # The kinds of work that the open transaction has queued; None outside a transaction.
    work: set[str] | None = None


class Database:
    """A pool of connections. Blocks nested on one thread share a connection and a transaction."""

    def __init__(self, url: str) -> None:
        try:
            address = make_url(url)
        except (ArgumentError, ValueError):
            raise UnusableDatabase("The database URL cannot be read.") from None
        self.is_sqlite = address.get_backend_name() == "sqlite"
        self.engine = _sqlite_engine(address) if self.is_sqlite else _postgresql_engine(address)
        self.on_work: Callable[[str], None] = lambda kind: None
        self._thread = _ThreadState()
        self._inserts: dict[Table, sqlite.Insert | postgresql.Insert] = {}
        # SQLite makes a second writer poll with growing sleeps. A lock hands over at once.
        self._writer: AbstractContextManager[Any] = (
            threading.RLock() if self.is_sqlite else nullcontext()
        )

    @contextmanager
    def read(self) -> Iterator[Connection]:
        """A connection on which each statement stands alone."""
        if self._thread.connection is not None:
            yield self._thread.connection
            return
        with self.engine.connect() as connection:
            self._thread.connection = connection
            try:
                yield connection
            finally:
                self._thread.connection = None

    @contextmanager
    def write(self) -> Iterator[Connection]:
        """A transaction, which is on disk when the outermost block ends."""
        with self.read() as connection:
            if self._thread.work is not None:
                yield connection
                return
            work = self._thread.work = set()
            try:
                with self._writer:
                    try:
                        connection.exec_driver_sql("BEGIN IMMEDIATE" if self.is_sqlite else "BEGIN")
                        yield connection
                        connection.commit()
                    except BaseException:
                        connection.rollback()
                        raise
            finally:
                self._thread.work = None
        for kind in work:
            self.on_work(kind)

    @contextmanager
    def write_one(self) -> Iterator[Connection]:
        """For a single statement, which commits itself: two round trips fewer than `write`."""
        with self.read() as connection, self._writer:
            yield connection

    def wake(self, kind: str) -> None:
        """Tell the workers that there is work of this kind, once it is committed."""
        if self._thread.work is None:
            self.on_work(kind)
        else:
            self._thread.work.add(kind)

    def insert(self, table: Table) -> sqlite.Insert | postgresql.Insert:
        """An INSERT that can take an ON CONFLICT clause."""
        return sqlite.insert(table) if self.is_sqlite else postgresql.insert(table)

    def insert_new(self, table: Table) -> sqlite.Insert | postgresql.Insert:
        """An INSERT that skips any row which is there already. It is built only once."""
        if table not in self._inserts:
            self._inserts[table] = self.insert(table).on_conflict_do_nothing()
        return self._inserts[table]

    def migrate(self) -> None:
        """Bring the schema up to date. Any number of processes may do so at once."""
        from gradebook.migrations import upgrade  # Alembic is slow to import.

        with self.write() as connection:
            upgrade(connection)

    def ping(self) -> None:
        """Raise unless the database answers."""
        with self.read() as connection:
            connection.exec_driver_sql("SELECT 1").all()

    def close(self) -> None:
        self.engine.dispose()


def _engine(address: URL, **connect_args: Any) -> Engine:
    return create_engine(
        address,
        isolation_level="AUTOCOMMIT",  # `Database.write` begins transactions itself.
        pool_size=POOL_SIZE,
        max_overflow=0,
        pool_timeout=BUSY_SECONDS,
        pool_use_lifo=True,
        hide_parameters=True,  # Errors are logged, and parameters hold students' work.
        connect_args=connect_args,
    )


def _sqlite_engine(address: URL) -> Engine:
    if address.database in (None, "", ":memory:"):
        raise UnusableDatabase("An SQLite database URL must name a file.")
    engine = _engine(address, timeout=BUSY_SECONDS)

    @event.listens_for(engine, "connect")
    def configure(connection: sqlite3.Connection, record: object) -> None:
        _switch_to_wal(connection)
        # With less than FULL, a power cut could take back an acknowledged submission.
        connection.execute("PRAGMA synchronous = FULL")
        connection.execute("PRAGMA foreign_keys = ON")
        connection.execute("PRAGMA secure_delete = ON")

    return engine


def _switch_to_wal(connection: sqlite3.Connection) -> None:
    # SQLite's busy timeout does not cover two processes making this switch together.
    give_up = time.monotonic() + BUSY_SECONDS
    while True:
        try:
            connection.execute("PRAGMA journal_mode = WAL").fetchall()
            return
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY or time.monotonic() > give_up:
                raise
            time.sleep(0.02)


def _postgresql_engine(address: URL) -> Engine:
    if address.get_backend_name() not in ("postgresql", "postgres"):
        raise UnusableDatabase("The database URL must start with postgresql:// or sqlite:///.")
    import psycopg

    defaults = {"connect_timeout": 5, "keepalives_idle": 10, "tcp_user_timeout": 30_000}
    engine = _engine(
        address.set(drivername="postgresql+psycopg"),
        **{name: value for name, value in defaults.items() if name not in address.query},
    )

    @event.listens_for(engine, "checkout")
    def refuse_closed(connection: psycopg.Connection[Any], record: object, proxy: object) -> None:
        # Finds a connection that a restart closed, without the round trip of a ping.
        # The first read takes the server's farewell, and the second meets the end of the stream.
        try:
            connection.pgconn.consume_input()
            connection.pgconn.consume_input()
        except psycopg.OperationalError as error:
            raise DisconnectionError from error

    return engine
