import os
import sys
import threading

import pytest

from gradebook.authoring import child, isolation
from gradebook.authoring.isolation import Busy, TooCostly, isolated
from gradebook.errors import Invalid
from tests.gradebook.authoring import tasks


@pytest.fixture(autouse=True)
def own_children(monkeypatch):
    """Each test ends its children, which would cost other tests the start of a new one."""
    monkeypatch.setattr(isolation, "_idle", [])


def test_a_child_is_kept_until_it_takes_too_much_memory(monkeypatch):
    monkeypatch.setenv("HEATGRADE_BROKER_URL", "made up")
    first = isolated(tasks.about)
    assert first["pid"] != os.getpid()
    assert "HEATGRADE_BROKER_URL" not in first["variables"]
    assert isolated(tasks.hoard, 1000) == 1000
    assert isolated(tasks.about) == first
    with pytest.raises(TooCostly):
        isolated(tasks.hoard, 2 * 1024**3)
    with pytest.raises(ProcessLookupError):
        os.kill(first["pid"], 0)


def test_endless_work_is_ended_by_its_processor_time(monkeypatch):
    monkeypatch.setattr(isolation, "MOST_SECONDS", 0.01)
    with pytest.raises(TooCostly, match="too much time"):
        isolated(tasks.spin)


def test_the_clock_ends_what_no_limit_of_the_system_does(monkeypatch):
    monkeypatch.setattr(isolation, "MOST_CLOCK_SECONDS", 0.2)
    with pytest.raises(Busy):
        isolated(tasks.sleep, 600)
    monkeypatch.delattr("signal.SIGXCPU")
    with pytest.raises(TooCostly):
        isolated(tasks.sleep, 600)


def test_a_system_without_limits_is_no_obstacle(monkeypatch):
    import resource

    before = resource.getrlimit(resource.RLIMIT_CORE)
    monkeypatch.setitem(sys.modules, "resource", None)
    child._limit("RLIMIT_CORE", 4096)
    assert resource.getrlimit(resource.RLIMIT_CORE) == before


def test_a_fault_in_the_child_is_logged_and_not_shown(caplog):
    with pytest.raises(Invalid, match="failed on this template") as refusal:
        isolated(tasks.hoard, -1)
    assert "negative count" in caplog.records[-1].traceback
    assert "negative" not in refusal.value.message


def test_one_caller_too_many_is_refused_at_once(monkeypatch):
    monkeypatch.setattr(isolation, "_callers", threading.Semaphore(1))
    with isolation._turn(), pytest.raises(Busy):
        isolated(tasks.about)
    assert isolation._callers.acquire(blocking=False)
