"""Serve the demo's course from a folder that lasts as long as the command."""

import signal
from pathlib import Path
from tempfile import TemporaryDirectory

from fastapi import FastAPI

from api.server import CannotListen, run_server
from gradebook.settings import Settings
from heatgrade.demo_course import create_demo_course
from workers.opening import open_database

_USUAL_PORT = 8000


def serve_demo(port: int | None) -> None:
    """Without a port, take the usual one, or any that is free."""
    # Like Ctrl-C, so that the folder is removed either way.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with TemporaryDirectory(prefix="heatgrade-demo-") as folder:
        # Unlike Settings(), this reads no HEATGRADE_* variable, which may name a real database.
        settings = Settings.model_construct(data_dir=Path(folder))
        with open_database(settings) as database:
            tokens = create_demo_course(database)

        def announce(app: FastAPI) -> None:
            enter = f"{app.state.settings.public_url}/enter"
            # Plain print, because a console would wrap a link that is wider than the terminal.
            print(
                "\nThe made-up course is being served. Opening a link signs you in.\n"
                f"\nAs its instructor:\n{enter}/{tokens.instructor}\n"
                "\nAs a student (in a private window, to be both at once):\n"
                f"{enter}/{tokens.student}\n"
                "\nCtrl-C stops the demo and removes its data.",
                flush=True,
            )

        try:
            run_server(settings, port=_USUAL_PORT if port is None else port, on_ready=announce)
        except CannotListen:
            if port is not None:
                raise
            run_server(settings, port=0, on_ready=announce)
