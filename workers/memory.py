"""Memory settings for a process that runs for weeks, on many threads."""

import ctypes
import gc
import platform

_M_ARENA_MAX = -8


def tune_memory() -> None:
    """Call this once the imports are done, and before any thread starts."""
    # Each full collection would otherwise stop every request to scan what was imported.
    gc.freeze()
    # At Python's default, the requests in flight outlive two collections, and bring on full ones.
    gc.set_threshold(20_000, 20, 20)
    # glibc gives threads heaps of their own, and what one frees is of no use to the next. Python's
    # threads take turns anyway, so they lose nothing by sharing one.
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)
