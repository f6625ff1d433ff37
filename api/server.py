"""Serves the application with uvicorn."""

import signal
import socket
from collections.abc import Callable
from contextlib import suppress

import uvicorn
from fastapi import FastAPI

from api.app import create_app
from api.listening import BACKLOG
from gradebook.settings import Settings
from workers.memory import tune_memory
from workers.opening import open_database

# Longer than proxies keep an idle connection, so that they never reuse one as it closes.
_KEEP_ALIVE_SECONDS = 130
_SHUTDOWN_SECONDS = 8


class Server(uvicorn.Server):
    """uvicorn with our settings, which calls back once it accepts connections."""

    def __init__(self, app: FastAPI, on_ready: Callable[[FastAPI], object] | None = None) -> None:
        config = uvicorn.Config(
            app,
            lifespan="on",
            ws="none",
            log_config=None,
            access_log=False,
            server_header=False,
            forwarded_allow_ips=app.state.settings.trusted_proxies,
            backlog=BACKLOG,
            timeout_keep_alive=_KEEP_ALIVE_SECONDS,
            timeout_graceful_shutdown=_SHUTDOWN_SECONDS,
        )
        super().__init__(config)
        self._app = app
        self._on_ready = on_ready

    async def startup(self, sockets: list[socket.socket] | None = None) -> None:
        await super().startup(sockets)
        if self.started and self._on_ready:
            self._on_ready(self._app)


def with_own_address(settings: Settings, listener: socket.socket) -> Settings:
    """Unless a public URL is set, links point at the address the server listens on."""
    if "public_url" in settings.model_fields_set:
        return settings
    host, port = listener.getsockname()[:2]
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    address = f"[{host}]:{port}" if ":" in host else f"{host}:{port}"
    return settings.model_copy(update={"public_url": f"http://{address}"})


def run_server(
    settings: Settings,
    listener: socket.socket,
    on_ready: Callable[[FastAPI], object] | None = None,
) -> None:
    """Serve, on the main thread, until interrupted."""
    with open_database(settings) as database:
        app = create_app(with_own_address(settings, listener), database)
        tune_memory()
        # uvicorn shuts down in good order, then raises the signal again. As an interrupt, it lets
        # the database close, which folds SQLite's journal into its one file.
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        with suppress(KeyboardInterrupt):
            Server(app, on_ready).run([listener])
