"""The real command line, with a regrade that a message starts and that never ends."""

import threading
import time

from heatgrade.cli import main
from workers import kinds


def regrade_for_ever(database, lease_seconds):
    if threading.current_thread().name == "regrade":  # the sweep, which Celery does not wait for
        return 0
    print("regrading", flush=True)
    time.sleep(0.05)
    return 1


if __name__ == "__main__":
    kinds.regrade_pending = regrade_for_ever
    main()
