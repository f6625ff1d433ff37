"""`heatgrade demo`."""

from typing import Annotated

import typer

from heatgrade.commands.opening import service_errors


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
    from heatgrade.demo_report import show_demo

    show_demo()
    if serve:
        from api.server import CannotListen
        from heatgrade.demo_server import serve_demo

        with service_errors(CannotListen):
            serve_demo(port)
