"""Puts the application together."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from importlib.metadata import version

from fastapi import FastAPI

from api import health, lti, pages, rest
from api.errors import install_error_handlers
from api.limits import Limits
from api.metrics import Metrics
from api.request_log import RequestLog
from api.routing import add_routes
from gradebook.database import Database
from gradebook.settings import Settings
from workers.broker import Publisher
from workers.runner import Runner


def create_app(settings: Settings, database: Database) -> FastAPI:
    """The service on an open database. Jobs run only between its start-up and shutdown."""

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        broker = settings.broker_url
        with Publisher(database, broker) if broker else Runner(database, settings):
            yield

    app = FastAPI(
        title="Heatgrade",
        version=version("heatgrade"),
        summary="Deal and mark heat-transfer homework.",
        description=(
            f"A body may hold {settings.max_body_bytes:,} bytes, and a key or an address may send "
            f"{settings.requests_per_minute:,} requests a minute."
        ),
        # FastAPI's own viewers load their scripts from other hosts.
        docs_url=None,
        redoc_url=None,
        lifespan=lifespan,
    )
    app.state.settings = settings
    app.state.db = database
    app.state.metrics = Metrics(database)
    install_error_handlers(app)

    rest.install(app)
    add_routes(app, health.router)
    lti.install(app)
    pages.install(app)

    # Added last, so that they come first.
    app.add_middleware(Limits, settings=settings)
    app.add_middleware(RequestLog, metrics=app.state.metrics)
    return app
