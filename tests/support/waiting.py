"""Waiting for what another thread or process does."""

import time


def eventually(check, seconds=30):
    """Call `check` until it returns something true, and return that."""
    deadline = time.monotonic() + seconds
    pause = 0.005
    while not (found := check()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"still not so after {seconds} s: {check.__qualname__}")
        time.sleep(pause)
        pause = min(pause * 1.5, 0.1)
    return found
