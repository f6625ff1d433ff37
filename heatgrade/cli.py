"""The `heatgrade` command: the list of its subcommands."""

import io
import sys
from typing import Annotated

import typer

from heatgrade.commands import (
    backup,
    check,
    demo,
    export,
    generate,
    grade,
    key,
    lti,
    new,
    password,
    serve,
    solve,
    templates,
    transfer,
    worker,
)

app = typer.Typer(
    name="heatgrade",
    no_args_is_help=True,
    add_completion=False,
    # A traceback with local variables could show a key or a secret.
    pretty_exceptions_enable=False,
)


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"heatgrade {version('heatgrade')}")
        raise typer.Exit


@app.callback()
def _heatgrade(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Deal each student their own heat-transfer problem, and mark it step by step."""


app.command(rich_help_panel="Homework")(demo.demo)
app.command(rich_help_panel="Homework")(generate.generate)
app.command(rich_help_panel="Homework")(grade.grade)
app.command(rich_help_panel="Homework")(transfer.transfer)
app.command(rich_help_panel="Homework")(export.export)
app.command(rich_help_panel="Templates")(templates.templates)
app.command(rich_help_panel="Templates")(solve.solve)
app.command(rich_help_panel="Templates")(check.check)
app.command(rich_help_panel="Templates")(new.new)
app.command(rich_help_panel="Templates")(new.schema)
app.command(rich_help_panel="Service")(serve.serve)
app.command(rich_help_panel="Service")(worker.worker)
app.add_typer(key.app, name="key", rich_help_panel="Service")
app.add_typer(lti.app, name="lti", rich_help_panel="Service")
app.command(rich_help_panel="Service")(password.password_link)
app.command(rich_help_panel="Service")(backup.backup)
app.command(rich_help_panel="Service")(backup.restore)
app.command(rich_help_panel="Service")(backup.migrate)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        # Statements hold ν and ², which a Windows code page or an ASCII locale cannot print.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    app()
