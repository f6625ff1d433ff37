"""`heatgrade key`: API keys."""

import json
from typing import Annotated, Literal

import typer

from heatgrade.commands.opening import as_administrator
from heatgrade.messages import say

app = typer.Typer(help="Create, list and revoke API keys.", no_args_is_help=True)


@app.command()
def create(
    name: Annotated[str, typer.Argument(help="Who or what will use the key.")],
    course: Annotated[int | None, typer.Option(help="Limit it to the course with this id.")] = None,
    role: Annotated[
        Literal["instructor", "assistant", "student"] | None,
        typer.Option(help="Its role in that course; instructor by default."),
    ] = None,
    student: Annotated[str | None, typer.Option(help="The student that it acts as.")] = None,
) -> None:
    """Print a new key, an administrator's unless limited to a course. It is shown only once."""
    from gradebook.keys import create_key

    with as_administrator() as (database, actor):
        key = create_key(database, actor, name, course_id=course, role=role, student=student)
    print(key.secret)


@app.command("list")
def list_(
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON Lines.")] = False,
) -> None:
    """List the keys, without their secrets."""
    from gradebook.keys import list_keys
    from heatgrade.output import show_table

    with as_administrator() as (database, actor):
        keys = list_keys(database, actor)
    rows = [
        {
            "id": key.id,
            "name": key.name,
            "role": key.role,
            "course_id": key.course_id,
            "student": key.student,
            "created_at": key.created_at.isoformat(timespec="seconds"),
            "revoked_at": key.revoked_at and key.revoked_at.isoformat(timespec="seconds"),
        }
        for key in keys
    ]
    if as_json:
        for row in rows:
            print(json.dumps(row))
    else:
        headings = ("Id", "Name", "Role", "Course", "Student", "Created", "Revoked")
        show_table(headings, ([str(value or "") for value in row.values()] for row in rows))


@app.command()
def revoke(key_id: Annotated[int, typer.Argument(metavar="ID", help="From `key list`.")]) -> None:
    """Revoke a key for good."""
    from gradebook.keys import revoke_key

    with as_administrator() as (database, actor):
        revoke_key(database, actor, key_id)
    say(f"Revoked key {key_id}.")
