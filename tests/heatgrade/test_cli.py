import subprocess
import sys
import tomllib
from pathlib import Path

from heatgrade.messages import counted, printable

HEAVY = {"numpy", "scipy", "pint", "pydantic", "faker", "openpyxl", "sqlalchemy", "fastapi"}


def run(*arguments):
    return subprocess.run([sys.executable, *arguments], capture_output=True, text=True, check=True)


def test_help_loads_no_numerics():
    done = run("-X", "importtime", "-m", "heatgrade", "--help")
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "typer" in loaded
    assert not loaded & HEAVY


def test_version_is_the_packages():
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text("utf-8"))
    assert run("-m", "heatgrade", "--version").stdout.split()[1] == project["project"]["version"]


def test_terminal_controls_are_spelled_out():
    assert printable("a\x1b[2J\u202eb\nν") == "a\\x1b[2J\\u202eb\nν"


def test_one_of_a_thing_is_singular():
    assert [counted(n, "mistake") for n in (0, 1, 2)] == ["0 mistakes", "1 mistake", "2 mistakes"]
