"""`heatgrade worker`."""

from pathlib import Path
from typing import Annotated

import typer

from heatgrade.commands.opening import service_errors
from heatgrade.messages import fail


def worker(
    heartbeat: Annotated[
        Path | None,
        typer.Option(help="A file to touch every few seconds while grading works."),
    ] = None,
) -> None:
    """Run a Celery worker, which grades submissions and sends scores to the LMS."""
    from gradebook.settings import load_settings
    from workers.logs import configure_logging
    from workers.opening import open_database
    from workers.worker import run_worker

    with service_errors():
        settings = load_settings()
        if not settings.broker_url:
            fail("a worker needs HEATGRADE_BROKER_URL. Without it, `heatgrade serve` runs the jobs")
        configure_logging(settings.log_level)
        with open_database(settings) as database:
            status = run_worker(settings.broker_url, database, settings, heartbeat)
    raise typer.Exit(status)
