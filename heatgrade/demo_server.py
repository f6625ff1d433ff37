"""Serve the demo's course from a folder that lasts as long as the command.

Loading the service takes seconds, so the port is taken and the links are printed before it is
imported. A browser that comes early waits in the socket's queue.
"""

import signal
import socket
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from api.listening import CannotListen, listen
from gradebook.accounts.tokens import new_token

_HOST = "127.0.0.1"
_USUAL_PORT = 8000


def serve_demo(port: int | None, first: Callable[[], None]) -> None:
    """Run `first`, then serve. Without a port, take the usual one, or any that is free."""
    with (
        suppress(KeyboardInterrupt),
        _take(port) as listener,
        TemporaryDirectory(prefix="heatgrade-demo-") as folder,
    ):
        # Like Ctrl-C, so that the folder is removed either way.
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        first()
        instructor, student = new_token(), new_token()
        enter = f"http://{_HOST}:{listener.getsockname()[1]}/enter"
        # Plain print, because a console would wrap a link that is wider than the terminal.
        print(
            "\nOpen a link to sign in to the made-up course. Its first page takes a few seconds.\n"
            f"\nAs its instructor:\n{enter}/{instructor}\n"
            f"\nAs a student (in a private window, to be both at once):\n{enter}/{student}\n"
            "\nCtrl-C stops the demo and removes its data.",
            flush=True,
        )
        _serve(listener, Path(folder), instructor, student)


def _take(port: int | None) -> socket.socket:
    if port is None:
        with suppress(CannotListen):
            return listen(_HOST, _USUAL_PORT)
    return listen(_HOST, port or 0)


def _serve(listener: socket.socket, folder: Path, instructor: str, student: str) -> None:
    from api.server import run_server
    from gradebook.settings import Settings
    from heatgrade.demo_course import create_demo_course
    from workers.opening import open_database

    # Unlike Settings(), this reads no HEATGRADE_* variable, which may name a real database.
    settings = Settings.model_construct(data_dir=folder)
    with open_database(settings) as database:
        create_demo_course(database, instructor, student)
    run_server(settings, listener)
