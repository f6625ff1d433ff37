"""Access tokens for a platform's services."""

import secrets
import time
from dataclasses import dataclass, field
from urllib.parse import urlencode

from pydantic import Field, ValidationError

from lms.lti.claims import Claim
from lms.lti.errors import CallFailed, Unavailable
from lms.lti.keys import SigningKey
from lms.lti.platform import Platform
from lms.lti.transport import call

# Moodle refuses an assertion dated even five seconds ahead of its own clock.
_BACKDATED = 30
_LIFETIME = 300


class _Grant(Claim):
    access_token: str = Field(pattern=r"^[\x20-\x7e]+$")
    expires_in: float = Field(3600, gt=0)


@dataclass(frozen=True)
class AccessToken:
    value: str = field(repr=False)
    #: How long to use it: a little less than it lasts.
    seconds: float


def message_times() -> dict[str, int]:
    """`iat` and `exp` for anything that Heatgrade signs."""
    issued = int(time.time()) - _BACKDATED
    return {"iat": issued, "exp": issued + _LIFETIME}


def request_token(platform: Platform, key: SigningKey, scope: str) -> AccessToken:
    """Raises `Unavailable` whatever the cause, since no call can be made without a token."""
    assertion = {
        "iss": platform.client_id,
        "sub": platform.client_id,
        "aud": platform.token_audience,
        "jti": secrets.token_urlsafe(24),
        **message_times(),
    }
    form = {
        "grant_type": "client_credentials",
        "client_assertion_type": "urn:ietf:params:oauth:client-assertion-type:jwt-bearer",
        "client_assertion": key.sign(assertion),
        "scope": scope,
    }
    headers = {"Content-Type": "application/x-www-form-urlencoded", "Accept": "application/json"}
    try:
        reply = call(
            platform.all_sites, platform.token_url, headers=headers, body=urlencode(form).encode()
        )
        grant = _Grant.model_validate(reply.json())
    except Unavailable:
        raise
    except (CallFailed, ValidationError) as error:
        cause = error if isinstance(error, CallFailed) else "Its answer holds none."
        raise Unavailable(
            f"The LMS gave no access token. {cause} If this lasts, check that the tool is "
            "enabled there with its services, and that the LMS can reach Heatgrade's key set."
        ) from None
    lasts = min(grant.expires_in, 86400)
    return AccessToken(grant.access_token, lasts - min(60, lasts / 10))
