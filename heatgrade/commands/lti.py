"""`heatgrade lti`: connections to LMSs."""

import json
from typing import Annotated, Any

import typer

from heatgrade.commands.opening import as_administrator, public_url
from heatgrade.messages import fail, say

app = typer.Typer(help="Connect LMSs through LTI 1.3.", no_args_is_help=True)


@app.command()
def link(
    site: Annotated[str | None, typer.Option(help="The only LMS address that may use it.")] = None,
) -> None:
    """Print a one-time link with which Canvas, Moodle or Brightspace registers Heatgrade."""
    from gradebook.lti.invitations import invite
    from lms.lti.tool import Tool

    with as_administrator() as (database, actor):
        print(invite(database, actor, Tool(public_url()), site).url)


@app.command()
def add(
    name: Annotated[str, typer.Argument(help="What staff will know this LMS by.")],
    issuer: Annotated[str, typer.Option(help="Also called the platform id.")],
    client_id: Annotated[str, typer.Option(help="The id that the LMS gave Heatgrade.")],
    authorization_url: Annotated[str, typer.Option(help="The LMS's OpenID Connect endpoint.")],
    token_url: Annotated[str, typer.Option(help="Where the LMS gives access tokens.")],
    keyset_url: Annotated[str, typer.Option(help="Where the LMS publishes its keys.")],
    product: Annotated[
        str, typer.Option(help="canvas, moodle, brightspace, blackboard, openedx or other.")
    ] = "other",
    deployment: Annotated[
        list[str] | None, typer.Option(help="A deployment id to admit; all, if none is given.")
    ] = None,
    site: Annotated[list[str] | None, typer.Option(help="A further address of the LMS.")] = None,
    audience: Annotated[str | None, typer.Option(help="If it is not the token URL.")] = None,
) -> None:
    """Admit a platform by hand, and print its id."""
    from pydantic import ValidationError

    from gradebook.lti.platforms import admit_platform
    from lms.lti.platform import Platform, faults_of

    details: dict[str, Any] = {
        "name": name,
        "product": product,
        "issuer": issuer,
        "client_id": client_id,
        "authorization_url": authorization_url,
        "token_url": token_url,
        "keyset_url": keyset_url,
        "audience": audience,
        "deployments": deployment or (),
        "sites": site or (),
    }
    try:
        platform = Platform(**details)
    except ValidationError as invalid:
        fail(faults_of(invalid))
    with as_administrator() as (database, actor):
        print(admit_platform(database, actor, platform).id)


@app.command("list")
def list_(
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON Lines.")] = False,
) -> None:
    """List the admitted platforms."""
    from gradebook.lti.platforms import list_platforms
    from heatgrade.output import show_table

    with as_administrator() as (database, actor):
        admitted = list_platforms(database, actor)
    rows = [{"id": one.id, **one.platform.model_dump()} for one in admitted]
    if as_json:
        for row in rows:
            print(json.dumps(row))
    else:
        columns = ("id", "name", "product", "issuer", "client_id")
        headings = ("Id", "Name", "Product", "Issuer", "Client id")
        show_table(headings, ([str(row[column]) for column in columns] for row in rows))


@app.command()
def remove(
    platform_id: Annotated[int, typer.Argument(metavar="ID", help="From `lti list`.")],
) -> None:
    """Remove a platform. Its courses stay, but are cut off from the LMS for good."""
    from gradebook.lti.platforms import remove_platform

    with as_administrator() as (database, actor):
        remove_platform(database, actor, platform_id)
    say(f"Removed platform {platform_id}.")


@app.command()
def rotate_key(
    at_once: Annotated[
        bool, typer.Option("--at-once", help="For a leaked key: withdraw the old keys now.")
    ] = False,
) -> None:
    """Publish a new signing key, which takes over in a day."""
    from gradebook.lti import signing_keys

    with as_administrator() as (database, actor):
        new = signing_keys.rotate_key(database, actor, at_once=at_once)
    say(f"Key {new.key.kid} signs from {new.signs_from:%Y-%m-%d %H:%M} UTC.")
