"""The second half of a launch: checking the platform's signed token and reading it."""

import time
from collections.abc import Callable, Mapping
from datetime import datetime
from typing import Annotated, Any, Literal

import jwt
from pydantic import BeforeValidator, Field, ValidationError

from lms.lti import claims
from lms.lti.errors import LaunchRefused
from lms.lti.names import CORE, DEEP_LINKING, GRADES_CLAIM, ROSTER_CLAIM
from lms.lti.platform import Platform
from lms.lti.roles import Standing, standing

CLOCK_SKEW = 60
# The login that a token answers lasts minutes, so one issued long ago cannot be genuine.
_OLDEST_TOKEN = 3600

ASSIGNMENT_PARAMETER = "heatgrade_assignment"
CUSTOM_PARAMETERS = {
    "context_history": "$Context.id.history",
    "link_history": "$ResourceLink.id.history",
    "canvas_due": "$Canvas.assignment.dueAt.iso8601",
    "due": "$ResourceLink.submission.endDateTime",
    "time_zone": "$Person.address.timezone",
}

OPEN_AGAIN = "Open the assignment again from the LMS."
_CHECK_REGISTRATION = (
    "Ask Heatgrade's administrator to compare the platform's issuer, client id and key set URL "
    "with those that the LMS shows."
)
_CHECK_CLOCKS = (
    f"{OPEN_AGAIN} If it happens again, the clocks of the LMS and of Heatgrade's server "
    "differ by over a minute."
)
_CHECK_TOOL = "Ask the LMS's administrator to check that Heatgrade is set up as an LTI 1.3 tool."
_FIXES = {
    "context": "Open Heatgrade from inside a course.",
    "sub": "Sign in to the LMS: Heatgrade cannot keep marks for an anonymous visitor.",
}


def _filled_in(custom: object) -> dict[str, str]:
    """A variable that the LMS does not know comes back as it was written, starting with $."""
    values = custom if isinstance(custom, dict) else {}
    texts = {name: str(value) for name, value in values.items() if value is not None}
    return {name: text for name, text in texts.items() if text.isprintable() and text[:1] != "$"}


class Launch(claims.Named):
    """A launch whose signature and claims have been checked."""

    version: Literal["1.3.0"] = Field(alias=CORE + "version")
    message_type: Literal["LtiResourceLinkRequest", "LtiDeepLinkingRequest"] = Field(
        alias=CORE + "message_type"
    )
    deployment: claims.Id = Field(alias=CORE + "deployment_id")
    user: claims.Id = Field(alias="sub")
    roles: tuple[str, ...] = Field(alias=CORE + "roles")
    context: claims.Context = Field(alias=CORE + "context")
    link: claims.ResourceLink | None = Field(None, alias=CORE + "resource_link")
    records: claims.SchoolRecords = Field(claims.SchoolRecords(), alias=CORE + "lis")
    presentation: claims.Presentation = Field(
        claims.Presentation(), alias=CORE + "launch_presentation"
    )
    custom: Annotated[dict[str, str], BeforeValidator(_filled_in)] = Field(
        {}, alias=CORE + "custom"
    )
    grades: claims.GradeService = Field(claims.GradeService(), alias=GRADES_CLAIM)
    roster: claims.RosterService = Field(claims.RosterService(), alias=ROSTER_CLAIM)
    deep_linking: claims.DeepLinkingSettings | None = Field(
        None, alias=DEEP_LINKING + "deep_linking_settings"
    )

    @property
    def standing(self) -> Standing:
        return standing(self.roles)

    @property
    def is_deep_linking(self) -> bool:
        return self.message_type == "LtiDeepLinkingRequest"

    def history(self, of: Literal["context", "link"]) -> list[str]:
        """The ids of what this course or link was copied from, newest first."""
        ids = (part.strip() for part in self.custom.get(f"{of}_history", "").split(","))
        return [copied for copied in ids if copied][:50]

    @property
    def due(self) -> datetime | None:
        """The LMS's due time. Canvas gives students their own, and staff the latest of all."""
        for name in ("canvas_due", "due"):
            try:
                due = datetime.fromisoformat(self.custom.get(name, ""))
            except ValueError:
                continue
            if due.tzinfo is not None and 2000 <= due.year <= 2200:
                return due
        return None


