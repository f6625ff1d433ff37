"""`heatgrade serve`."""

from typing import TYPE_CHECKING, Annotated

import typer

from heatgrade.commands.opening import service_errors

if TYPE_CHECKING:
    from fastapi import FastAPI


def serve(
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free port.")] = 8000,
    host: Annotated[str, typer.Option(help="0.0.0.0 admits other machines.")] = "127.0.0.1",
) -> None:
    """Run the service: the pages, the REST API and LTI. Its state is in HEATGRADE_DATA_DIR."""
    from api.listening import CannotListen, listen
    from api.server import run_server
    from gradebook.settings import load_settings
    from workers.logs import configure_logging

    with service_errors(CannotListen):
        settings = load_settings()
        configure_logging(settings.log_level)
        with listen(host, port) as listener:
            run_server(settings, listener, _announce)


def _announce(app: "FastAPI") -> None:
    from gradebook.accounts.setup import new_setup_token

    settings = app.state.settings
    print(f"Heatgrade is serving at {settings.public_url}", flush=True)
    print(f"Its data is in {settings.database_file or 'PostgreSQL'}", flush=True)
    if token := new_setup_token(app.state.db):
        print("Open this one-time link to create the first account:")
        print(f"{settings.public_url}/setup/{token}", flush=True)
