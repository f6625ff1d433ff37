"""Call a function on untrusted text in a child process, which is ended if it takes too much.

A child takes seconds to start, so it is kept for further calls. That is safe because a template
is data: the risk is its cost, not what it could leave behind.
"""

import atexit
import json
import logging
import os
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

from gradebook.errors import GradebookError, Invalid

#: For one call: processor time, and time on the clock, which allows for a start on a busy server.
MOST_SECONDS = 12.0
MOST_CLOCK_SECONDS = 60.0
MOST_CHILDREN = 2
#: Each caller holds one of the server's threads while it waits.
MOST_CALLERS = 10
# The core's caches fill with drafts, so a child is not kept for ever.
_CALLS_PER_CHILD = 100
_IDLE_SECONDS = 900.0
# What Python needs in order to start. The server's own settings hold secrets.
_INHERITED = ("PATH", "HOME", "SYSTEMROOT", "USERPROFILE", "PYTHONHOME", "LD_LIBRARY_PATH")

log = logging.getLogger(__name__)


class Busy(GradebookError):
    """The text could not be checked now, through no fault of its own."""

    status = 503
    code = "busy"


class TooCostly(Invalid):
    """Working with the text takes more time or memory than a template may."""

    code = "too_costly"


class _Child:
    def __init__(self) -> None:
        environment = {name: os.environ[name] for name in _INHERITED if name in os.environ}
        environment["PYTHONPATH"] = os.pathsep.join(map(os.path.abspath, sys.path))
        # Each of OpenBLAS's threads would reserve address space.
        environment["OPENBLAS_NUM_THREADS"] = "1"
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", f"{__package__}.child"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=environment,
            encoding="ascii",
        )
        self.calls = 0
        self.retirement: threading.Timer | None = None

    def ask(self, call: list[Any]) -> dict[str, Any]:
        """The child's reply, which is empty if it ended for some reason other than a limit."""
        process, late = self.process, threading.Event()
        assert process.stdin and process.stdout

        def give_up() -> None:
            late.set()
            process.kill()

        self.calls += 1
        clock = _after(MOST_CLOCK_SECONDS, give_up)
        try:
            print(json.dumps(call), file=process.stdin, flush=True)
            return dict(json.loads(process.stdout.readline()))
        except (OSError, ValueError):
            self.end()
            # Where processor time is limited, running late only shows that the server is busy.
            limit = getattr(signal, "SIGXCPU", None)
            spent = process.returncode == -limit if limit else late.is_set()
            return {"exhausted": True} if spent else {}
        finally:
            clock.cancel()

    def end(self) -> None:
        self.process.kill()
        with suppress(OSError), self.process:  # Closes its pipes, and waits for it.
            pass


_callers = threading.Semaphore(MOST_CALLERS)
_turns = threading.Semaphore(MOST_CHILDREN)
_idle: list[_Child] = []
_idle_lock = threading.Lock()


def isolated(function: Callable[..., Any], *arguments: Any) -> Any:
    """`function(*arguments)`, for a module's function whose arguments and result are JSON.

    Raises `TooCostly`, `Busy`, or `Invalid` if the function itself raises.
    """
    with _turn():
        child = _take()
        reply = child.ask([function.__module__, function.__name__, arguments, MOST_SECONDS])
        if "result" in reply and child.calls < _CALLS_PER_CHILD:
            _keep(child)
        else:
            child.end()
    if "result" in reply:
        return reply["result"]
    if "exhausted" in reply:
        raise TooCostly(
            "The template needs too much time or memory, so its check was stopped. "
            "Use fewer roots, methods and mistakes, or ranges in which more draws are fair."
        )
    if "fault" in reply:
        log.error("a template broke its check", extra={"traceback": reply["fault"]})
        raise Invalid("Heatgrade failed on this template. The server's log has the cause.")
    log.error("a template's check ended early", extra={"status": child.process.returncode})
    raise Busy("The server could not finish checking the template. Try again.")


@contextmanager
def _turn() -> Iterator[None]:
    busy = Busy("Too many templates are being checked. Try again in a moment.")
    if not _callers.acquire(blocking=False):
        raise busy
    try:
        if not _turns.acquire(timeout=MOST_CLOCK_SECONDS):
            raise busy
        try:
            yield
        finally:
            _turns.release()
    finally:
        _callers.release()


def _take() -> _Child:
    with _idle_lock:
        while _idle:
            child = _idle.pop()
            if child.retirement:
                child.retirement.cancel()
            if child.process.poll() is None:
                return child
            child.end()
    return _Child()


def _keep(child: _Child) -> None:
    with _idle_lock:
        child.retirement = _after(_IDLE_SECONDS, lambda: _retire(child))
        _idle.append(child)


def _retire(child: _Child) -> None:
    with _idle_lock:
        if child in _idle:
            _idle.remove(child)
            child.end()


@atexit.register
def _retire_all() -> None:
    for child in list(_idle):
        _retire(child)


def _after(seconds: float, action: Callable[[], None]) -> threading.Timer:
    timer = threading.Timer(seconds, action)
    timer.daemon = True
    timer.start()
    return timer