def verify_launch(
    id_token: str,
    platform: Platform,
    *,
    nonce: str,
    find_key: Callable[[str], Mapping[str, str] | None],
) -> Launch:
    """`nonce` is the one sent at login; the caller makes sure that it is used only once."""
    said = _signed_claims(id_token, platform, find_key)
    if said.get("azp") not in (None, platform.client_id):
        raise LaunchRefused("The launch was issued to another tool (azp).", _CHECK_REGISTRATION)
    if said["nonce"] != nonce:
        raise LaunchRefused("The launch answers another login (nonce).", OPEN_AGAIN)
    if float(said["iat"]) < time.time() - _OLDEST_TOKEN:
        raise LaunchRefused("The launch was issued too long ago (iat).", _CHECK_CLOCKS)
    launch = _read(said)
    if not platform.admits(launch.deployment):
        raise LaunchRefused(
            f"The deployment {launch.deployment} of {platform.name} is not admitted.",
            "Ask Heatgrade's administrator to add this deployment id to the platform.",
        )
    if launch.is_deep_linking and launch.deep_linking is None:
        raise LaunchRefused("The launch has no deep_linking_settings.", _CHECK_TOOL)
    if not launch.is_deep_linking and launch.link is None:
        raise LaunchRefused("The launch has no resource_link.", _CHECK_TOOL)
    return launch


def _signed_claims(
    id_token: str, platform: Platform, find_key: Callable[[str], Mapping[str, str] | None]
) -> dict[str, Any]:
    try:
        header = jwt.get_unverified_header(id_token)
    except (jwt.PyJWTError, ValueError):
        raise LaunchRefused("The launch holds no readable token.", _CHECK_TOOL) from None
    if header.get("alg") != "RS256":
        raise LaunchRefused("The launch is not signed with RS256.", _CHECK_TOOL)
    if not header.get("kid"):
        raise LaunchRefused("The launch does not name its signing key (kid).", _CHECK_TOOL)
    key = find_key(header["kid"])
    if key is None:
        raise LaunchRefused(
            "The launch is signed with a key (kid) that the LMS does not publish.",
            _CHECK_REGISTRATION,
        )
    try:
        return jwt.decode(
            id_token,
            jwt.PyJWK(dict(key), "RS256"),
            algorithms=["RS256"],
            audience=platform.client_id,
            issuer=platform.issuer,
            leeway=CLOCK_SKEW,
            options={"require": ["iss", "aud", "exp", "iat", "nonce"], "verify_sub": False},
        )
    except (jwt.PyJWTError, ValueError, TypeError, OverflowError) as error:
        raise _explained(error, platform) from None


def _explained(error: Exception, platform: Platform) -> LaunchRefused:
    match error:
        case jwt.MissingRequiredClaimError():
            return LaunchRefused(f"The launch has no {error.claim}.", _CHECK_TOOL)
        case jwt.ExpiredSignatureError():
            return LaunchRefused("The launch has expired (exp).", _CHECK_CLOCKS)
        case jwt.ImmatureSignatureError():
            return LaunchRefused("The launch is dated in the future (iat).", _CHECK_CLOCKS)
        case jwt.InvalidAudienceError():
            fix = _CHECK_REGISTRATION
            if platform.product == "moodle":
                fix = (
                    "A Moodle activity that still holds an LTI 1.1 consumer key does this. "
                    "Add the activity again."
                )
            return LaunchRefused("The launch is addressed to another tool (aud).", fix)
        case jwt.InvalidIssuerError():
            return LaunchRefused("The launch comes from another LMS (iss).", _CHECK_REGISTRATION)
        case jwt.InvalidSignatureError():
            return LaunchRefused("The launch's signature is wrong.", _CHECK_REGISTRATION)
        case _:
            return LaunchRefused("The launch's token is malformed.", _CHECK_TOOL)


def _read(said: dict[str, Any]) -> Launch:
    try:
        return Launch.model_validate(said)
    except ValidationError as invalid:
        first = invalid.errors()[0]
        path = [str(part).rpartition("/")[2] for part in first["loc"]]
        fault = "has no" if first["type"] == "missing" else "has an unusable"
        fix = _FIXES.get(path[0], _CHECK_TOOL)
        raise LaunchRefused(f"The launch {fault} {' '.join(path)}.", fix) from None
