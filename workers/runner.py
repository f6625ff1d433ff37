"""Runs pending jobs: in the server when there is no broker, and in every Celery worker."""

import logging
import threading
import time
from collections.abc import Iterable
from typing import Self

from gradebook.database import Database
from gradebook.settings import Settings
from workers.kinds import KINDS, JobKind
from workers.logs import cause_of
from workers.opening import DATABASE_DOWN

log = logging.getLogger(__name__)

# A job cut short is only run again, so a stopping process need not wait long for it.
_STOP_SECONDS = 5.0
# In a rush, an urgent batch starts at most this often, so that it is worth its commits.
_GATHER_SECONDS = 0.04
# Each urgent job adds this much to a rush, so twenty a second keep one going and a trickle does
# not. A rush outlasts its last job by `_LULL_SECONDS` at most.
_RUSH_SECONDS_EACH = 0.05
_LULL_SECONDS = 1.0
# During a rush, each other kind keeps to this share of a processor.
_SHARE_IN_A_RUSH = 0.01


class _Lane:
    """The state of one kind of job. Kinds run apart, so a slow one delays no other."""

    def __init__(self, kind: JobKind) -> None:
        self.kind = kind
        self.woken = threading.Event()
        self.busy = threading.Lock()


class Runner:
    """A thread for each kind of job, which works when woken and sweeps when not."""

    def __init__(
        self, database: Database, settings: Settings, kinds: Iterable[JobKind] = KINDS
    ) -> None:
        self._database = database
        self._settings = settings
        self._lanes = {kind.name: _Lane(kind) for kind in kinds}
        self._stopping = threading.Event()
        self._rush_ends = 0.0
        self._threads = [
            threading.Thread(target=self._sweep, args=(lane,), name=name, daemon=True)
            for name, lane in self._lanes.items()
        ]

    def __enter__(self) -> Self:
        self._database.on_work = self.wake
        for thread in self._threads:
            thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()
        deadline = time.monotonic() + _STOP_SECONDS
        for thread in self._threads:
            thread.join(max(0.0, deadline - time.monotonic()))

    def stop(self) -> None:
        """Have every thread that is at work end after its present batch."""
        self._stopping.set()
        for lane in self._lanes.values():
            lane.woken.set()

    def wake(self, kind: str) -> None:
        if lane := self._lanes.get(kind):
            self._note_rush(lane.kind, 1)
            lane.woken.set()

    def work(self, kind: str) -> None:
        """Do all that is due of one kind, on the caller's thread unless another is at it."""
        lane = self._lanes[kind]
        if lane.busy.acquire(blocking=False):
            try:
                self._drain(lane.kind)
            finally:
                lane.busy.release()
        else:
            lane.woken.set()

    def _sweep(self, lane: _Lane) -> None:
        while not self._stopping.is_set():
            with lane.busy:
                # Cleared before looking, so that a wake-up during the work is not missed.
                lane.woken.clear()
                self._drain(lane.kind)
            if not self._stopping.is_set():
                lane.woken.wait(self._settings.sweep_seconds)

    def _drain(self, kind: JobKind) -> None:
        try:
            while not self._stopping.is_set():
                started, used = time.monotonic(), time.thread_time()
                if not (taken := kind.run(self._database, self._settings)):
                    break
                if kind.urgent:
                    self._note_rush(kind, taken)
                    self._stopping.wait(started + _GATHER_SECONDS - time.monotonic())
                else:
                    self._give_way(until=started + (time.thread_time() - used) / _SHARE_IN_A_RUSH)
        except DATABASE_DOWN as error:
            log.warning("database unavailable", extra={"job": kind.name, "cause": cause_of(error)})
        except Exception:
            # The rows stay in the database, and the next sweep comes back to them.
            log.exception("job failed", extra={"job": kind.name})

    def _note_rush(self, kind: JobKind, jobs: int) -> None:
        if kind.urgent:
            now = time.monotonic()
            ends = max(now, self._rush_ends) + jobs * _RUSH_SECONDS_EACH
            self._rush_ends = min(ends, now + _LULL_SECONDS)

    def _give_way(self, until: float) -> None:
        """Threads share one interpreter, so a busy regrade would otherwise slow every submit."""
        while (pause := min(until, self._rush_ends) - time.monotonic()) > 0:
            if self._stopping.wait(pause):
                return
