"""The REST routes for platforms, and for a course's roster sync and score deliveries."""

from datetime import datetime

from pydantic import BaseModel

from api.dependencies import Db
from api.lti.own_address import ThisTool
from api.rest.parameters import Body, Caller, Id, Page, Paging
from api.routing import rest_router
from gradebook.lti import deliveries, invitations, platforms, roster_sync, signing_keys
from gradebook.lti.courses import linked_course
from gradebook.lti.platforms import Admitted
from lms.lti.platform import Platform

router = rest_router("LMS")


class AdmittedPlatform(Platform):
    id: int


class LinkRequest(Body):
    site: str | None = None
    """The only LMS address that may use the link."""


class RotationRequest(Body):
    at_once: bool = False
    """For a leaked key: withdraw the old keys now, instead of changing over in a day."""


class NewSigningKey(BaseModel):
    kid: str
    signs_from: datetime


class CourseInLms(BaseModel):
    platform_id: int
    platform: str
    deployment: str
    offers_roster: bool
    syncing: bool
    synced_at: datetime | None
    sync_error: str | None
    paused_until: datetime | None
    deliveries: dict[str, int]


class ResendRequest(Body):
    delivery_id: int | None = None
    """Only this delivery. Without it, every one whose last try failed."""
    delivered_too: bool = False
    """Every score of the course, which replaces any that was changed in the LMS."""


class Resent(BaseModel):
    queued: int


def _reply(admitted: Admitted) -> AdmittedPlatform:
    return AdmittedPlatform(id=admitted.id, **dict(admitted.platform))


@router.post("/lti/platforms", status_code=201)
def admit_platform(db: Db, caller: Caller, body: Platform) -> AdmittedPlatform:
    """Admit an LMS by hand. Like all of /v1/lti, this is for administrators."""
    return _reply(platforms.admit_platform(db, caller, body))


@router.get("/lti/platforms")
def list_platforms(db: Db, caller: Caller, paging: Paging) -> Page[AdmittedPlatform]:
    """The admitted platforms."""
    page = paging.of(platforms.list_platforms, db, caller)
    return Page(items=[_reply(one) for one in page.items], next=page.next)


@router.get("/lti/platforms/{platform_id}")
def get_platform(db: Db, caller: Caller, platform_id: Id) -> AdmittedPlatform:
    """One platform's details."""
    return _reply(platforms.get_platform(db, caller, platform_id))


@router.put("/lti/platforms/{platform_id}")
def change_platform(db: Db, caller: Caller, platform_id: Id, body: Platform) -> AdmittedPlatform:
    """Replace a platform's details. Its courses stay tied to it."""
    return _reply(platforms.change_platform(db, caller, platform_id, body))


@router.delete("/lti/platforms/{platform_id}", status_code=204)
def remove_platform(db: Db, caller: Caller, platform_id: Id) -> None:
    """Remove a platform. Its courses and their work stay, but are cut off from the LMS for good."""
    platforms.remove_platform(db, caller, platform_id)


@router.post("/lti/registration-links", status_code=201)
def create_registration_link(
    db: Db, caller: Caller, tool: ThisTool, body: LinkRequest
) -> invitations.RegistrationLink:
    """A one-time link for an LMS's dynamic registration."""
    return invitations.invite(db, caller, tool, body.site)


@router.post("/lti/keys", status_code=201)
def rotate_signing_key(db: Db, caller: Caller, body: RotationRequest) -> NewSigningKey:
    """Publish a new signing key at /lti/jwks."""
    new = signing_keys.rotate_key(db, caller, at_once=body.at_once)
    return NewSigningKey(kid=new.key.kid, signs_from=new.signs_from)


@router.get("/courses/{course_id}/lti")
def get_course_in_lms(db: Db, caller: Caller, course_id: Id) -> CourseInLms:
    """A course's platform, its last roster sync, and how many deliveries are in each state."""
    course = linked_course(db, caller, course_id)
    return CourseInLms(
        platform_id=course.admitted.id,
        platform=course.admitted.platform.name,
        deliveries=deliveries.count_deliveries(db, caller, course_id),
        **vars(course),
    )


@router.post("/courses/{course_id}/lti/roster-sync", status_code=204)
def sync_roster(db: Db, caller: Caller, course_id: Id) -> None:
    """Start a job that fetches the roster from the LMS."""
    roster_sync.request_sync(db, caller, course_id)


@router.get("/courses/{course_id}/lti/deliveries")
def list_deliveries(
    db: Db, caller: Caller, paging: Paging, course_id: Id
) -> Page[deliveries.Delivery]:
    """Each score's way to the LMS: its state, and the reason if it has not arrived."""
    return paging.of(deliveries.list_deliveries, db, caller, course_id)


@router.post("/courses/{course_id}/lti/resend", status_code=202)
def resend_scores(db: Db, caller: Caller, course_id: Id, body: ResendRequest) -> Resent:
    """Send the newest scores again."""
    return Resent(queued=deliveries.resend(db, caller, course_id, **dict(body)))
