"""`heatgrade new` and `heatgrade schema`."""

import shlex
from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from heatgrade.messages import fail, failing_on, printable, say

SCHEMA_FILE = "heatgrade-template.schema.json"


def new(
    name: Annotated[str, typer.Argument(help="The template's id, or the path of its file.")],
    copy_of: Annotated[
        str | None, typer.Option("--from", metavar="ID", help="Copy this bundled template.")
    ] = None,
) -> None:
    """Start a template of your own in NAME.toml, with a schema for your editor beside it."""
    from problem_bank import TemplateError
    from problem_bank.json_schema import schema_text
    from problem_bank.starter import starting_text

    path = Path(name if name.lower().endswith(".toml") else f"{name}.toml")
    with failing_on(TemplateError):
        text = starting_text(path.name[: -len(".toml")], copy_of)
        path.parent.mkdir(parents=True, exist_ok=True)
        if not _create(path, f"#:schema ./{SCHEMA_FILE}\n\n{text}"):
            fail(f"{path} already exists; choose another name")
        beside, current = path.with_name(SCHEMA_FILE), schema_text()
        if not _create(beside, current) and beside.read_text("utf-8", "replace") != current:
            say(f"{beside} is kept, but is not this version's; `heatgrade schema` prints that")
    quoted = printable(shlex.quote(str(path)))
    print(f"Wrote {printable(str(path))}. Edit it, then try it:")
    print(f"  heatgrade solve {quoted} --seed 1\n  heatgrade check {quoted}")


def schema() -> None:
    """Print the JSON Schema of a template, which gives editors completion and help."""
    from problem_bank.json_schema import schema_text

    print(schema_text(), end="")


def _create(path: Path, text: str) -> bool:
    """False if there is such a file already, which is left as it is."""
    with suppress(FileExistsError), path.open("x", encoding="utf-8", newline="\n") as file:
        file.write(text)
        return True
    return False
