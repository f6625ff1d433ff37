"""`heatgrade demo`."""

from typing import Annotated

import typer


def demo(
    port: Annotated[int, typer.Option(min=0, max=65535, help="Serve the course here.")] = 8000,
    serve: Annotated[
        bool, typer.Option("--serve/--no-serve", help="Serve the course after the report.")
    ] = True,
) -> None:
    """Deal to a made-up class, have it answer with realistic slips, and mark it."""
    from heatgrade.demo_report import show_demo

    show_demo()
