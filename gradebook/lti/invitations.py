"""One-time links with which an LMS registers itself."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from sqlalchemy import delete, insert

from gradebook import clock
from gradebook.accounts.tokens import digest, new_token
from gradebook.actors import Actor, administrator
from gradebook.database import Database
from gradebook.errors import Conflict, Invalid
from gradebook.lti.platforms import Admitted, admit_platform, require_administrator
from gradebook.lti.tables import invitations
from lms.lti.addresses import read_site
from lms.lti.errors import CallFailed, LaunchRefused
from lms.lti.registration import register
from lms.lti.tool import Tool

LIFETIME = timedelta(days=7)


@dataclass(frozen=True)
class RegistrationLink:
    url: str
    expires_at: datetime


def invite(db: Database, actor: Actor, tool: Tool, site: str | None = None) -> RegistrationLink:
    """Whoever holds the link can admit one LMS: any, or only the one on `site`."""
    require_administrator(actor)
    try:
        site = read_site(site) if site else None
    except ValueError as error:
        raise Invalid(f"The LMS's address cannot be used: {error}.") from None
    token, now = new_token(), clock.now()
    with db.write() as connection:
        connection.execute(delete(invitations).where(invitations.c.expires_at < now))
        connection.execute(
            insert(invitations).values(digest=digest(token), site=site, expires_at=now + LIFETIME)
        )
    return RegistrationLink(f"{tool.url}/lti/register?invitation={token}", now + LIFETIME)


def accept_invitation(
    db: Database, tool: Tool, token: str, configuration_url: str, registration_token: str | None
) -> Admitted:
    """The link is taken before the LMS is called, and given back if that fails."""
    live = (invitations.c.digest == digest(token), invitations.c.expires_at > clock.now())
    with db.write() as connection:
        taken = connection.execute(delete(invitations).where(*live).returning(invitations)).first()
    if taken is None:
        raise LaunchRefused(
            "This registration link is incomplete, used or expired.",
            "Ask Heatgrade's administrator for a new one, and paste the whole of it into the LMS.",
        )
    try:
        platform = register(tool, configuration_url, registration_token, site=taken.site)
        return admit_platform(db, administrator("registration link"), platform)
    except (CallFailed, Conflict) as error:
        with db.write() as connection:
            connection.execute(insert(invitations).values(taken._asdict()))
        raise LaunchRefused(
            str(error), "Mend that and start the registration again. The link is still good."
        ) from None
