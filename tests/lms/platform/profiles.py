"""How each LMS differs. Where its behaviour is not known, a profile takes the strictest known."""

from dataclasses import dataclass

MEMBERSHIP = "http://purl.imsglobal.org/vocab/lis/v2/membership"
INSTITUTION = "http://purl.imsglobal.org/vocab/lis/v2/institution/person"
TEST_USER = "http://purl.imsglobal.org/vocab/lti/system/person#TestUser"

ROLES = {
    "instructor": [f"{MEMBERSHIP}#Instructor", f"{INSTITUTION}#Instructor"],
    "assistant": [f"{MEMBERSHIP}#Instructor", f"{MEMBERSHIP}/Instructor#TeachingAssistant"],
    # Every student here teaches some other course, which must count for nothing.
    "student": [f"{MEMBERSHIP}#Learner", f"{INSTITUTION}#Instructor"],
    "test student": [f"{MEMBERSHIP}#Learner", TEST_USER],
    "observer": [f"{MEMBERSHIP}#Mentor"],
}


@dataclass(frozen=True)
class Profile:
    name: str
    family_code: str
    issuer: str | None = None
    """None: the site's own address."""
    deployment_field: str = "lti_deployment_id"
    azp: bool = False
    audience_list: bool = False
    token_seconds: int = 300
    storage_frame: str | None = None
    variables: tuple[str, ...] = ()
    dynamic_registration: bool = False
    spare_keys: int = 0
    key_alg: bool = True
    token_audience: str | None = None
    line_item_query: str = ""
    roster_page: int | None = 50
    success: int = 200
    stale: int = 400
    equal_is_stale: bool = True
    dropped: int = 422
    ungradable: int = 422
    concluded: int | None = 422


CANVAS = Profile(
    "canvas",
    "canvas",
    issuer="https://canvas.instructure.com",
    deployment_field="deployment_id",
    azp=True,
    storage_frame="post_message_forwarding",
    variables=(
        "$Context.id.history",
        "$Canvas.assignment.dueAt.iso8601",
        "$ResourceLink.submission.endDateTime",
    ),
    dynamic_registration=True,
    spare_keys=2,
    equal_is_stale=False,
)
MOODLE = Profile(
    "moodle",
    "moodle",
    token_seconds=60,
    variables=("$Context.id.history",),
    dynamic_registration=True,
    line_item_query="?type_id=1",
    stale=409,
    dropped=400,
    ungradable=400,
    concluded=None,
)
BRIGHTSPACE = Profile(
    "brightspace",
    "desire2learn",
    audience_list=True,
    variables=("$ResourceLink.id.history",),
    dynamic_registration=True,
    spare_keys=200,
    key_alg=False,
    token_audience="https://api.brightspace.com/auth/token",
    dropped=403,
)
BLACKBOARD = Profile(
    "blackboard",
    "BlackboardLearn",
    issuer="https://blackboard.com",
    storage_frame="_parent",
    variables=("$ResourceLink.id.history", "$ResourceLink.submission.endDateTime"),
    dropped=400,
)
OPEN_EDX = Profile(
    "openedx", "openedx", azp=True, token_seconds=3600, roster_page=None, success=201
)

PROFILES = {one.name: one for one in (CANVAS, MOODLE, BRIGHTSPACE, BLACKBOARD, OPEN_EDX)}
