"""The signed answer that puts a chosen assignment into the LMS."""

import secrets
from dataclasses import dataclass
from typing import Any

from lms.lti.claims import DeepLinkingSettings
from lms.lti.keys import SigningKey
from lms.lti.launch import ASSIGNMENT_PARAMETER, CUSTOM_PARAMETERS
from lms.lti.names import CORE, DEEP_LINKING, VERSION
from lms.lti.platform import Platform
from lms.lti.tokens import message_times


@dataclass(frozen=True)
class Choice:
    #: Comes back in every launch of the link, and of its copies.
    tag: str
    title: str
    points: float
    launch_url: str


def deep_linking_response(
    platform: Platform,
    key: SigningKey,
    deployment: str,
    settings: DeepLinkingSettings,
    choice: Choice | None,
) -> str:
    """The `JWT` field to post to the return URL. No choice cancels."""
    message: dict[str, Any] = {
        "iss": platform.client_id,
        "aud": platform.issuer,
        "nonce": secrets.token_urlsafe(24),
        **message_times(),
        CORE + "deployment_id": deployment,
        CORE + "message_type": "LtiDeepLinkingResponse",
        CORE + "version": VERSION,
        DEEP_LINKING + "content_items": [_item(choice, settings)] if choice else [],
    }
    if settings.data is not None:
        message[DEEP_LINKING + "data"] = settings.data
    return key.sign(message)


def _item(choice: Choice, settings: DeepLinkingSettings) -> dict[str, Any]:
    item: dict[str, Any] = {
        "type": "ltiResourceLink",
        "title": choice.title,
        "url": choice.launch_url,
        "custom": {ASSIGNMENT_PARAMETER: choice.tag, **CUSTOM_PARAMETERS},
    }
    if settings.accept_lineitem and choice.points > 0:
        item["lineItem"] = {"label": choice.title, "scoreMaximum": choice.points}
    return item
