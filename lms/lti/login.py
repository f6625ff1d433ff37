"""The first half of a launch: sending the browser to the platform to be identified."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self
from urllib.parse import urlencode

from lms.lti.errors import LaunchRefused
from lms.lti.platform import Platform


@dataclass(frozen=True)
class LoginRequest:
    issuer: str
    client_id: str | None
    deployment: str | None
    login_hint: str
    message_hint: str | None
    storage_target: str | None

    @classmethod
    def read(cls, fields: Mapping[str, str]) -> Self:
        for name in ("iss", "login_hint"):
            if not fields.get(name):
                raise LaunchRefused(
                    f"The LMS's login request has no {name}.",
                    "Open Heatgrade from a link in the LMS. There, the tool must be set up as "
                    "LTI 1.3, with this address as its login URL.",
                )
        return cls(
            issuer=fields["iss"],
            client_id=fields.get("client_id") or None,
            # Canvas documents the second spelling.
            deployment=fields.get("lti_deployment_id") or fields.get("deployment_id") or None,
            login_hint=fields["login_hint"],
            message_hint=fields.get("lti_message_hint"),
            storage_target=fields.get("lti_storage_target") or None,
        )

    def authorization_url(
        self, platform: Platform, launch_url: str, *, state: str, nonce: str
    ) -> str:
        query = {
            "scope": "openid",
            "response_type": "id_token",
            "response_mode": "form_post",
            "prompt": "none",
            "client_id": platform.client_id,
            "redirect_uri": launch_url,
            "state": state,
            "nonce": nonce,
            "login_hint": self.login_hint,
        }
        if self.message_hint is not None:
            query["lti_message_hint"] = self.message_hint
        joint = "&" if "?" in platform.authorization_url else "?"
        return platform.authorization_url + joint + urlencode(query)
