"""`heatgrade password-link`."""

from typing import Annotated

import typer

from heatgrade.commands.opening import service_errors
from heatgrade.messages import fail


def password_link(email: Annotated[str, typer.Argument(help="The staff account's email.")]) -> None:
    """Print a one-time link with which someone on the staff chooses a new password."""
    from gradebook.accounts.invitations import new_password_token
    from gradebook.actors import administrator
    from gradebook.people import find_person
    from gradebook.settings import load_settings
    from workers.opening import open_database

    with service_errors(), open_database(settings := load_settings()) as database:
        person = find_person(database, email)
        if person is None:
            fail(f"no account has the email {email}")
        token = new_password_token(database, administrator("command line"), person.id)
    print(f"{settings.public_url}/password/{token}")
