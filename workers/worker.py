"""The Celery worker."""

import logging
from dataclasses import replace
from pathlib import Path

from celery import signals

from gradebook.database import Database
from gradebook.settings import Settings
from workers.broker import TASK, celery_app
from workers.kinds import KINDS, JobKind
from workers.memory import tune_memory
from workers.runner import Runner

log = logging.getLogger(__name__)


def run_worker(
    broker_url: str, database: Database, settings: Settings, heartbeat: Path | None = None
) -> int:
    """Work until told to stop, and return the exit status.

    The runner sweeps on threads of its own, so jobs are still done while Redis is down or
    Celery's consumer is stuck.
    """
    app = celery_app(broker_url)
    # With a receiver connected, Celery leaves logging as we configured it.
    signals.setup_logging.connect(lambda **_: None, weak=False)
    signals.worker_ready.connect(lambda **_: log.info("worker ready"), weak=False)
    kinds = [_beating(k, heartbeat) if heartbeat and k.urgent else k for k in KINDS]
    tune_memory()
    with Runner(database, settings, kinds) as runner:
        # Celery waits for running tasks, and one may be in the middle of a long regrade.
        signals.worker_shutting_down.connect(lambda **_: runner.stop(), weak=False)

        @app.task(name=TASK, shared=False)
        def work(kind: str) -> None:
            runner.work(kind)

        worker = app.Worker(
            # Threads share the runner, its caches and its connections; add processes to scale.
            pool="threads",
            # A kind occupies one thread at most, so one is always free to take the next message.
            concurrency=len(KINDS) + 1,
            quiet=True,
            without_gossip=True,
            without_heartbeat=True,
            without_mingle=True,
        )
        worker.start()
        return int(worker.exitcode or 0)


def _beating(kind: JobKind, heartbeat: Path) -> JobKind:
    """The same job, touching a file each time it has got through to the database."""

    def run(database: Database, settings: Settings) -> int:
        taken = kind.run(database, settings)
        heartbeat.touch()
        return taken

    return replace(kind, run=run)
