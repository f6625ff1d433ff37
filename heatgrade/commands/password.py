"""`heatgrade password-link`."""

from typing import Annotated

import typer

from heatgrade.commands.opening import as_administrator, public_url
from heatgrade.messages import fail


def password_link(email: Annotated[str, typer.Argument(help="The staff account's email.")]) -> None:
    """Print a one-time link with which someone on the staff chooses a new password."""
    from gradebook.accounts.invitations import new_password_token
    from gradebook.people import find_person

    with as_administrator() as (database, actor):
        person = find_person(database, email)
        if person is None:
            fail(f"no account has the email {email}")
        token = new_password_token(database, actor, person.id)
    print(f"{public_url()}/password/{token}")
