"""The system's Chromium, driven by Playwright."""

import os
import shutil

import pytest

_NAMES = ("chromium", "chromium-browser", "google-chrome")
_QUIET = ("--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-sync")


def chromium_path():
    """Where Chromium is. Skips the calling test if it is nowhere."""
    path = os.environ.get("HEATGRADE_TEST_CHROMIUM") or next(
        filter(None, map(shutil.which, _NAMES)), None
    )
    if not path:
        pytest.skip("Chromium is not on the PATH, and HEATGRADE_TEST_CHROMIUM is not set")
    return path


def launch_chromium(playwright, *arguments):
    return playwright.chromium.launch(executable_path=chromium_path(), args=[*_QUIET, *arguments])
