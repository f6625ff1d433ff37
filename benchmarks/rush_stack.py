"""The service as real processes on loopback, in a temporary folder."""

import json
import re
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

from sqlalchemy import func, select

from gradebook.jobs import grading_backlog
from gradebook.settings import Settings
from tests.support.processes import ROOT, ServerProcess, WebProcess, WorkerProcess, environment
from tests.support.servers import Postgres, Redis
from tests.support.service import administrator_key, http_client
from workers.opening import open_database


class Stack:
    """`heatgrade serve` with default settings, alone or with PostgreSQL, Redis and one worker."""

    def __init__(self, running: ExitStack, with_worker):
        self._running = running
        self._folder = Path(running.enter_context(tempfile.TemporaryDirectory(prefix="rush-")))
        self._settings = {"data_dir": self._folder}
        self.redis = None
        if with_worker:
            postgres = running.enter_context(Postgres(durable=True))
            self.redis = running.enter_context(Redis(self._folder))
            self._settings["database_url"] = postgres.url(postgres.create())
            self._settings["broker_url"] = self.redis.url
        self.db = running.enter_context(open_database(Settings(**self._settings)))
        self.key = administrator_key(self.db)
        kinds = {"server": ServerProcess} | ({"worker": WorkerProcess} if with_worker else {})
        self.processes = {
            name: running.enter_context(kind(self._folder / f"{name}.log", **self._settings))
            for name, kind in kinds.items()
        }
        self.url = self.processes["server"].url
        self.client = running.enter_context(closing(http_client(self.url, self.key)))

    def call(self, method, path, body=None):
        return self.client.request(method, path, json=body, timeout=300).raise_for_status().json()

    def start_baseline(self):
        command = [sys.executable, "-m", "benchmarks.rush_baseline"]
        options = {"cwd": ROOT, "env": environment(**self._settings)}
        process = WebProcess(command, self._folder / "baseline.log", **options)
        return self._running.enter_context(process)

    def start_lms(self, students):
        """The test platform, with a course whose roster the service has synced."""
        command = [sys.executable, "-m", "tests.lms.platform", "--tool", self.url]
        command += [f"--key={self.key}", "--students", str(students)]
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
        process = self._running.enter_context(subprocess.Popen(command, cwd=ROOT, **pipes))
        self._running.callback(process.kill)
        lms = json.loads(process.stdout.readline())
        return lms | {"client": self._running.enter_context(closing(http_client(lms["url"])))}

    def seconds_until_graded(self):
        started = time.perf_counter()
        while grading_backlog(self.db).pending:
            if time.perf_counter() - started > 300:
                raise TimeoutError("submissions are still pending")
            time.sleep(0.01)
        return time.perf_counter() - started

    def count(self, table):
        with self.db.read() as connection:
            return connection.scalar(select(func.count()).select_from(table))

    def errors_logged(self):
        return sum(process.output().count('"level":"error"') for process in self.processes.values())

    def peak_megabytes(self):
        """By process. Only Linux keeps the peak, so elsewhere this is empty."""
        return {
            name: int(re.search(r"VmHWM:\s*(\d+)", status.read_text())[1]) * 1024 / 1e6
            for name, process in self.processes.items()
            if (status := Path(f"/proc/{process.child.pid}/status")).exists()
        }


@contextmanager
def running_stack(with_worker):
    with ExitStack() as running:
        yield Stack(running, with_worker)
