"""Names and Role Provisioning Services: who is in a course."""

from pydantic import ValidationError

from lms.lti.claims import Claim, Id, Named, Shown
from lms.lti.errors import Refused
from lms.lti.roles import Standing, standing
from lms.lti.service import Service

_MEMBERS = "application/vnd.ims.lti-nrps.v2.membershipcontainer+json"
_MOST_MEMBERS = 100_000


class Member(Named):
    user_id: Id
    roles: tuple[str, ...] = ()
    status: str = "Active"
    lis_person_sourcedid: Shown = ""

    @property
    def standing(self) -> Standing:
        return standing(self.roles)


class _Page(Claim):
    members: list[Member]


def fetch_members(service: Service, url: str) -> list[Member]:
    """Every active member, or an error: half a roster would drop the other half."""
    members: dict[str, Member] = {}
    for page in service.pages(url, _MEMBERS):
        try:
            listed = _Page.model_validate(page).members
        except ValidationError:
            raise Refused("The LMS's roster cannot be read.") from None
        members |= {one.user_id: one for one in listed if one.status.lower() == "active"}
        if len(members) > _MOST_MEMBERS:
            raise Refused(f"The LMS's roster has over {_MOST_MEMBERS:,} members.")
    return list(members.values())
