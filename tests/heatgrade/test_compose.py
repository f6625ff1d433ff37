"""docker-compose.yml's own commands, environment and health checks, run with no Docker engine."""

import os
import re
import shlex
import subprocess
import sys
from contextlib import ExitStack, closing
from pathlib import Path

import pytest
import yaml

from tests.support.homework import Homework
from tests.support.processes import ROOT, Process, environment, free_port
from tests.support.servers import postgres_programs, why_no_redis
from tests.support.service import http_client

COMPOSE = (ROOT / "docker-compose.yml").read_text(encoding="utf-8")


class Container(Process):
    """A service of the file as a plain process, which is ready when its health check passes."""

    def __init__(self, service, folder):
        programs = [Path(sys.executable).parent, postgres_programs(), os.environ["PATH"]]
        self.env = environment(data_dir=folder) | service["environment"]
        self.env["PATH"] = os.pathsep.join(map(str, programs))
        self.check = service.get("healthcheck", {}).get("test")
        command = service.get("command", [])
        super().__init__(command, folder / f"{id(self)}.log", env=self.env, cwd=folder)

    def run(self, *command):
        return subprocess.run(command, env=self.env, capture_output=True, text=True, timeout=120)

    def is_ready(self):
        form, *words = self.check
        return not self.run("sh", "-c", shlex.join(words) if form == "CMD" else words[0]).returncode


def test_no_password_has_a_default_and_only_the_api_is_published_on_loopback():
    assert set(re.findall(r"\$\{\w*PASSWORD(..)", COMPOSE)) == {":?"}
    services = yaml.safe_load(COMPOSE)["services"]
    published = [port for service in services.values() for port in service.get("ports", ())]
    assert published == ["127.0.0.1:8000:8000"]


def test_the_stack_migrates_becomes_healthy_and_grades(postgres, tmp_path):
    if why := why_no_redis():
        pytest.skip(why)
    port = free_port()
    on_this_machine = {
        r"\$\{\w+:\?[^}]*\}": "5ec2e7",
        r"\$\{\w+:-([^}]*)\}": r"\1",
        r"postgres:5432/heatgrade": f"127.0.0.1:5432/{postgres.create()}",
        r"@redis:|0\.0\.0\.0": lambda found: "@127.0.0.1:" if "@" in found[0] else "127.0.0.1",
        r"\b(5432|6379|8000)\b": lambda found: str(ports[found[0]]),
        r"/tmp/heartbeat": str(tmp_path / "heartbeat"),
    }
    ports = {"5432": postgres.port, "6379": free_port(), "8000": port}
    text = COMPOSE
    for pattern, replacement in on_this_machine.items():
        text = re.sub(pattern, replacement, text)
    services = yaml.safe_load(text)["services"]
    services["redis"]["command"] += ["--bind", "127.0.0.1"]
    stack = {name: Container(service, tmp_path) for name, service in services.items()}

    assert stack["postgres"].is_ready()
    assert stack["migrate"].run(*stack["migrate"].command).returncode == 0
    with ExitStack() as running:
        for name in ("redis", "api", "worker"):
            assert not stack[name].is_ready()
            running.enter_context(stack[name])
        key = stack["api"].run("heatgrade", "key", "create", "registrar").stdout.strip()
        with closing(http_client(f"http://127.0.0.1:{port}", key)) as client:
            homework = Homework(client, students=2)
            homework.assert_full_marks(homework.submit(homework.students))
        assert "broker unavailable" not in stack["api"].output()
        assert [stack[name].stop() for name in ("api", "worker")] == [0, 0]
    assert not any("5ec2e7" in stack[name].output() for name in ("api", "worker"))
