"""`heatgrade demo`, served from a process of its own."""

import os
import re
import socket
import subprocess
import sys
from itertools import takewhile

from tests.api.pages.plain_browser import PlainBrowser, words
from tests.support.service import http_client


def test_the_demo_s_links_sign_in_and_its_data_stays_apart(tmp_path):
    real, scratch = tmp_path / "real", tmp_path / "scratch"
    scratch.mkdir()
    environment = os.environ | {
        "HEATGRADE_DATA_DIR": str(real),
        "HEATGRADE_DATABASE_URL": f"sqlite:///{real}/real.db",
        "HEATGRADE_BROKER_URL": "not even an address",
        "HEATGRADE_PUBLIC_URL": "https://heatgrade.example.edu",
        "TMPDIR": str(scratch),
        "COLUMNS": "40",
    }
    command = [sys.executable, "-m", "heatgrade", "demo", "--port", "0"]
    with subprocess.Popen(
        command, env=environment, stdout=subprocess.PIPE, encoding="utf-8"
    ) as demo:
        try:
            lines = (
                re.fullmatch(r"(http://127\.0\.0\.1:\d+)(/\S+)\n", line) for line in demo.stdout
            )
            links = filter(None, lines)
            (url, instructor_link), (_, student_link) = next(links).groups(), next(links).groups()
            with http_client(url) as one, http_client(url) as other:
                use_the_demo(PlainBrowser(one), instructor_link, PlainBrowser(other), student_link)
        finally:
            demo.terminate()
    assert demo.returncode == 0
    assert not real.exists()
    assert list(scratch.iterdir()) == []


def test_the_links_are_printed_before_the_service_is_loaded(tmp_path):
    command = [sys.executable, "-X", "importtime", "-m", "heatgrade", "demo", "--port", "0"]
    output = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "encoding": "utf-8"}
    with subprocess.Popen(command, env=os.environ | {"TMPDIR": str(tmp_path)}, **output) as demo:
        before = list(takewhile(lambda line: not line.startswith("http://"), demo.stdout))
        demo.kill()
    loaded = {line.rpartition("|")[2].strip() for line in before}
    assert before[-1] == "As its instructor:\n"
    assert "grader" in loaded and not loaded & {"fastapi", "sqlalchemy"}


def test_a_busy_port_is_reported_before_the_report(heatgrade):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = heatgrade("demo", "--port", taken.getsockname()[1], status=2)
    assert "is in use" in result.stderr and not result.stdout


def use_the_demo(instructor, instructor_link, student, student_link):
    assert "a made-up class" in words(instructor.open(instructor_link))
    view = words(instructor.open("/courses/1/assignments/1/class"))
    assert "Submitted 19 of 20" in view and "fit the key of" in view

    assert "To do" in words(student.open(student_link))
    assert "Worked solution" in words(student.open("/courses/1/problems/1"))
    student.open("/courses/1/problems/4")
    assert "2 attempts left" in words(student.press("Submit", {"answer.x": "0.1"}))
