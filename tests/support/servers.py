"""Throw-away PostgreSQL and Redis servers on loopback."""

import itertools
import os
import shutil
import signal
import subprocess
import tempfile
from pathlib import Path

import psycopg
import redis

from tests.support.processes import Process, free_port


def postgres_programs():
    """The folder with initdb and postgres. Debian keeps them off the PATH."""
    if found := shutil.which("initdb"):
        return Path(found).resolve().parent
    installed = Path("/usr/lib/postgresql").glob("*/bin/initdb")
    newest = max(installed, key=lambda path: float(path.parts[-3]), default=None)
    return newest and newest.parent


def why_no_postgres():
    return None if postgres_programs() else "PostgreSQL's initdb is not installed"


def why_no_redis():
    return None if shutil.which("redis-server") else "redis-server is not installed"


class Postgres(Process):
    """A cluster of its own. `durable` keeps the disk flushes that a benchmark must pay for."""

    stop_signal = signal.SIGINT  # a fast shutdown, which does not wait for clients

    def __init__(self, *, durable=False):
        # Not under pytest's folders, which no other user may enter.
        self.folder = Path(tempfile.mkdtemp(prefix="heatgrade-postgres-"))
        self.port = free_port()
        self._names = (f"heatgrade_{number}" for number in itertools.count())
        options = {"cwd": self.folder}
        if os.name == "posix" and os.geteuid() == 0:  # PostgreSQL refuses to run as root
            shutil.chown(self.folder, "postgres")
            options["user"] = "postgres"
        programs, data = postgres_programs(), self.folder / "data"
        flags = ["--username=heatgrade", "--auth=trust", "--encoding=UTF8", "--no-locale"]
        initdb = [programs / "initdb", *flags, "--no-sync", data]
        subprocess.run(initdb, check=True, capture_output=True, **options)
        command = [programs / "postgres", "-D", data, "-h", "127.0.0.1", "-p", self.port, "-k", ""]
        super().__init__(command + ([] if durable else ["-F"]), self.folder / "log", **options)

    def __exit__(self, *_):
        self.stop()
        shutil.rmtree(self.folder)

    def url(self, name):
        return f"postgresql://heatgrade@127.0.0.1:{self.port}/{name}"

    def is_ready(self):
        try:
            self._execute("SELECT 1")
        except psycopg.OperationalError:
            return False
        return True

    def create(self, template="template1"):
        """Make a database and return its name."""
        name = next(self._names)
        self._execute(f"CREATE DATABASE {name} TEMPLATE {template}")
        return name

    def drop(self, name):
        self._execute(f"DROP DATABASE {name} WITH (FORCE)")

    def crash(self):
        """Stop with no checkpoint, so that the next start has to recover."""
        self.child.send_signal(signal.SIGQUIT)
        self.child.wait()

    def _execute(self, statement):
        with psycopg.connect(self.url("postgres"), autocommit=True) as connection:
            connection.execute(statement)


class Redis(Process):
    """Keeps nothing on disk, so a restart loses every message."""

    def __init__(self, folder):
        port = free_port()
        self.url = f"redis://127.0.0.1:{port}/0"
        self.client = redis.Redis.from_url(self.url, socket_timeout=5)
        command = ["redis-server", "--bind", "127.0.0.1", "--port", port, "--save", ""]
        super().__init__(command, folder / "redis.log", cwd=folder)

    def is_ready(self):
        return "Ready to accept connections" in self.output()
