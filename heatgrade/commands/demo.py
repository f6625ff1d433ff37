"""`heatgrade demo`."""

import gc
from typing import Annotated

import typer

from heatgrade.messages import failing_on


def demo(
    port: Annotated[
        int | None,
        typer.Option(min=0, max=65535, help="Serve the course here; by default 8000, if free."),
    ] = None,
    serve: Annotated[
        bool, typer.Option("--serve/--no-serve", help="Serve the course after the report.")
    ] = True,
) -> None:
    """Deal to a made-up class, mark its realistic answers, and serve its course."""
    # Searching the modules for cycles while they load costs an eighth of the wait.
    gc.set_threshold(100_000)
    from api.listening import CannotListen
    from heatgrade.demo_report import show_demo
    from heatgrade.demo_server import serve_demo

    if serve:
        with failing_on(CannotListen):
            serve_demo(port, first=show_demo)
    else:
        show_demo()
