"""What the tests of isolation have a child process do."""

import os
import time


def about():
    return {"pid": os.getpid(), "variables": list(os.environ)}


def spin():
    while True:
        pass


def sleep(seconds):
    time.sleep(seconds)


def hoard(size):
    return len(bytes(size))
