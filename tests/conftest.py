"""Fixtures shared by every test, and the rule that CI allows no skip."""

import os

import pytest

pytest_plugins = ["tests.support.fixtures"]


def _no_skips(report):
    skipped = report.skipped and not hasattr(report, "wasxfail")
    if skipped and os.environ.get("HEATGRADE_TEST_NO_SKIPS") == "1":
        report.outcome = "failed"
        report.longrepr = f"HEATGRADE_TEST_NO_SKIPS=1 allows no skip. {report.longrepr[2]}"
    return report


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_runtest_makereport():
    return _no_skips((yield))


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_make_collect_report():
    return _no_skips((yield))
