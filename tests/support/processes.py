"""Child processes on loopback that can be started, frozen, killed and started again."""

import os
import random
import signal
import socket
import subprocess
import sys
from pathlib import Path

import httpx

from tests.support.waiting import eventually

ROOT = Path(__file__).parents[2]


def free_port():
    """A port below the range that the system hands out, so it stays free across a restart."""
    while True:
        port = random.SystemRandom().randrange(12_000, 32_000)
        with socket.socket() as probe:
            try:
                probe.bind(("127.0.0.1", port))
            except OSError:
                continue
        return port


def environment(**settings):
    """Our environment, with these settings in place of any that the developer has set."""
    kept = {name: value for name, value in os.environ.items() if not name.startswith("HEATGRADE_")}
    given = {f"HEATGRADE_{name.upper()}": str(value) for name, value in settings.items() if value}
    return kept | given


def heatgrade(*arguments, **settings):
    """Run a command to its end."""
    return subprocess.run(
        [sys.executable, "-m", "heatgrade", *map(str, arguments)],
        env=environment(**settings),
        capture_output=True,
        encoding="utf-8",
        timeout=120,
    )


class Process:
    """A program whose output goes to a log file. Subclasses say when it is ready."""

    stop_signal = signal.SIGTERM

    def __init__(self, command, log: Path, **options):
        self.command = [str(word) for word in command]
        self.log = log
        self.options = options
        self.child = None

    def __enter__(self):
        return self.start()

    def __exit__(self, *_):
        self.stop()

    def is_ready(self):
        raise NotImplementedError

    def start(self):
        self.launch()
        return self.wait_until_ready()

    def launch(self):
        with self.log.open("ab") as log:
            self._log_start = log.tell()
            self.child = subprocess.Popen(
                self.command, stdin=subprocess.DEVNULL, stdout=log, stderr=log, **self.options
            )
        return self

    def wait_until_ready(self):
        def ready():
            if self.child.poll() is not None:
                raise RuntimeError(f"{self.command} ended:\n{self.output()[-4000:]}")
            return self.is_ready()

        try:
            eventually(ready, seconds=90)
        except BaseException:
            self.kill()
            raise
        return self

    def output(self):
        """What it has written since it was last started."""
        return self.log.read_bytes()[self._log_start :].decode(errors="replace")

    def freeze(self):
        self.child.send_signal(signal.SIGSTOP)

    def thaw(self):
        self.child.send_signal(signal.SIGCONT)

    def kill(self):
        self.child.kill()
        self.child.wait()

    def stop(self):
        """Ask it to end, and return its exit status."""
        if self.child is None:
            return None
        if os.name == "posix":
            self.thaw()
        self.child.send_signal(self.stop_signal)
        try:
            self.child.wait(20)
        finally:
            self.kill()
        return self.child.returncode


class WebProcess(Process):
    """A program that answers GET /healthz, given a port as its last argument."""

    def __init__(self, command, log, **options):
        port = free_port()
        self.url = f"http://127.0.0.1:{port}"
        super().__init__([*command, port], log, **options)

    def is_ready(self):
        try:
            return httpx.get(f"{self.url}/healthz", trust_env=False, verify=False).is_success
        except httpx.TransportError:
            return False


class ServerProcess(WebProcess):
    """`heatgrade serve`."""

    def __init__(self, log, module="heatgrade", **settings):
        command = [sys.executable, "-m", module, "serve", "--port"]
        super().__init__(command, log, cwd=ROOT, env=environment(**settings))


class WorkerProcess(Process):
    """`heatgrade worker`."""

    def __init__(self, log, module="heatgrade", **settings):
        command = [sys.executable, "-m", module, "worker"]
        super().__init__(command, log, cwd=ROOT, env=environment(**settings))

    def is_ready(self):
        return "worker ready" in self.output()
